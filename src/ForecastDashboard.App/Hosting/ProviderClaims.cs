using System.Security.Claims;
using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;

namespace ForecastDashboard.App.Hosting;

/// <summary>What a provider says of someone, and how much of that is believed.</summary>
internal sealed class ProviderClaims(ClaimsPrincipal claims)
{
    public const string UserName = "preferred_username";
    public const string EmailVerified = "email_verified";

    private const string Email = "email";

    /// <summary>Entra's word that the address is in a domain whose owner it has verified.</summary>
    private const string EmailDomainVerified = "xms_edov";

    /// <summary>Entra's tenant and object ids, which outlast the app's registration as its subject does not.</summary>
    private Guid? EntraKey =>
        Text("tid") is { } tenant && Text("oid") is { } user ? Identity.KeyOf($"tid {tenant}", user) : null;

    public Identity Identify(IEnumerable<string> formerIssuers)
    {
        var subject = claims.FindFirst("sub")!;
        var issuers = formerIssuers.Prepend(subject.Issuer);
        List<Guid> keys = [.. issuers.Select(issuer => Identity.KeyOf(issuer, subject.Value))];
        if (EntraKey is { } key)
            keys.Add(key);

        var address = TrustedAddress();
        var name = Text("name") ?? Text(UserName) ?? address ?? subject.Value;

        // Those who share a data set go by what they see, and a name is whatever its bearer typed.
        var posesAsAddress = name.Contains('@') && !name.Equals(address, StringComparison.OrdinalIgnoreCase);
        return new Identity(keys, Names.Fit(posesAsAddress ? $"{name} (unverified)" : name), Names.Fit(address ?? ""));
    }

    public bool Meet(ClaimRequirement requirement)
    {
        if (requirement.Claim != Email)
            return requirement.IsMetBy(Values(requirement.Claim));
        return TrustedAddress() is { } address && requirement.IsMetBy([address]);
    }

    private static bool IsTrue(string value) =>
        value == "1" || value.Equals("true", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// A provider that does not say is taken to keep the addresses itself. Entra is not: it lets an account have any
    /// address, while only a tenant's administrator sets the user name.
    /// </summary>
    private string? TrustedAddress()
    {
        List<string> verdicts = [.. Values(EmailVerified), .. Values(EmailDomainVerified)];
        var isEntra = EntraKey is not null;
        var isTrusted = verdicts.Count > 0 ? verdicts.TrueForAll(IsTrue) : !isEntra;
        if (isTrusted && Text(Email) is { } address)
            return address;

        var userName = isEntra ? Text("upn") ?? Text(UserName) : null;
        return userName?.Contains('@') == true ? userName : null;
    }

    private IEnumerable<string> Values(string type) => claims.FindAll(type).Select(claim => claim.Value);

    private string? Text(string type) => Values(type).FirstOrDefault(value => !string.IsNullOrWhiteSpace(value));
}
