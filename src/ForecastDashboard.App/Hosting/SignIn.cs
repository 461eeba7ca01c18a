using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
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

/// <summary>The "SignIn" section of the settings. A class, since a record would print the secret.</summary>
internal sealed class SignInOptions
{
    public string Authority { get; init; } = "";
    public string ClientId { get; init; } = "";
    public string ClientSecret { get; init; } = "";

    /// <summary>How long a sign-in lasts before the provider is asked again.</summary>
    public double SessionHours { get; init; } = 10;

    public bool IsOn => Authority != "" || ClientId != "";
}

/// <summary>OpenID Connect by the authorization code flow with PKCE, and a cookie afterwards.</summary>
internal static class SignIn
{
    private const string PersonClaim = "person";
    private const string SessionClaim = "session";
    private const string ExpiresClaim = "expires";

    public static IServiceCollection AddSignIn(this IServiceCollection services, SignInOptions options)
    {
        services.AddSingleton(options);
        if (!options.IsOn)
            return services;
        if (
            options.ClientId == ""
            || !Uri.TryCreate(options.Authority, UriKind.Absolute, out var authority)
            || !(authority.Scheme == "https" || authority is { Scheme: "http", IsLoopback: true })
        )
            throw new UsageException(
                "Sign-in needs both SignIn:ClientId and SignIn:Authority, the https address of an OpenID Connect provider."
            );

        services
            .AddMemoryCache()
            .AddAuthorizationBuilder()
            .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireClaim(PersonClaim).Build());
        services
            .AddAuthentication(schemes =>
            {
                schemes.DefaultScheme = CookieAuthenticationDefaults.AuthenticationScheme;
                schemes.DefaultChallengeScheme = OpenIdConnectDefaults.AuthenticationScheme;
            })
            .AddCookie(cookie =>
            {
                cookie.Cookie.Name = "forecast-dashboard";
                cookie.ExpireTimeSpan = TimeSpan.FromHours(options.SessionHours);
                cookie.SlidingExpiration = false;
                cookie.Events.OnValidatePrincipal = context =>
                {
                    if (
                        context
                            .HttpContext.RequestServices.GetRequiredService<IMemoryCache>()
                            .TryGetValue(new EndedSession(SessionOf(context.Principal!)), out _)
                    )
                        context.RejectPrincipal();
                    return Task.CompletedTask;
                };
            })
            .AddOpenIdConnect(provider => Configure(provider, options));
        return services;
    }

    /// <summary>From here on every endpoint needs a signed-in person, unless it says otherwise.</summary>
    public static void UseSignIn(this WebApplication app)
    {
        app.Use(
            async (context, next) =>
            {
                try
                {
                    await next(context);
                }
                catch (InvalidOperationException failure)
                    when (failure.Message.StartsWith("IDX20803", StringComparison.Ordinal))
                {
                    await RequestGuard.RefuseAsync(
                        context,
                        StatusCodes.Status503ServiceUnavailable,
                        "The sign-in provider cannot be reached. Try again in a moment, or ask whoever runs this server to check SignIn:Authority."
                    );
                }
            }
        );
        app.UseAuthentication().UseAuthorization();
        app.Use(
            (context, next) =>
            {
                context.RequestServices.GetRequiredService<CurrentUser>().Person = PersonOf(context.User);
                return next(context);
            }
        );

        app.MapPost("/sign-out", SignOutAsync);
        app.MapGet("/signed-out", () => Notice("You have signed out.")).AllowAnonymous();
        app.MapGet("/sign-in-failed", () =>
                Notice(
                    "Signing in did not work. It may have been cancelled or taken too long, or your account may not have access to this dashboard."
                )
            )
            .AllowAnonymous();
    }

    public static Person? PersonOf(ClaimsPrincipal user) =>
        Guid.TryParse(user.FindFirstValue(PersonClaim), out var id)
            ? new Person(id, user.FindFirstValue("name") ?? "", user.FindFirstValue("email") ?? "")
            : null;

    /// <summary>What the tabs of one sign-in have in common.</summary>
    public static string? SessionOf(ClaimsPrincipal user) => user.FindFirstValue(SessionClaim);

    public static DateTimeOffset? ExpiryOf(ClaimsPrincipal user) =>
        long.TryParse(user.FindFirstValue(ExpiresClaim), out var seconds)
            ? DateTimeOffset.FromUnixTimeSeconds(seconds)
            : null;

    private static void Configure(OpenIdConnectOptions provider, SignInOptions options)
    {
        (provider.Authority, provider.ClientId, provider.ClientSecret) = (
            options.Authority,
            options.ClientId,
            options.ClientSecret == "" ? null : options.ClientSecret
        );
        provider.RequireHttpsMetadata = !new Uri(options.Authority).IsLoopback;
        provider.ResponseType = OpenIdConnectResponseType.Code;
        provider.MapInboundClaims = false;
        provider.GetClaimsFromUserInfoEndpoint = true;
        provider.ClaimActions.MapUniqueJsonKey("preferred_username", "preferred_username");
        provider.Scope.Add("email");

        // The answer comes back as a plain navigation, so no other site ever needs to post here.
        provider.ResponseMode = OpenIdConnectResponseMode.Query;
        foreach (var cookie in new[] { provider.NonceCookie, provider.CorrelationCookie })
            (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);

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

    /// <summary>A person is an issuer's subject. Names and addresses change, and are only for showing.</summary>
    private static async Task AdmitAsync(TicketReceivedContext context, SignInOptions options)
    {
        var claims = context.Principal!;
        var subject = claims.FindFirst("sub")!;
        var email = Names.Fit(claims.FindFirstValue("email") ?? "");
        var name = new[]
        {
            claims.FindFirstValue("name"),
            claims.FindFirstValue("preferred_username"),
            email,
            subject.Value,
        }.First(text => !string.IsNullOrWhiteSpace(text))!;
        var person = new Person(
            new Guid(SHA256.HashData(Encoding.UTF8.GetBytes($"{subject.Issuer}\n{subject.Value}")).AsSpan(0, 16)),
            Names.Fit(name),
            email
        );
        await Sharing.RegisterAsync(context.HttpContext.RequestServices.GetRequiredService<Database>(), person);

        var expires = context
            .HttpContext.RequestServices.GetRequiredService<TimeProvider>()
            .GetUtcNow()
            .AddHours(options.SessionHours)
            .ToUnixTimeSeconds();
        context.Principal = new ClaimsPrincipal(
            new ClaimsIdentity(
                [
                    new Claim(PersonClaim, person.Id.ToString()),
                    new Claim(ClaimTypes.NameIdentifier, person.Id.ToString()),
                    new Claim("name", person.Name),
                    new Claim("email", person.Email),
                    new Claim(SessionClaim, Guid.NewGuid().ToString()),
                    new Claim(ExpiresClaim, FormattableString.Invariant($"{expires}")),
                ],
                context.Scheme.Name,
                "name",
                "role"
            )
        );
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

        // The tab that asked is sent away with the rest, and may leave before the answer that removes its cookie arrives.
        ended.Set(new EndedSession(SessionOf(context.User)), true, TimeSpan.FromHours(options.SessionHours));
        tabs.SignOut(SessionOf(context.User));
        return Results.LocalRedirect("/signed-out");
    }

    private static IResult Notice(string text) =>
        Results.Content(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><meta name="color-scheme" content="light dark">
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
