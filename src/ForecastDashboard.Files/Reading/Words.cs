using System.Globalization;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading;

/// <summary>Numbers, lists and periods as messages write them.</summary>
internal static class Words
{
    public static string Number(double value) =>
        value.ToString(Math.Abs(value) is < 1 and > 0 ? "G3" : "#,0.##", CultureInfo.InvariantCulture);

    /// <summary>An amount from the file, which a screen may hide.</summary>
    public static Phrase Amount(double value) => Phrase.Amount(value, Math.Abs(value) is < 1 and > 0 ? "G3" : "#,0.##");

    /// <summary>An amount as its cell spells it, in quotation marks.</summary>
    public static Phrase QuoteAmount(ReadOnlySpan<char> text, double value)
    {
        var literal = string.Concat(Quote(text).Select(character => $"\\{character}"));
        return Phrase.Amount(value, $"{literal};{literal};{literal}");
    }

    public static string Count(int count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Quote(ReadOnlySpan<char> text)
    {
        var tidy = Labels.Tidy(text);
        return $"\"{(tidy.Length > 80 ? tidy[..77] + "..." : tidy)}\"";
    }

    public static string List(IEnumerable<string> items, int most = 12)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(most).Select(item => Quote(item)))
            + (all.Count > most ? $" and {Number(all.Count - most)} more" : "");
    }

    /// <summary>Ascending offsets from a first period, as "2020-01 to 2020-06, 2021-03".</summary>
    public static string Periods(Period first, IReadOnlyList<int> offsets)
    {
        var runs = new List<(int From, int To)>();
        foreach (var offset in offsets)
        {
            if (runs.Count > 0 && runs[^1].To == offset - 1)
                runs[^1] = (runs[^1].From, offset);
            else
                runs.Add((offset, offset));
        }

        var shown = string.Join(
            ", ",
            runs.Take(6)
                .Select(run => run.From == run.To ? $"{first + run.From}" : $"{first + run.From} to {first + run.To}")
        );
        return runs.Count > 6 ? $"{shown} and later, up to {first + runs[^1].To}" : shown;
    }
}
