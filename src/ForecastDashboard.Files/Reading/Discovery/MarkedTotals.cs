using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>Takes out the rows of a keyed table that are marked as totals: by "(All)", "Total", "North Total", or a blank that the numbers confirm.</summary>
internal static class MarkedTotals
{
    private enum Mark
    {
        None,
        Perhaps,
        Total,
    }

    /// <returns>The lines that are parts, and each total with the lines that it covers.</returns>
    public static (LineTable Table, Dictionary<Line, List<Line>> Totals) Remove(
        LineTable table,
        bool isOwnOutput,
        ReadContext context
    )
    {
        var known = table
            .Columns.Select((_, column) => new Vocabulary(table.Lines.Select(line => line.Labels[column])))
            .ToArray();
        var isStatement = known.Any(vocabulary => vocabulary.HasResults);
        var marked = table.Lines.ConvertAll(line => Read(line, known, isOwnOutput, isStatement));
        var parts = marked.Where(entry => entry.Mark == Mark.None).Select(entry => entry.Line).ToList();
        var (totals, mismatches) = (new Dictionary<Line, List<Line>>(), new Mismatches(table, context));
        foreach (
            var group in marked
                .Where(entry => entry.Mark != Mark.None)
                .GroupBy(entry => string.Concat(entry.Key.Select(label => label is null ? '*' : '.')))
                .OrderBy(group => group.Key.Count('*'))
                .ThenBy(group => group.Key, StringComparer.Ordinal)
        )
        {
            string KeyOf(IReadOnlyList<string?> labels) =>
                string.Join('\n', labels.Where((_, column) => group.Key[column] == '.'));
            var members = parts.ToLookup(line => KeyOf(line.Labels));
            foreach (var (line, key, mark) in group)
            {
                List<(double[], int)> its = [.. members[KeyOf(key)].Select(member => (member.Values, 1))];
                if (its.Count == 0 || (mark == Mark.Perhaps && !IsNear(line.Values, Sums.Of(its, table.Periods))))
                {
                    if (mark == Mark.Total)
                        line.Labels = [.. key.Select(label => label ?? "")];
                    parts.Add(line);
                    continue;
                }

                totals[line] = [.. members[KeyOf(key)]];
                if (mismatches.Check(line, line.Name, its) is not { } rest)
                    continue;
                parts.Add(
                    new Line(
                        [
                            .. key.Select(
                                (label, column) =>
                                    label
                                    ?? (
                                        column > 0 && key[column - 1] is null && Nests(parts, column)
                                            ? ""
                                            : Mismatches.Unallocated
                                    )
                            ),
                        ],
                        rest,
                        line.Cell
                    )
                );
                totals[line].Add(parts[^1]);
            }
        }

        if (!isOwnOutput && totals.Keys.FirstOrDefault() is { } example)
            context.Findings.Note(
                FindingKind.Subtotal,
                example.Cell,
                $"{Words.Count(totals.Count, "line")} such as {Words.Quote(example.Name)} {(totals.Count == 1 ? "is a total" : "are totals")} of others, and not counted twice."
            );
        var (kept, originals) = (parts.ToHashSet(), table.Lines.ToHashSet());
        return (
            table with
            {
                Lines = [.. table.Lines.Where(kept.Contains), .. parts.Where(line => !originals.Contains(line))],
            },
            totals
        );
    }

    private static bool Nests(List<Line> parts, int column) =>
        parts
            .Take(2000)
            .Where(line => line.Labels[column] != "")
            .GroupBy(line => line.Labels[column])
            .Average(group => (double?)group.DistinctBy(line => line.Labels[column - 1]).Count()) < 1.3;

    private static bool IsNear(double[] total, double[] sum)
    {
        var pairs = total
            .Zip(sum)
            .Where(pair =>
                !double.IsNaN(pair.First) && !double.IsNaN(pair.Second) && (pair.First != 0 || pair.Second != 0)
            )
            .ToList();
        return pairs.Count > 0
            && pairs.Count(pair => Math.Abs(pair.First - pair.Second) <= 0.02 * Math.Abs(pair.First))
                >= 0.6 * pairs.Count;
    }

    /// <summary>The line's key with null where it may be summed, and how sure that is.</summary>
    private static (Line Line, string?[] Key, Mark Mark) Read(
        Line line,
        Vocabulary[] known,
        bool isOwnOutput,
        bool isStatement
    )
    {
        string?[] key = [.. line.Labels];
        var mark = Mark.None;
        void Summed(int column, Mark how) => (key[column], mark) = (null, how > mark ? how : mark);
        for (var column = 0; column < key.Length; column++)
        {
            var label = line.Labels[column];
            if (label == Series.All)
                Summed(column, Mark.Total);
            else if (isOwnOutput)
                continue;
            else if (label == "" || (column > 0 && label == line.Labels[column - 1]))
                Summed(column, Mark.Perhaps);
            else if (!known[column].Totals.TryGetValue(label, out var subject))
                continue;
            else if (subject == "")
                Summed(column, Mark.Total);
            else if (isStatement)
                continue;
            else if (line.Labels.Where((_, other) => other != column).Any(other => Labels.Plain(other) == subject))
                Summed(column, Mark.Total);
            else if (known[column].ByPlain.TryGetValue(subject, out var own) && line.Labels.Contains(""))
                (key[column], mark) = (own, Mark.Total);
            else
                Summed(column, Mark.Perhaps);
        }

        return (line, key, mark);
    }

    /// <summary>The labels of a column that speak of a total, each with what it is the total of.</summary>
    private sealed class Vocabulary
    {
        public Vocabulary(IEnumerable<string> all)
        {
            var labels = all.Distinct().ToList();
            Totals = labels
                .Where(Lexicon.IsTotal)
                .ToDictionary(label => label, label => Lexicon.IsBareTotal(label) ? "" : Lexicon.WithoutTotal(label));
            ByPlain = Totals.Count == 0 ? [] : labels.DistinctBy(Labels.Plain).ToDictionary(Labels.Plain);
            HasResults = labels.Count < 1000 && labels.Exists(label => Lexicon.ResultRank(label) > 0);
        }

        public Dictionary<string, string> Totals { get; }

        public Dictionary<string, string> ByPlain { get; }

        public bool HasResults { get; }
    }
}
