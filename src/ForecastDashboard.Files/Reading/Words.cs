using System.Globalization;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading;

/// <summary>Numbers, lists and periods as messages write them.</summary>
internal static class Words
{
    private const int MaxQuoted = 80;
    private const int MaxRuns = 6;

    /// <summary>A number that is no amount of money, such as a count.</summary>
    public static string Number(double value) => value.ToString(FormatOf(value), CultureInfo.InvariantCulture);

    /// <summary>An amount from the file, which a screen may hide.</summary>
    public static Phrase Amount(double value) => Phrase.Amount(value, FormatOf(value));

    /// <summary>An amount as its cell spells it, in quotation marks.</summary>
    public static Phrase QuoteAmount(ReadOnlySpan<char> text, double value)
    {
        // A format of escaped characters, for values above, below and at 0, writes the same text whatever the value.
        var literal = string.Concat(Quote(text).Select(character => $"\\{character}"));
        return Phrase.Amount(value, $"{literal};{literal};{literal}");
    }

    public static string Count(int count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string WasOrWere(int count) => count == 1 ? "was" : "were";

    public static string Quote(ReadOnlySpan<char> text)
    {
        var tidy = Labels.Tidy(text);
        return tidy.Length > MaxQuoted ? $"\"{tidy[..(MaxQuoted - 3)]}...\"" : $"\"{tidy}\"";
    }

    public static string List(IEnumerable<string> items, int max = 12)
    {
        var all = items.ToList();
        var shown = string.Join(", ", all.Take(max).Select(item => Quote(item)));
        return all.Count > max ? $"{shown} and {Number(all.Count - max)} more" : shown;
    }

    /// <summary>Ascending offsets from a first period, as "2020-01 to 2020-06, 2021-03".</summary>
    public static string Periods(Period first, IReadOnlyList<int> offsets)
    {
        var runs = new List<(Period From, Period To)>();
        foreach (var period in offsets.Select(offset => first + offset))
        {
            if (runs.Count > 0 && runs[^1].To + 1 == period)
                runs[^1] = (runs[^1].From, period);
            else
                runs.Add((period, period));
        }

        var texts = runs.Take(MaxRuns).Select(run => run.From == run.To ? $"{run.From}" : $"{run.From} to {run.To}");
        var shown = string.Join(", ", texts);
        return runs.Count > MaxRuns ? $"{shown} and later, up to {runs[^1].To}" : shown;
    }

    private static string FormatOf(double value) => Math.Abs(value) is < 1 and > 0 ? "G3" : "#,0.##";
}
