using ForecastDashboard.App.Api;
using ForecastDashboard.Workspace.Access;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;

namespace ForecastDashboard.App.Hosting;

/// <summary>Who a request comes from: a cookie that a sign-in left, or on the API a personal token.</summary>
internal static class SignIn
{
    private const string CookieScheme = CookieAuthenticationDefaults.AuthenticationScheme;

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

        var requirements = ClaimRequirement.ParseAll(options.RequiredClaims);
        services.AddSingleton(requirements).AddSingleton<ProviderFlow>().AddHostedService<SessionWatch>();

        var signedIn = new AuthorizationPolicyBuilder().RequireClaim(SessionClaims.PersonClaim).Build();
        services.AddAuthorizationBuilder().SetFallbackPolicy(signedIn);
        services.AddSingleton<IAuthorizationMiddlewareResultHandler, AskWhoItIs>();

        var authentication = services.AddAuthentication(CookieScheme);
        authentication.AddCookie(cookie => ConfigureCookie(cookie, options));
        authentication.AddOpenIdConnect(provider => ProviderFlow.Configure(provider, options, requirements));
        authentication.AddScheme<AuthenticationSchemeOptions, TokenAuthentication>(
            TokenAuthentication.SchemeName,
            null
        );
        return services;
    }

    /// <summary>From here on the current user is whoever the cookie or the token names, or nobody.</summary>
    public static void UseIdentity(this WebApplication app) => app.UseAuthentication().Use(SetCurrentUserAsync);

    /// <summary>From here on every endpoint needs a signed-in person, unless it says otherwise.</summary>
    public static void UseSignIn(this WebApplication app)
    {
        app.UseAuthorization();
        app.MapPost("/sign-out", SignOutAsync).AllowAnonymous();
        app.MapSignInPages();
    }

    private static Task SetCurrentUserAsync(HttpContext context, RequestDelegate next)
    {
        var user = context.RequestServices.GetRequiredService<CurrentUser>();
        user.Person = SessionClaims.PersonOf(context.User);
        user.IsReadOnly = SessionClaims.IsReadOnly(context.User);
        return next(context);
    }

    private static void ConfigureCookie(CookieAuthenticationOptions cookie, SignInOptions options)
    {
        cookie.Cookie.Name = "forecast-dashboard";
        cookie.ExpireTimeSpan = TimeSpan.FromHours(options.SessionHours);
        cookie.SlidingExpiration = false;
        cookie.Events.OnValidatePrincipal = RejectEndedSessionAsync;

        // A token opens the API alone, so it can neither open a tab nor make another token.
        cookie.ForwardDefaultSelector = context =>
            context.Request.IsForApi() && context.Request.Headers.Authorization.Count > 0
                ? TokenAuthentication.SchemeName
                : null;
    }

    private static async Task RejectEndedSessionAsync(CookieValidatePrincipalContext context)
    {
        var http = context.HttpContext;
        var isOpenToAll = http.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null;
        if (isOpenToAll && !HttpMethods.IsPost(http.Request.Method))
        {
            // Scripts, styles and notices are the same for everyone, so the database is not asked.
            context.RejectPrincipal();
            return;
        }

        var sessions = http.RequestServices.GetRequiredService<Sessions>();
        if (SessionClaims.SessionOf(context.Principal!) is { } session && await sessions.IsLiveAsync(session))
            return;
        context.RejectPrincipal();
        if (!BrowserCookies.HasSignedOut(http))
            BrowserCookies.MarkSignedOut(http);
    }

    /// <summary>
    /// A browser gives every post its origin, and <see cref="RequestGuard"/> has refused other sites'. A form's token
    /// would not do: it is one person's, and the browser's cookie may by now be another's, or have run out.
    /// </summary>
    private static async Task<IResult> SignOutAsync(HttpContext context, Sessions sessions)
    {
        if (context.Request.Headers.Origin.Count == 0)
            return Results.Text("Sign out from the dashboard's own menu.", statusCode: StatusCodes.Status400BadRequest);

        await context.SignOutAsync(CookieScheme);
        BrowserCookies.MarkSignedOut(context);
        await sessions.EndAsync(BrowserCookies.IdOf(context), SessionClaims.SessionOf(context.User));
        return Results.NoContent();
    }

    /// <summary>Answers a request from nobody in the way that its sender can follow.</summary>
    private sealed class AskWhoItIs(ProviderFlow provider) : IAuthorizationMiddlewareResultHandler
    {
        public Task HandleAsync(
            RequestDelegate next,
            HttpContext context,
            AuthorizationPolicy policy,
            PolicyAuthorizationResult authorizeResult
        )
        {
            if (authorizeResult.Succeeded)
                return next(context);
            if (context.Request.IsForApi())
                return context.ChallengeAsync(TokenAuthentication.SchemeName);

            // A tab's connection cannot follow a redirect. Refused, it reloads the page, which can.
            return context.Request.Path.StartsWithSegments("/_blazor")
                ? RequestGuard.RefuseAsync(context, StatusCodes.Status401Unauthorized, "Sign in first.")
                : provider.StartAsync(context);
        }
    }
}
