using System.Globalization;
using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Tests;

/// <summary>
/// Writes a file from a short pattern. Each letter is a generated series, so <c>{a+b}</c> is a true total, and
/// <c>{@MMM-yy}</c> is the
/// period. Lines that start with ~ are repeated for each period; in any other line a token spreads across, a cell to a
/// period.
/// </summary>
/// <param name="Periods">How many periods there are.</param>
/// <param name="Months">The months in each; 0 for periods of <paramref name="Days"/> days.</param>
/// <param name="Days">The days in each.</param>
internal sealed partial record Template(int Periods = 18, int Months = 1, int Days = 0)
{
    public const int MostPeriods = 400;

    private static readonly decimal[][] Letters = [.. Enumerable.Range(0, 26).Select(Generate)];

    public DateTime Start { get; init; } = new(2022, 1, 1);

    public bool IsNewestFirst { get; init; }

    /// <summary>The letters shrink along the alphabet, so that a - b - c is mostly above 0.</summary>
    public static decimal Value(string sum, int period) =>
        Term()
            .Matches(sum)
            .Sum(term =>
                (term.Groups[1].Value == "-" ? -1 : 1)
                * (
                    char.IsLetter(term.Groups[2].Value[0])
                        ? Letters[term.Groups[2].Value[0] - 'a'][period]
                        : decimal.Parse(term.Groups[2].Value, CultureInfo.InvariantCulture)
                )
            );

    public string Expand(string pattern)
    {
        var separator =
            pattern.Contains('\t') ? "\t"
            : pattern.Contains(';') ? ";"
            : ",";
        var order = Enumerable.Range(0, Periods).Select(t => IsNewestFirst ? Periods - 1 - t : t).ToList();
        var lines = new List<string>();
        for (var rest = pattern.Split('\n').AsSpan(); !rest.IsEmpty; )
        {
            var block = rest.ToArray().TakeWhile(line => line.StartsWith('~')).ToList();
            if (block.Count == 0)
                lines.Add(
                    Spread()
                        .Replace(rest[0], run =>
                            string.Join(separator, order.Select(t => Fill(run.Groups["cells"].Value, t, separator)))
                        )
                );
            lines.AddRange(order.SelectMany(t => block.Select(line => Fill(line[1..], t, separator))));
            rest = rest[Math.Max(1, block.Count)..];
        }

        return string.Join('\n', lines);
    }

    private static decimal[] Generate(int letter)
    {
        var random = new Random(letter + 1);
        return
        [
            .. Enumerable
                .Range(0, MostPeriods)
                .Select(_ =>
                    Math.Round((decimal)(90_000 / Math.Pow(letter + 1, 1.6) * (0.8 + (0.4 * random.NextDouble()))), 2)
                ),
        ];
    }

    private string Fill(string text, int t, string separator) =>
        Token()
            .Replace(text, token =>
            {
                var cell = token.Groups[1].Value is ['@', .. var format]
                    ? Date(format, t)
                    : Number(token.Groups[1].Value, t);
                return cell.Contains(separator) ? $"\"{cell}\"" : cell;
            });

    /// <summary>
    /// A leading &gt; takes the period's last day, Q is its quarter, # is a spreadsheet's day number, and |de names a
    /// language.
    /// </summary>
    private string Date(string format, int t)
    {
        DateTime StartOf(int period) => Start.AddMonths(period * Months).AddDays(period * Days);
        var date = format.StartsWith('>') ? StartOf(t + 1).AddDays(-1) : StartOf(t);
        var parts = format.TrimStart('>').Split('|');
        return parts[0] == "#"
            ? date.ToOADate().ToString(CultureInfo.InvariantCulture)
            : date.ToString(
                Quarter().Replace(parts[0], $"{(date.Month + 2) / 3}"),
                CultureInfo.GetCultureInfo(parts.ElementAtOrDefault(1) ?? "")
            );
    }

    /// <summary>
    /// A sum, a ratio of two, or one to date (^a); then a format after a colon, and a language. [3..5] keeps it to
    /// those periods.
    /// </summary>
    private string Number(string token, int t)
    {
        var match = NumberToken().Match(token);
        if (
            match.Groups["from"].Success
            && (
                t < int.Parse(match.Groups["from"].Value, CultureInfo.InvariantCulture)
                || t > int.Parse(match.Groups["to"].Value, CultureInfo.InvariantCulture)
            )
        )
            return "";
        var sum = match.Groups["sum"].Value;
        var value =
            sum.Split('/') is [var over, var under] ? Math.Round(Value(over, t) / Value(under, t), 4)
            : sum.StartsWith('^')
                ? Enumerable.Range(t - (t % (12 / Months)), (t % (12 / Months)) + 1).Sum(earlier => Value(sum, earlier))
            : Value(sum, t);
        return value.ToString(
            match.Groups["format"].Value.Replace('!', ';'),
            CultureInfo.GetCultureInfo(match.Groups["language"].Value)
        );
    }

    [GeneratedRegex(@"(?<!\\)Q")]
    private static partial Regex Quarter();

    [GeneratedRegex("([-+]?)([a-z]|[0-9.]+)")]
    private static partial Regex Term();

    [GeneratedRegex(@"\{([^}]*)\}")]
    private static partial Regex Token();

    /// <summary>One token, or several cells between &lt;&lt; and &gt;&gt;.</summary>
    [GeneratedRegex(@"<<(?<cells>.*?)>>|(?<cells>\{[^}]*\})")]
    private static partial Regex Spread();

    [GeneratedRegex(
        @"^(?<sum>[^:\[|]*)(\[(?<from>[0-9]+)\.\.(?<to>[0-9]+)\])?(:(?<format>[^|]*))?(\|(?<language>.*))?$"
    )]
    private static partial Regex NumberToken();
}
