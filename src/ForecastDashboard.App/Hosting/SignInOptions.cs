namespace ForecastDashboard.App.Hosting;

/// <summary>The "SignIn" section of the settings. A class, since a record would print the secret.</summary>
internal sealed class SignInOptions
{
    public const string Section = "SignIn";

    public string Authority { get; init; } = "";
    public string ClientId { get; init; } = "";
    public string ClientSecret { get; init; } = "";

    /// <summary>How long a sign-in lasts before the provider is asked again.</summary>
    public double SessionHours { get; init; } = 10;

    /// <summary>What an account must have to come in: "hd=example.com; groups=finance|audit".</summary>
    public string RequiredClaims { get; init; } = "";

    /// <summary>Scopes to ask for beside openid, profile and email, with spaces between.</summary>
    public string Scopes { get; init; } = "";

    /// <summary>The names that this provider's issuer had before it moved, with spaces between.</summary>
    public string FormerIssuers { get; init; } = "";

    /// <summary>The prompt that has the provider ask who it is.</summary>
    public string PromptAfterSignOut { get; init; } = "login";

    public bool IsOn => Authority != "" || ClientId != "";

    /// <summary>Whether there is a client, and a provider at an https address or on this machine.</summary>
    public bool IsUsable =>
        ClientId != ""
        && Uri.TryCreate(Authority, UriKind.Absolute, out var authority)
        && authority is { Scheme: "https" } or { Scheme: "http", IsLoopback: true };

    /// <exception cref="UsageException">A requirement is written so that it would be passed over.</exception>
    public static SignInOptions From(IConfiguration settings)
    {
        static bool WouldBeIgnored(IConfigurationSection setting) =>
            setting.Key.Equals(nameof(RequiredClaims), StringComparison.OrdinalIgnoreCase)
                ? setting.GetChildren().Any()
                : setting.Key.Contains("Claim", StringComparison.OrdinalIgnoreCase);

        if (settings.GetSection(Section).GetChildren().FirstOrDefault(WouldBeIgnored) is { } mistaken)
            throw new UsageException($"{mistaken.Path} cannot be used. {ClaimRequirement.Advice}");
        return settings.Read<SignInOptions>(Section);
    }

    public static string[] Words(string setting) => setting.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
