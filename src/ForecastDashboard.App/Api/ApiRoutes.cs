using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;

namespace ForecastDashboard.App.Api;

/// <summary>
/// The HTTP API. Each route is a thin caller of a use case that the screens and the commands call too.
/// </summary>
internal static class ApiRoutes
{
    public const string Root = "/api";
    public const string DataSets = $"{Root}/v1/data-sets";

    public static bool IsForApi(this HttpRequest request) => request.Path.StartsWithSegments(Root);

    public static IServiceCollection AddApi(this IServiceCollection services, ApiLimits limits, bool needsToken) =>
        services
            .AddRateLimiter(limits.Apply)
            .AddOpenApi(description => ApiDescription.Configure(description, needsToken));

    public static void MapApi(this WebApplication app)
    {
        app.MapOpenApi().AllowAnonymous();

        var all = app.MapGroup(DataSets).WithTags("Data sets").AddEndpointFilter(QueryOption.RefuseUnknownAsync);
        var one = all.MapGroup("{id:guid}");
        var changing = one.MapGroup("").AddEndpointFilter(RequireEditorAsync);

        DataSetRoutes.Map(all, one);
        ExportRoutes.Map(one);
        ReportRoutes.Map(one);
        DeliveryRoutes.Map(changing);
        RunRoutes.Map(one, changing);
        VintageRoutes.Map(changing);
    }

    /// <summary>
    /// Asks the one access check before any file is taken in. Every write asks it again, inside its transaction.
    /// </summary>
    private static async ValueTask<object?> RequireEditorAsync(
        EndpointFilterInvocationContext invocation,
        EndpointFilterDelegate next
    )
    {
        var context = invocation.HttpContext;
        var id = Guid.Parse((string)context.GetRouteValue("id")!);
        var access = context.RequestServices.GetRequiredService<AccessControl>();
        try
        {
            await access.ReadAsync(id, _ => Task.FromResult(true), Role.Editor);
        }
        catch (AccessException refusal)
        {
            if (await access.CanViewAsync(id))
                throw new BadHttpRequestException(refusal.Message, StatusCodes.Status403Forbidden);
            throw;
        }

        return await next(invocation);
    }
}
