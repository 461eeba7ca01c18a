using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>
/// "north", "North" and "North." are one label, unless two of them have a value for the same series and period.
/// </summary>
internal static class Spellings
{
    private static readonly SharedCause Joined = new("Two spellings were joined", "label");
    private static readonly SharedCause KeptApart = new("Two spellings were kept apart", "label");

    public static LineTable Join(LineTable table, Layout layout, FindingList findings)
    {
        for (var column = 0; column < table.Columns.Length && layout.Level is null; column++)
            table = Join(table, column, layout.IsTransactions, findings);
        return table;
    }

    private static LineTable Join(LineTable table, int column, bool mayOverlap, FindingList findings)
    {
        var clashes = table
            .Lines.Select(line => line.Labels[column])
            .Distinct()
            .GroupBy(Labels.SpellingKey)
            .Where(group => group.Skip(1).Any())
            .ToList();
        if (clashes.Count == 0)
            return table;

        var (byLabel, joined) = (table.Lines.ToLookup(line => line.Labels[column]), new HashSet<Line>());
        foreach (var clash in clashes)
        {
            var spellings = clash
                .OrderByDescending(label =>
                    (
                        byLabel[label].Sum(line => line.Values.Count(double.IsFinite)),
                        label.Any(char.IsLower) && label.Any(char.IsUpper)
                    )
                )
                .ThenBy(label => label, StringComparer.Ordinal)
                .ToList();
            var series = spellings
                .SelectMany(label => byLabel[label])
                .GroupBy(line => string.Join('\n', line.Labels.Where((_, other) => other != column)))
                .ToList();
            var overlap =
                !mayOverlap
                && series.Exists(lines =>
                    Enumerable
                        .Range(0, table.Periods)
                        .Any(t => lines.Count(line => double.IsFinite(line.Values[t])) > 1)
                );
            foreach (var other in spellings.Skip(1))
            {
                var outcome = overlap ? "kept apart, since both have values for one period" : "joined to it";
                Phrase cause =
                    $"{Words.Quote(other)} is nearly the same as {Words.Quote(spellings[0])}, and was {outcome}.";
                var cell = byLabel[other].First().Cell;
                findings.Add(overlap ? KeptApart : Joined, other, byLabel[other].Sum(line => line.Size), () =>
                    new(FindingKind.Duplicate, cause, cell)
                );
            }

            foreach (var lines in series.Where(_ => !overlap))
            {
                lines.First().Labels[column] = spellings[0];
                foreach (var line in lines.Skip(1))
                    Sums.AddKnown(line.Values, 1, lines.First().Values);
                joined.UnionWith(lines.Skip(1));
            }
        }

        return table with
        {
            Lines = table.Lines.FindAll(line => !joined.Contains(line)),
        };
    }
}
