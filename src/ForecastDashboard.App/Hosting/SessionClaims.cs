using System.Globalization;
using System.Security.Claims;
using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;

namespace ForecastDashboard.App.Hosting;

/// <summary>What a sign-in cookie or a token says: who it is, in which session, and until when.</summary>
internal static class SessionClaims
{
    public const string PersonClaim = "person";

    private const string NameClaim = "name";
    private const string EmailClaim = "email";
    private const string SessionClaim = "session";
    private const string ExpiresClaim = "expires";
    private const string ReadOnlyClaim = "read-only";

    public static ClaimsPrincipal ForSession(Person person, Guid session, DateTimeOffset expires, string scheme) =>
        Principal(
            person,
            scheme,
            new Claim(SessionClaim, session.ToString()),
            new Claim(ExpiresClaim, expires.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture))
        );

    public static ClaimsPrincipal ForToken(TokenHolder holder, string scheme) =>
        Principal(holder.Person, scheme, new Claim(ReadOnlyClaim, holder.IsReadOnly.ToString()));

    public static Person? PersonOf(ClaimsPrincipal user) =>
        Guid.TryParse(user.FindFirstValue(PersonClaim), out var id)
            ? new Person(id, user.FindFirstValue(NameClaim) ?? "", user.FindFirstValue(EmailClaim) ?? "")
            : null;

    public static bool IsReadOnly(ClaimsPrincipal user) => user.HasClaim(ReadOnlyClaim, bool.TrueString);

    /// <summary>What the tabs of one sign-in have in common.</summary>
    public static Guid? SessionOf(ClaimsPrincipal user) =>
        Guid.TryParse(user.FindFirstValue(SessionClaim), out var id) ? id : null;

    public static DateTimeOffset? ExpiryOf(ClaimsPrincipal user) =>
        long.TryParse(user.FindFirstValue(ExpiresClaim), out var seconds)
            ? DateTimeOffset.FromUnixTimeSeconds(seconds)
            : null;

    private static ClaimsPrincipal Principal(Person person, string scheme, params IEnumerable<Claim> more)
    {
        Claim[] claims =
        [
            new(PersonClaim, person.Id.ToString()),
            new(ClaimTypes.NameIdentifier, person.Id.ToString()),
            new(NameClaim, person.Name),
            new(EmailClaim, person.Email),
            .. more,
        ];
        return new ClaimsPrincipal(new ClaimsIdentity(claims, scheme, NameClaim, "role"));
    }
}
