using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>
/// Takes out the rows of a keyed table that are marked as totals: by "(All)", "Total", "North Total", or a blank that
/// the numbers confirm.
/// </summary>
internal static class MarkedTotals
{
    private enum Mark
    {
        None,
        Perhaps,
        Total,
    }

    /// <returns>The lines that are parts. The totals are left with <paramref name="mismatches"/>.</returns>
    public static LineTable Remove(LineTable table, bool isOwnOutput, Mismatches mismatches, FindingList findings)
    {
        Vocabulary[] known =
        [
            .. table.Columns.Select((_, column) => new Vocabulary(table.Lines.Select(line => line.Labels[column]))),
        ];
        var isStatement = known.Any(vocabulary => vocabulary.HasResults);
        var marked = table.Lines.ConvertAll(line => Read(line, known, isOwnOutput, isStatement));
        var parts = marked.FindAll(entry => entry.Mark == Mark.None).ConvertAll(entry => entry.Line);

        // A pattern has * for each column that is summed over. Doubtful totals come first, since they may be parts of
        // sure ones.
        static string Pattern(string?[] key) => string.Concat(key.Select(label => label is null ? '*' : '.'));
        var groups = marked
            .Where(entry => entry.Mark != Mark.None)
            .GroupBy(entry => (Pattern: Pattern(entry.Key), entry.Mark));
        foreach (
            var group in groups.OrderBy(group => (group.Key.Pattern.Count('*'), group.Key.Pattern, group.Key.Mark))
        )
        {
            string KeyOf(IReadOnlyList<string?> labels) =>
                Labels.Key(labels.Where((_, column) => group.Key.Pattern[column] == '.'));
            var members = parts.ToLookup(line => KeyOf(line.Labels));
            foreach (var (line, key, mark) in group)
            {
                Line MakeUnallocated(double[] values)
                {
                    bool IsInner(int column) => column > 0 && key[column - 1] is null && Nests(parts, column);
                    parts.Add(
                        new(
                            [
                                .. key.Select(
                                    (label, column) => label ?? (IsInner(column) ? "" : Mismatches.Unallocated)
                                ),
                            ],
                            values,
                            line.Cell
                        )
                    );
                    return parts[^1];
                }

                var own = members[KeyOf(key)].ToList();
                if (own.Count > 0 && (mark == Mark.Total || IsNear(line.Values, Sums.Of(own, table.Periods))))
                {
                    mismatches.Check(
                        line,
                        line.Name,
                        own.ConvertAll(member => (Addend.Leaf(member), 1)),
                        MakeUnallocated
                    );
                    continue;
                }

                if (mark == Mark.Total)
                    line.Labels = [.. key.Select(label => label ?? "")];
                parts.Add(line);
            }
        }

        if (!isOwnOutput && mismatches.Totals.Keys.FirstOrDefault() is { } example)
            findings.Note(
                FindingKind.Subtotal,
                example.Cell,
                $"totals such as {Words.Quote(example.Name)} are not counted twice: "
                    + $"{Words.Count(mismatches.Totals.Count, "line")} in all."
            );
        var kept = parts.ToHashSet();
        return table with { Lines = [.. table.Lines.Where(kept.Contains).Union(parts)] };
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
            HasResults = labels.Count < 1000 && labels.Exists(label => Lexicon.IsResult(label));
        }

        public Dictionary<string, string> Totals { get; }

        public Dictionary<string, string> ByPlain { get; }

        public bool HasResults { get; }
    }
}
