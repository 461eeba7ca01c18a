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

    /// <summary>Whether there is a client, and a provider at an https address or on this machine.</summary>
    public bool IsUsable =>
        ClientId != ""
        && Uri.TryCreate(Authority, UriKind.Absolute, out var authority)
        && authority is { Scheme: "https" } or { Scheme: "http", IsLoopback: true };
}
