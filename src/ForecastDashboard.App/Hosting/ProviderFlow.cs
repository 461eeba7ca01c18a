using ForecastDashboard.Workspace.Access;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace ForecastDashboard.App.Hosting;

/// <summary>The way to the provider and back: OpenID Connect by the authorization code flow with PKCE.</summary>
internal sealed partial class ProviderFlow(
    SignInOptions options,
    IReadOnlyList<ClaimRequirement> requirements,
    People people,
    Sessions sessions,
    TimeProvider clock,
    ILogger<ProviderFlow> logger
) : OpenIdConnectEvents
{
    /// <summary>Marks a sign-in in which the provider was told to ask who it is.</summary>
    private const string AskedItem = "asked";

    /// <summary>The errors of OAuth that blame the dashboard's registration or settings.</summary>
    private static readonly string[] ClientErrors = ["invalid_client", "unauthorized_client", "invalid_scope"];

    public static void Configure(
        OpenIdConnectOptions provider,
        SignInOptions options,
        IReadOnlyList<ClaimRequirement> requirements
    )
    {
        provider.Authority = options.Authority;
        provider.ClientId = options.ClientId;
        provider.ClientSecret = options.ClientSecret == "" ? null : options.ClientSecret;
        provider.RequireHttpsMetadata = !new Uri(options.Authority).IsLoopback;
        provider.ResponseType = OpenIdConnectResponseType.Code;
        provider.MapInboundClaims = false;
        provider.GetClaimsFromUserInfoEndpoint = true;
        provider.EventsType = typeof(ProviderFlow);
        foreach (var scope in SignInOptions.Words(options.Scopes).Prepend("email"))
            provider.Scope.Add(scope);

        // Some providers give these only at the user info endpoint.
        var required = requirements.Select(requirement => requirement.Claim);
        foreach (var claim in required.Union([ProviderClaims.UserName, ProviderClaims.EmailVerified]))
        {
            provider.ClaimActions.Remove(claim);
            provider.ClaimActions.MapJsonKey(claim, claim);
        }

        // The answer comes back as a plain navigation, so no other site ever needs to post here.
        provider.ResponseMode = OpenIdConnectResponseMode.Query;
        foreach (var cookie in new[] { provider.NonceCookie, provider.CorrelationCookie })
        {
            cookie.SameSite = SameSiteMode.Lax;
            cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
        }
    }

    /// <summary>Sends the browser to the provider, or says why it cannot.</summary>
    public async Task StartAsync(HttpContext context)
    {
        BrowserCookies.EnsureId(context);
        var properties = new OpenIdConnectChallengeProperties();
        if (BrowserCookies.HasSignedOut(context))
        {
            properties.Prompt = options.PromptAfterSignOut;
            properties.Items[AskedItem] = bool.TrueString;
        }

        try
        {
            await context.ChallengeAsync(OpenIdConnectDefaults.AuthenticationScheme, properties);
        }
        catch (Exception failure) when (!context.RequestAborted.IsCancellationRequested)
        {
            // Only discovery and a pushed request have happened so far, and neither knows who is signing in.
            var isRefusal = failure is OpenIdConnectProtocolException;
            var why = isRefusal ? SignInFailure.ClientRefused : SignInFailure.ProviderDown;
            LogFailure(logger, why, failure);
            await SignInPages.ShowAsync(context, why);
        }
    }

    /// <summary>Records the person, and puts this server's own claims in place of the provider's.</summary>
    public override async Task TicketReceived(TicketReceivedContext context)
    {
        var http = context.HttpContext;
        if (BrowserCookies.HasSignedOut(http) && context.Properties?.Items.ContainsKey(AskedItem) != true)
        {
            // This sign-in began before the browser signed out, so it begins again.
            context.HandleResponse();
            http.Response.Redirect(context.ReturnUri ?? $"{http.Request.PathBase}/");
            return;
        }

        var claims = new ProviderClaims(context.Principal!);
        var identity = claims.Identify(SignInOptions.Words(options.FormerIssuers));
        if (requirements.FirstOrDefault(requirement => !claims.Meet(requirement)) is { } unmet)
        {
            LogUnmet(logger, unmet.Claim);
            await people.TurnAwayAsync(identity);
            context.HandleResponse();
            BrowserCookies.MarkSignedOut(http);
            SignInPages.RedirectTo(http, SignInFailure.ClaimMissing);
            return;
        }

        var person = await people.AdmitAsync(identity);
        var expires = clock.GetUtcNow().AddHours(options.SessionHours);
        var session = await sessions.StartAsync(person.Id, BrowserCookies.EnsureId(http), expires);
        context.Principal = SessionClaims.ForSession(person, session, expires, context.Scheme.Name);
        BrowserCookies.MarkSignedIn(http);
    }

    public override Task RemoteFailure(RemoteFailureContext context)
    {
        var why = context.Failure switch
        {
            HttpRequestException or OperationCanceledException => SignInFailure.ProviderDown,
            { } failure when ClientErrors.Contains(failure.Data["error"] as string) => SignInFailure.ClientRefused,
            _ => SignInFailure.Unfinished,
        };
        if (why != SignInFailure.Unfinished)
            LogFailure(logger, why, context.Failure);
        context.HandleResponse();
        SignInPages.RedirectTo(context.HttpContext, why);
        return Task.CompletedTask;
    }

    [LoggerMessage(LogLevel.Warning, "Signing in failed: {Why}.")]
    private static partial void LogFailure(ILogger logger, SignInFailure why, Exception? failure);

    [LoggerMessage(LogLevel.Warning, "An account was turned away, as it lacks a required value of the claim {Claim}.")]
    private static partial void LogUnmet(ILogger logger, string claim);
}
