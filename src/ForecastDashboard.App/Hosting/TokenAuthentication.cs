using System.Buffers.Text;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Encodings.Web;
using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Storage;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace ForecastDashboard.App.Hosting;

/// <summary>A personal token, as Bearer or as the password of Basic, whose user name is passed over.</summary>
internal sealed class TokenAuthentication(
    Database database,
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logger,
    UrlEncoder encoder
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    public const string SchemeName = "token";

    private const string Basic = "Basic";
    private const string Bearer = "Bearer";
    private const string Realm = "realm=\"Forecast Dashboard\"";

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        var secret = SecretIn(Request.Headers.Authorization);
        var holder = secret is null ? null : await Tokens.FindHolderAsync(database, secret);
        return holder is null
            ? AuthenticateResult.Fail("The token is unknown, revoked or expired.")
            : AuthenticateResult.Success(new(SessionClaims.ForToken(holder, SchemeName), SchemeName));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        const string Advice =
            "Make one under Personal tokens in your account's menu, and send it as Bearer or as the Basic password.";
        var cause =
            Request.Headers.Authorization.Count == 0
                ? "This server needs a personal token."
                : "This token is unknown, revoked or expired.";
        Response.Headers.WWWAuthenticate = new([$"{Basic} {Realm}", $"{Bearer} {Realm}"]);
        return RequestGuard.RefuseAsync(Context, StatusCodes.Status401Unauthorized, $"{cause} {Advice}");
    }

    private static string? SecretIn(string? header)
    {
        if (!AuthenticationHeaderValue.TryParse(header, out var given) || given.Parameter is not { } text)
            return null;
        if (given.Scheme.Equals(Bearer, StringComparison.OrdinalIgnoreCase))
            return text;
        if (!given.Scheme.Equals(Basic, StringComparison.OrdinalIgnoreCase) || !Base64.IsValid(text))
            return null;

        var nameAndPassword = Encoding.UTF8.GetString(Convert.FromBase64String(text));
        return nameAndPassword.Split(':', 2) is [_, var password] ? password.Trim() : null;
    }
}
