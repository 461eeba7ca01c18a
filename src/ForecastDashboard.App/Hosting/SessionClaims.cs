using System.Globalization;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using ForecastDashboard.Workspace.Basics;

namespace ForecastDashboard.App.Hosting;

/// <summary>What the sign-in cookie says: who signed in, in which session, and until when.</summary>
internal static class SessionClaims
{
    public const string PersonClaim = "person";

    private const string NameClaim = "name";
    private const string EmailClaim = "email";
    private const string SessionClaim = "session";
    private const string ExpiresClaim = "expires";
    private const int GuidBytes = 16;

    /// <summary>A person is an issuer's subject. Names and addresses change, and are only for showing.</summary>
    public static Person FromProvider(ClaimsPrincipal claims)
    {
        var subject = claims.FindFirst("sub")!;
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{subject.Issuer}\n{subject.Value}"));
        var id = new Guid(hash.AsSpan(0, GuidBytes));

        var email = Names.Fit(claims.FindFirstValue(EmailClaim) ?? "");
        string?[] names =
        [
            claims.FindFirstValue(NameClaim),
            claims.FindFirstValue("preferred_username"),
            email,
            subject.Value,
        ];
        var name = names.First(text => !string.IsNullOrWhiteSpace(text))!;
        return new Person(id, Names.Fit(name), email);
    }

    public static ClaimsPrincipal NewSession(Person person, DateTimeOffset expires, string scheme)
    {
        Claim[] claims =
        [
            new(PersonClaim, person.Id.ToString()),
            new(ClaimTypes.NameIdentifier, person.Id.ToString()),
            new(NameClaim, person.Name),
            new(EmailClaim, person.Email),
            new(SessionClaim, Guid.NewGuid().ToString()),
            new(ExpiresClaim, expires.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture)),
        ];
        return new ClaimsPrincipal(new ClaimsIdentity(claims, scheme, NameClaim, "role"));
    }

    public static Person? PersonOf(ClaimsPrincipal user) =>
        Guid.TryParse(user.FindFirstValue(PersonClaim), out var id)
            ? new Person(id, user.FindFirstValue(NameClaim) ?? "", user.FindFirstValue(EmailClaim) ?? "")
            : null;

    /// <summary>What the tabs of one sign-in have in common.</summary>
    public static string? SessionOf(ClaimsPrincipal user) => user.FindFirstValue(SessionClaim);

    public static DateTimeOffset? ExpiryOf(ClaimsPrincipal user) =>
        long.TryParse(user.FindFirstValue(ExpiresClaim), out var seconds)
            ? DateTimeOffset.FromUnixTimeSeconds(seconds)
            : null;
}
