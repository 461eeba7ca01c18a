using System.Globalization;
using System.Text;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Files.Tests;

/// <summary>
/// A small file and its right reading, from Reading/Cases. A case is "=== name", settings that start with !, a
/// <see cref="Template"/>, "---", and the reading as <see cref="Describe"/> writes it.
/// </summary>
internal sealed record FileCase(string Name, string Source, string Expected)
{
    private static readonly string[] Alphabet = [.. Enumerable.Range('a', 26).Select(letter => $"{(char)letter}")];

    private static readonly string[] Sums =
    [
        .. Alphabet,
        .. Alphabet.Select(letter => $"-{letter}"),
        .. Alphabet
            .SelectMany(
                (first, i) => Alphabet.Skip(i).SelectMany(second => new[] { $"{first}+{second}", $"{first}-{second}" })
            )
            .Where(sum => sum[1] == '+' || sum[0] != sum[2]),
    ];

    public static IEnumerable<FileCase> Parse(string text) =>
        ("\n" + text.ReplaceLineEndings("\n"))
            .Split("\n=== ")
            .Skip(1)
            .Select(part =>
                (Name: part[..part.IndexOf('\n')], Halves: (part[(part.IndexOf('\n') + 1)..] + "\n").Split("\n---\n"))
            )
            .Select(entry => new FileCase(
                entry.Name,
                entry.Halves[0],
                entry.Halves.ElementAtOrDefault(1)?.Trim() ?? ""
            ));

    /// <summary>
    /// The periods and structure, each leaf as the letters that it equals, the formulas, and the warnings; or else the
    /// refusal.
    /// </summary>
    public string Describe()
    {
        var lines = Source.Split('\n');
        var settings = lines
            .TakeWhile(line => line.StartsWith('!'))
            .Select(line => line[1..].Split(' ', 2))
            .ToDictionary(parts => parts[0], parts => parts[^1]);
        int Count(string name, int otherwise) =>
            settings.TryGetValue(name, out var text) ? int.Parse(text, CultureInfo.InvariantCulture) : otherwise;
        var template = new Template(
            Count("periods", 18),
            Count("months", settings.ContainsKey("days") ? 0 : 1),
            Count("days", 0)
        )
        {
            Start = DateTime.Parse(settings.GetValueOrDefault("start", "2022-01-01"), CultureInfo.InvariantCulture),
            IsNewestFirst = settings.ContainsKey("newest-first"),
        };
        var text = template.Expand(string.Join('\n', lines.Skip(settings.Count)));
        var bytes = settings.ContainsKey("xlsx") ? Spreadsheet.From(("Sheet1", text)) : Encoding.UTF8.GetBytes(text);
        try
        {
            return string.Join(
                '\n',
                Lines(
                    DataFile.Read(
                        new MemoryStream(bytes),
                        "actuals",
                        ReadOptions.FromJson(settings.GetValueOrDefault("options"))
                    )
                )
            );
        }
        catch (InputException refusal)
        {
            return $"refused: {refusal.Message}";
        }
    }

    private static IEnumerable<string> Lines(FileReading reading)
    {
        var hierarchy = reading.Hierarchy;
        var structure =
            hierarchy.Structure.Formulas.Count > 0 ? "formulas"
            : hierarchy.Structure.Dimensions.Count > 0 || !hierarchy.Structure.HasTotal ? $"{hierarchy.Structure}"
            : "one series";
        yield return $"{hierarchy.First} to {hierarchy.Last}, {structure}{(hierarchy.Kind == SeriesKind.Balance ? ", balances" : "")}";
        yield return string.Join(
            "; ",
            hierarchy
                .Series.Where(series => series.IsLeaf)
                .Select(series => (series.Name, Values: Name(hierarchy.ActualsOf(series).ToArray())))
                .OrderBy(leaf => leaf.Name, StringComparer.Ordinal)
                .Select(leaf => $"{leaf.Name} = {leaf.Values}")
        );
        foreach (var formula in hierarchy.Structure.Formulas)
            yield return $"formula: {formula}";
        var warnings = reading
            .Findings.Where(finding => finding.IsWarning)
            .Select(finding => finding.Cell is { } cell ? $"{finding.Kind} at {cell.Name}" : $"{finding.Kind}");
        foreach (var warning in warnings.Order(StringComparer.Ordinal))
            yield return $"warning: {warning}";

        static string Name(double[] values)
        {
            var known = values.Index().Where(entry => entry.Item is not (double.NaN or 0)).ToList();
            var (zeros, absent) = (values.Count(value => value == 0), values.Count(double.IsNaN));
            string Matching(Func<decimal, decimal> shown) =>
                known.Count == 0
                || values.Length > Template.MostPeriods
                || known.TrueForAll(entry => Math.Abs(entry.Item) < 100)
                    ? null
                    : Array.Find(Sums, sum =>
                        known.TrueForAll(entry =>
                            Math.Abs((double)shown(Template.Value(sum, entry.Index)) - entry.Item) < 1e-7
                        )
                    );
            var letters = Matching(value => value)
                ?? (
                    Matching(value => Math.Round(value, MidpointRounding.AwayFromZero)) is { } rounded
                        ? $"round {rounded}"
                        : null
                );
            if (letters is not null)
                return letters + (zeros > 0 ? $" ({zeros} zero)" : "") + (absent > 0 ? $" ({absent} absent)" : "");
            return string.Join(
                    ' ',
                    values
                        .Take(8)
                        .Select(value =>
                            double.IsNaN(value) ? "_" : value.ToString("0.####", CultureInfo.InvariantCulture)
                        )
                ) + (values.Length > 8 ? " ..." : "");
        }
    }
}
