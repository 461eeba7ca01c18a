using System.Text.RegularExpressions;

namespace ForecastDashboard.App.Hosting;

/// <summary>Serves the dashboard under a path such as /forecasts, which a proxy passes on as it is.</summary>
internal static partial class SubPath
{
    public const string Setting = "PathBase";

    /// <summary>Empty where the dashboard has the whole site.</summary>
    /// <exception cref="UsageException">The setting is not a plain path.</exception>
    public static PathString From(IConfiguration settings)
    {
        var path = (settings[Setting] ?? "").Trim('/');
        if (path == "")
            return PathString.Empty;
        if (!PlainPath().IsMatch(path))
            throw new UsageException($"{Setting} cannot be \"{settings[Setting]}\". Write it like /forecasts.");
        return new PathString($"/{path}");
    }

    public static void UseSubPath(this WebApplication app, PathString pathBase)
    {
        if (!pathBase.HasValue)
            return;
        app.Use((context, next) => KeepInsideAsync(context, next, pathBase));
        app.UsePathBase(pathBase);
    }

    private static Task KeepInsideAsync(HttpContext context, RequestDelegate next, PathString pathBase)
    {
        var request = context.Request;

        // Case counts, as it does in a cookie's path. A monitor goes straight to the server, and may leave the path
        // out.
        var isInside = request.Path.StartsWithSegments(pathBase, StringComparison.Ordinal, out var rest);
        if ((isInside && rest.HasValue) || request.Path == "/health")
            return next(context);
        if (request.Path == "/" || request.Path == pathBase)
            return Results.Redirect($"{pathBase}/{request.QueryString}").ExecuteAsync(context);
        return RequestGuard.RefuseAsync(
            context,
            StatusCodes.Status404NotFound,
            $"This dashboard is served under {pathBase}/. A proxy must pass the whole path on."
        );
    }

    [GeneratedRegex(@"^[A-Za-z0-9_~-][A-Za-z0-9._~-]*(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*\z")]
    private static partial Regex PlainPath();
}
