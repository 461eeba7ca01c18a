using System.Net;

namespace ForecastDashboard.App.Hosting;

/// <summary>Why someone is not signed in.</summary>
internal enum SignInFailure
{
    /// <summary>It was cancelled, took too long, or the provider would not admit the account.</summary>
    Unfinished,
    ProviderDown,
    ClientRefused,
    ClaimMissing,
}

/// <summary>The pages for those who are not signed in. They need no script and no database.</summary>
internal static class SignInPages
{
    /// <summary>Relative to the app's base.</summary>
    public const string SignedOut = "signed-out";

    private const string Failed = "sign-in-failed";

    public static void MapSignInPages(this WebApplication app)
    {
        app.MapGet($"/{SignedOut}", (HttpRequest request) => Page(request, "You have signed out.")).AllowAnonymous();
        app.MapGet($"/{Failed}", ExplainAgain).AllowAnonymous();
    }

    /// <summary>Explains at the address that was asked for, so that reloading tries again.</summary>
    public static Task ShowAsync(HttpContext context, SignInFailure failure)
    {
        var status =
            failure == SignInFailure.ProviderDown
                ? StatusCodes.Status503ServiceUnavailable
                : StatusCodes.Status502BadGateway;
        return Page(context.Request, WordsFor(failure), status).ExecuteAsync(context);
    }

    /// <summary>Leaves the address that the provider answered at, which holds a code that is of no more use.</summary>
    public static void RedirectTo(HttpContext context, SignInFailure failure) =>
        context.Response.Redirect($"{context.Request.PathBase}/{Failed}?why={failure}");

    private static IResult ExplainAgain(HttpRequest request, string? why) =>
        Page(request, WordsFor(Enum.TryParse<SignInFailure>(why, out var failure) ? failure : default));

    private static string WordsFor(SignInFailure failure) =>
        failure switch
        {
            SignInFailure.ProviderDown => "The sign-in provider cannot be reached. "
                + "Try again in a moment, or ask whoever runs this server to check SignIn:Authority.",
            SignInFailure.ClientRefused => "The sign-in provider has refused this dashboard, and not your account. "
                + "Ask whoever runs this server to check SignIn:ClientId, SignIn:ClientSecret "
                + "and the registered redirect address. The secret may have expired.",
            SignInFailure.ClaimMissing => "This dashboard is not open to that account. "
                + "Sign in with another, or ask whoever runs this server for access.",
            _ => "Signing in did not work. It may have been cancelled or taken too long, "
                + "or your account may not have access to this dashboard.",
        };

    private static IResult Page(HttpRequest request, string text, int status = StatusCodes.Status200OK)
    {
        var home = WebUtility.HtmlEncode($"{request.PathBase}/");
        var html = $"""
            <!DOCTYPE html>
            <html lang="en">
            <head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="color-scheme" content="light dark">
            <title>Forecast Dashboard</title><link rel="icon" href="{home}icon.svg"></head>
            <body style="font: 16px/1.5 system-ui, sans-serif; max-width: 32rem; margin: 20vh auto; padding: 0 1rem">
            <main><h1>Forecast Dashboard</h1><p>{text}</p><p><a href="{home}">Sign in</a></p></main>
            </body>
            </html>
            """;
        return Results.Content(html, "text/html; charset=utf-8", statusCode: status);
    }
}
