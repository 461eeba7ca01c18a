using System.Collections.Concurrent;
using System.Security.Claims;
using Microsoft.AspNetCore;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenIddict.Abstractions;
using OpenIddict.Server.AspNetCore;
using static OpenIddict.Abstractions.OpenIddictConstants;
using static OpenIddict.Server.OpenIddictServerEvents;

namespace ForecastDashboard.App.Hosting.Tests;

/// <summary>OpenIddict on loopback: discovery, signed tokens, PKCE and a client secret. Its sign-in page has a button for each person.</summary>
internal sealed class IdentityProvider(WebApplication app) : IAsyncDisposable
{
    public const string ClientId = "dashboard";
    public const string ClientSecret = "client-secret-7Q2";

    private const string SessionCookie = "provider-session";

    public string Url { get; private set; }

    /// <summary>How an account's claims differ from the usual: a subject, a name and an address.</summary>
    public ConcurrentDictionary<string, Action<ClaimsIdentity>> Accounts { get; } = [];

    /// <summary>Whether it admits a browser's last person again with no question, as real providers do.</summary>
    public bool Remembers { get; set; }

    public string[] Settings =>
        [$"--SignIn:Authority={Url}", $"--SignIn:ClientId={ClientId}", $"--SignIn:ClientSecret={ClientSecret}"];

    public static async Task<IdentityProvider> StartAsync(bool pushedAuthorization = false)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrel().UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        builder.Services.AddRouting().AddAuthentication();
        builder.Services.AddDataProtection().UseEphemeralDataProtectionProvider();
        builder
            .Services.AddOpenIddict()
            .AddServer(server =>
            {
                // Degraded mode is OpenIddict with no database, so the one client is checked here.
                server
                    .EnableDegradedMode()
                    .AllowAuthorizationCodeFlow()
                    .RequireProofKeyForCodeExchange()
                    .RegisterScopes(Scopes.Profile, Scopes.Email);
                server
                    .SetAuthorizationEndpointUris("authorize")
                    .SetTokenEndpointUris("token")
                    .SetUserInfoEndpointUris("userinfo");
                server.AddEphemeralEncryptionKey().AddEphemeralSigningKey();
                server.UseAspNetCore().EnableAuthorizationEndpointPassthrough().DisableTransportSecurityRequirement();
                server.AddEventHandler<ValidateAuthorizationRequestContext>(handler =>
                    handler.UseInlineHandler(context =>
                        RequireAsync(
                            context,
                            context.ClientId == ClientId
                                && new Uri(context.RedirectUri) is { IsLoopback: true } back
                                && back.AbsolutePath.EndsWith("/signin-oidc", StringComparison.Ordinal)
                        )
                    )
                );
                server.AddEventHandler<ValidateTokenRequestContext>(handler =>
                    handler.UseInlineHandler(context =>
                        RequireAsync(
                            context,
                            context.ClientId == ClientId && context.Request.ClientSecret == ClientSecret
                        )
                    )
                );
                if (!pushedAuthorization)
                    return;
                server.SetPushedAuthorizationEndpointUris("par");
                server.AddEventHandler<ValidatePushedAuthorizationRequestContext>(handler =>
                    handler.UseInlineHandler(context =>
                        RequireAsync(context, context.Request.ClientSecret == ClientSecret)
                    )
                );
            });

        var app = builder.Build();
        app.UseAuthentication();
        var provider = new IdentityProvider(app);
        app.MapGet("/authorize", provider.Authorize);
        app.MapGet("/favicon.ico", Results.NoContent);
        await app.StartAsync();
        provider.Url = app.Urls.Single();
        return provider;
    }

    public Task StopAsync() => app.StopAsync();

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static ValueTask RequireAsync(BaseValidatingContext context, bool valid)
    {
        if (!valid)
            context.Reject(Errors.InvalidClient);
        return default;
    }

    private IResult Authorize(HttpContext context, string? person)
    {
        const string Scheme = OpenIddictServerAspNetCoreDefaults.AuthenticationScheme;
        if (person == "Cancel")
            return Results.Forbid(authenticationSchemes: [Scheme]);
        if (Remembers && !context.GetOpenIddictServerRequest().HasPromptValue(PromptValues.Login))
            person ??= context.Request.Cookies[SessionCookie];
        if (person is null)
        {
            string Link(string name) =>
                $"<p><a href=\"{System.Net.WebUtility.HtmlEncode(context.Request.QueryString.Value)}&amp;person={name}\">{name}</a></p>";
            return Results.Content(
                $"<!DOCTYPE html><title>Provider</title><h1>Who are you?</h1>{Link("Ann")}{Link("Bob")}{Link("Cy")}{Link("Cancel")}",
                "text/html"
            );
        }

        var identity = new ClaimsIdentity(Scheme)
            .SetClaim(Claims.Subject, $"id-of-{person}")
            .SetClaim(Claims.Name, person)
            .SetClaim(Claims.Email, $"{person.ToLowerInvariant()}@example.test");
        Accounts.GetValueOrDefault(person)?.Invoke(identity);
        context.Response.Cookies.Append(SessionCookie, person);
        identity
            .SetScopes(context.GetOpenIddictServerRequest().GetScopes())
            .SetDestinations(_ => [Destinations.IdentityToken, Destinations.AccessToken]);
        return Results.SignIn(new ClaimsPrincipal(identity), authenticationScheme: Scheme);
    }
}
