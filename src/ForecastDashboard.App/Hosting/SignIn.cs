using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace ForecastDashboard.App.Hosting;

/// <summary>OpenID Connect by the authorization code flow with PKCE, and a cookie afterwards.</summary>
internal static class SignIn
{
    /// <summary>How IdentityModel's message starts when the provider's configuration cannot be fetched.</summary>
    private const string ProviderUnreachableCode = "IDX20803";

    private const string FailedNotice =
        "Signing in did not work. It may have been cancelled or taken too long, "
        + "or your account may not have access to this dashboard.";

    public static IServiceCollection AddSignIn(this IServiceCollection services, SignInOptions options)
    {
        services.AddSingleton(options);
        if (!options.IsOn)
            return services;
        if (!options.IsUsable)
            throw new UsageException(
                "Sign-in needs both SignIn:ClientId and SignIn:Authority, "
                    + "the https address of an OpenID Connect provider."
            );

        services.AddMemoryCache();
        var signedIn = new AuthorizationPolicyBuilder().RequireClaim(SessionClaims.PersonClaim).Build();
        services.AddAuthorizationBuilder().SetFallbackPolicy(signedIn);

        var authentication = services.AddAuthentication(schemes =>
        {
            schemes.DefaultScheme = CookieAuthenticationDefaults.AuthenticationScheme;
            schemes.DefaultChallengeScheme = OpenIdConnectDefaults.AuthenticationScheme;
        });
        authentication.AddCookie(cookie => ConfigureCookie(cookie, options));
        authentication.AddOpenIdConnect(provider => ConfigureProvider(provider, options));
        return services;
    }

    /// <summary>From here on every endpoint needs a signed-in person, unless it says otherwise.</summary>
    public static void UseSignIn(this WebApplication app)
    {
        app.Use(ExplainUnreachableProviderAsync);
        app.UseAuthentication().UseAuthorization();
        app.Use(SetCurrentUserAsync);

        app.MapPost("/sign-out", SignOutAsync);
        app.MapGet("/signed-out", () => Notice("You have signed out.")).AllowAnonymous();
        app.MapGet("/sign-in-failed", () => Notice(FailedNotice)).AllowAnonymous();
    }

    private static async Task ExplainUnreachableProviderAsync(HttpContext context, RequestDelegate next)
    {
        const string Unreachable =
            "The sign-in provider cannot be reached. "
            + "Try again in a moment, or ask whoever runs this server to check SignIn:Authority.";
        try
        {
            await next(context);
        }
        catch (InvalidOperationException failure)
            when (failure.Message.StartsWith(ProviderUnreachableCode, StringComparison.Ordinal))
        {
            await RequestGuard.RefuseAsync(context, StatusCodes.Status503ServiceUnavailable, Unreachable);
        }
    }

    private static Task SetCurrentUserAsync(HttpContext context, RequestDelegate next)
    {
        context.RequestServices.GetRequiredService<CurrentUser>().Person = SessionClaims.PersonOf(context.User);
        return next(context);
    }

    private static void ConfigureCookie(CookieAuthenticationOptions cookie, SignInOptions options)
    {
        cookie.Cookie.Name = "forecast-dashboard";
        cookie.ExpireTimeSpan = TimeSpan.FromHours(options.SessionHours);
        cookie.SlidingExpiration = false;
        cookie.Events.OnValidatePrincipal = RejectEndedSessionAsync;
    }

    private static Task RejectEndedSessionAsync(CookieValidatePrincipalContext context)
    {
        var ended = context.HttpContext.RequestServices.GetRequiredService<IMemoryCache>();
        var session = SessionClaims.SessionOf(context.Principal!);
        if (ended.TryGetValue(new EndedSession(session), out _))
            context.RejectPrincipal();
        return Task.CompletedTask;
    }

    private static void ConfigureProvider(OpenIdConnectOptions provider, SignInOptions options)
    {
        provider.Authority = options.Authority;
        provider.ClientId = options.ClientId;
        provider.ClientSecret = options.ClientSecret == "" ? null : options.ClientSecret;
        provider.RequireHttpsMetadata = !new Uri(options.Authority).IsLoopback;
        provider.ResponseType = OpenIdConnectResponseType.Code;
        provider.MapInboundClaims = false;
        provider.GetClaimsFromUserInfoEndpoint = true;
        provider.ClaimActions.MapUniqueJsonKey("preferred_username", "preferred_username");
        provider.Scope.Add("email");

        // The answer comes back as a plain navigation, so no other site ever needs to post here.
        provider.ResponseMode = OpenIdConnectResponseMode.Query;
        foreach (var cookie in new[] { provider.NonceCookie, provider.CorrelationCookie })
        {
            cookie.SameSite = SameSiteMode.Lax;
            cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
        }

        provider.Events.OnTicketReceived = context => AdmitAsync(context, options);
        provider.Events.OnRedirectToIdentityProvider = context =>
        {
            // A tab's connection cannot follow a redirect. Refused, it reloads the page, which can.
            if (!context.Request.Path.StartsWithSegments("/_blazor"))
                return Task.CompletedTask;
            context.HandleResponse();
            return RequestGuard.RefuseAsync(context.HttpContext, StatusCodes.Status401Unauthorized, "Sign in first.");
        };
        provider.Events.OnRemoteFailure = context =>
        {
            context.HandleResponse();
            context.Response.Redirect("/sign-in-failed");
            return Task.CompletedTask;
        };
    }

    /// <summary>Records the person, and puts this server's own claims in place of the provider's.</summary>
    private static async Task AdmitAsync(TicketReceivedContext context, SignInOptions options)
    {
        var services = context.HttpContext.RequestServices;
        var person = SessionClaims.FromProvider(context.Principal!);
        await Sharing.RegisterAsync(services.GetRequiredService<Database>(), person);

        var expires = services.GetRequiredService<TimeProvider>().GetUtcNow().AddHours(options.SessionHours);
        context.Principal = SessionClaims.NewSession(person, expires, context.Scheme.Name);
    }

    private static async Task<IResult> SignOutAsync(
        HttpContext context,
        IAntiforgery antiforgery,
        OpenTabs tabs,
        IMemoryCache ended,
        SignInOptions options
    )
    {
        if (!await antiforgery.IsRequestValidAsync(context))
            return Results.Text(
                "This form is out of date. Reload the page and sign out again.",
                statusCode: StatusCodes.Status400BadRequest
            );

        await context.SignOutAsync(CookieAuthenticationDefaults.AuthenticationScheme);

        // The tab that asked is sent away with the rest, and may leave before the answer that removes its cookie
        // arrives.
        var session = SessionClaims.SessionOf(context.User);
        ended.Set(new EndedSession(session), true, TimeSpan.FromHours(options.SessionHours));
        tabs.SignOut(session);
        return Results.LocalRedirect("/signed-out");
    }

    private static IResult Notice(string text) =>
        Results.Content(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="color-scheme" content="light dark">
            <title>Forecast Dashboard</title><link rel="icon" href="/icon.svg"></head>
            <body style="font: 16px/1.5 system-ui, sans-serif; max-width: 32rem; margin: 20vh auto; padding: 0 1rem">
            <main><h1>Forecast Dashboard</h1><p>{text}</p><p><a href="/">Sign in</a></p></main>
            </body>
            </html>
            """,
            "text/html; charset=utf-8"
        );

    private sealed record EndedSession(string? Session);
}
