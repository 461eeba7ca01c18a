using System.Net;
using ForecastDashboard.App.Api;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Basics;
using Microsoft.AspNetCore.Diagnostics;

namespace ForecastDashboard.App.Hosting;

/// <summary>
/// What every request passes first: it must come from this site's own pages, and its answer carries the security
/// headers.
/// </summary>
internal static class RequestGuard
{
    /// <summary>Styles may be inline because MudBlazor and Plotly set them on elements. Scripts may not.</summary>
    public const string ContentSecurityPolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
        + "object-src 'none'; base-uri 'self'; form-action 'self'; frame-ancestors 'none'";

    /// <summary>Browsers keep to https for 180 days.</summary>
    private const string StrictTransportSecurity = "max-age=15552000";

    public static void UseRequestGuard(this WebApplication app, bool loopbackOnly) =>
        app.Use((context, next) => GuardAsync(context, next, loopbackOnly));

    public static Task RefuseAsync(HttpContext context, int status, string message)
    {
        if (context.Features.Get<IStatusCodePagesFeature>() is { } pages)
            pages.Enabled = false;
        if (context.Request.IsForApi())
            return ApiProblems.WriteAsync(context, status, message);
        context.Response.Headers.Remove("Content-Disposition");
        return Results.Text(message, "text/plain; charset=utf-8", statusCode: status).ExecuteAsync(context);
    }

    private static async Task GuardAsync(HttpContext context, RequestDelegate next, bool loopbackOnly)
    {
        context.Response.OnStarting(() => AddHeaders(context));
        try
        {
            // Another site can point its own name at 127.0.0.1, and its pages would then count as this site's.
            if (loopbackOnly && !IsLoopback(context.Request.Host.Host))
                await RefuseAsync(
                    context,
                    StatusCodes.Status400BadRequest,
                    "This dashboard answers only at localhost."
                );
            else if (!IsOwnOrigin(context.Request) || IsApiCallByOtherSite(context.Request))
                await RefuseAsync(context, StatusCodes.Status403Forbidden, "Requests from other sites are refused.");
            else
                await next(context);
        }
        catch (InputException refusal) when (!context.Response.HasStarted)
        {
            await RefuseAsync(context, StatusOf(refusal), refusal.Message);
        }
    }

    private static int StatusOf(InputException refusal) =>
        refusal switch
        {
            AccessException => StatusCodes.Status404NotFound,
            StorageException => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status400BadRequest,
        };

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>The scheme is not compared, since a proxy may have ended TLS.</summary>
    private static bool IsOwnOrigin(HttpRequest request) =>
        request.Headers.Origin.All(origin =>
            Uri.TryCreate(origin, UriKind.Absolute, out var from)
            && Uri.TryCreate($"{from.Scheme}://{request.Host}", UriKind.Absolute, out var own)
            && from == own
        );

    /// <summary>
    /// A link, an image or a script tag sends no origin, but the browser still says whose page it is on.
    /// </summary>
    private static bool IsApiCallByOtherSite(HttpRequest request) =>
        request.IsForApi() && request.Headers["Sec-Fetch-Site"].Any(site => site is "cross-site" or "same-site");

    private static Task AddHeaders(HttpContext context)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = ContentSecurityPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        if (context.Request.IsHttps && !IsLoopback(context.Request.Host.Host))
            headers.StrictTransportSecurity = StrictTransportSecurity;
        if (headers.CacheControl.Count == 0)
            headers.CacheControl = "no-store";
        return Task.CompletedTask;
    }
}
