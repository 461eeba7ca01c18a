using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Workspace.Basics;
using Microsoft.AspNetCore.Diagnostics;

namespace ForecastDashboard.App.Api;

/// <summary>The one place where a failure of the API becomes problem details (RFC 9457).</summary>
internal static partial class ApiProblems
{
    public static void UseApiProblems(this WebApplication app) =>
        app.Use((context, next) => context.Request.IsForApi() ? AnswerAsync(context, next, app.Logger) : next(context));

    public static Task WriteAsync(
        HttpContext context,
        int status,
        string detail,
        IDictionary<string, object?>? more = null
    )
    {
        context.Response.Headers.Remove("Content-Disposition");
        return Results.Problem(detail, statusCode: status, extensions: more).ExecuteAsync(context);
    }

    /// <summary>A problem in the words of the API, where a setting is a parameter of the route.</summary>
    public static string Say(Problem problem, HttpContext context)
    {
        var parameters = ParametersFor(problem, context);
        var advice = problem.Remedy?.Advice;
        var withParameters = parameters.Count == 0 ? advice : $"{advice} ({string.Join(", ", parameters)})";
        return problem.Sentence(problem.Cause.ToString(), withParameters);
    }

    private static async Task AnswerAsync(HttpContext context, RequestDelegate next, ILogger logger)
    {
        if (context.Features.Get<IStatusCodePagesFeature>() is { } pages)
            pages.Enabled = false;
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= StatusCodes.Status400BadRequest } empty)
                await WriteAsync(context, empty.StatusCode, "No route takes this. /openapi/v1.json lists them all.");
        }
        catch (Exception failure) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            await ExplainAsync(context, failure, logger);
        }
    }

    private static Task ExplainAsync(HttpContext context, Exception failure, ILogger logger)
    {
        if (failure is InputException refusal)
            return WriteAsync(context, StatusOf(refusal), Say(refusal.Problem, context), PartsOf(refusal, context));
        if (failure is BadHttpRequestException bad)
            return WriteAsync(context, bad.StatusCode, bad.Message);

        LogFailure(logger, failure);
        return WriteAsync(
            context,
            StatusCodes.Status500InternalServerError,
            "Something went wrong in the dashboard, and its log has the cause."
        );
    }

    private static int StatusOf(InputException refusal) =>
        refusal switch
        {
            AccessException => StatusCodes.Status404NotFound,
            StaleException => StatusCodes.Status409Conflict,
            StorageException => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status422UnprocessableEntity,
        };

    /// <summary>What a script can act on without reading the words.</summary>
    private static Dictionary<string, object?> PartsOf(InputException refusal, HttpContext context)
    {
        Dictionary<string, object?> parts = [];
        if (refusal.Problem.Place is { } place)
            parts["place"] = place;
        if (ParametersFor(refusal.Problem, context) is [_, ..] parameters)
            parts["parameters"] = parameters;
        if (refusal is DeliveryQuestion)
            parts["isQuestion"] = true;
        return parts;
    }

    private static List<string> ParametersFor(Problem problem, HttpContext context)
    {
        var parameters =
            from setting in problem.Remedy?.Settings ?? []
            join option in QueryOption.Of(context) on setting.Name equals option.Setting
            select setting.Value is null ? option.Name : $"{option.Name}={setting.Value}";
        return [.. parameters];
    }

    [LoggerMessage(LogLevel.Error, "A request to the API failed.")]
    private static partial void LogFailure(ILogger logger, Exception failure);
}
