namespace ForecastDashboard.App.Hosting;

/// <summary>A claim that an account must have, with one of these values.</summary>
internal sealed record ClaimRequirement(string Claim, IReadOnlyList<string> Values)
{
    public const string Advice =
        "Write SignIn:RequiredClaims as one text, like \"hd=example.com; groups=finance|audit\".";

    private const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    /// <exception cref="UsageException">A part lacks its claim or its value.</exception>
    public static IReadOnlyList<ClaimRequirement> ParseAll(string setting) =>
        [.. setting.Split(';', Tidy).Select(Parse)];

    public bool IsMetBy(IEnumerable<string> stated) =>
        stated.Any(value => Values.Any(wanted => AreSame(value, wanted)));

    private static ClaimRequirement Parse(string text)
    {
        if (text.Split('=', 2, Tidy) is [var claim, var list] && list.Split('|', Tidy) is [_, ..] values)
            return new ClaimRequirement(claim, values);
        throw new UsageException($"\"{text}\" names no claim and value. {Advice}");
    }

    /// <summary>Case counts, but a JSON true may arrive as "True".</summary>
    private static bool AreSame(string value, string wanted) =>
        value.Equals(
            wanted,
            bool.TryParse(wanted, out _) ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal
        );
}
