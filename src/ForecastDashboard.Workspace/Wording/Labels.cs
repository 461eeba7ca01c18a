using System.Globalization;

namespace ForecastDashboard.Workspace.Wording;

/// <summary>The words that screens and packs use for the engine's values.</summary>
internal static class Labels
{
    /// <summary>"Mar 2024" for a month, and otherwise what files show: "FY2024-Q1".</summary>
    public static string Label(this Period period) =>
        period.Frequency == Frequency.Month
            ? period.Start.ToString("MMM yyyy", CultureInfo.InvariantCulture)
            : period.ToString();

    /// <summary>"Mar" or "Q1", where the year goes without saying.</summary>
    public static string ShortLabel(this Period period) =>
        period.Frequency == Frequency.Month
            ? period.Start.ToString("MMM", CultureInfo.InvariantCulture)
            : period.ToString().Split('-')[^1];

    public static string Capitalised(this string words) =>
        words == "" ? words : char.ToUpperInvariant(words[0]) + words[1..];

    public static string Adjective(this Frequency frequency) =>
        frequency switch
        {
            Frequency.Day => "Daily",
            Frequency.HalfYear => "Half-yearly",
            Frequency.FourWeeks => "Four-weekly",
            _ => $"{frequency}ly",
        };

    /// <summary>The noun at the start of a label: "Month".</summary>
    public static string Title(this Frequency frequency) => frequency.Noun().Capitalised();

    /// <summary>A part's label, with a minus where its total subtracts it.</summary>
    public static string Signed(this Part part) => part.Sign < 0 ? $"− {part.Label}" : part.Label;

    /// <summary>"A", "A and B", "A, B and C".</summary>
    public static string InWords(this IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";
}
