using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>Takes out the lines and periods that are not wanted.</summary>
internal static class LineFilter
{
    /// <returns>The lines that are left, and the measure that was kept where a key column names several.</returns>
    public static (LineTable Table, string? Measure) Apply(LineTable table, Layout layout, ReadContext context)
    {
        (table, var measure) = Measures.KeepOne(table, layout, context);
        if (!layout.IsOutline)
            table = Spellings.Join(WithoutExcluded(table, context), layout, context.Findings);
        table = Trim(table, layout);
        var mayEndInZeros = context.Options.Until is null && layout is { Level: null, IsTransactions: false };
        return (mayEndInZeros ? WithoutLastZeros(table, context.Findings) : table, measure);
    }

    /// <summary>
    /// Drops the periods at either end in which no line has a value, such as months still to come, even where their
    /// totals show 0.
    /// </summary>
    public static LineTable Trim(LineTable table, Layout layout)
    {
        var lines = table.Lines.FindAll(line => line.HasValues);
        if (lines.Count == 0)
            throw new ReadException(
                "there is no number in the rows and periods that are read.",
                layout.Grid.At(layout.Rows[0], layout.Values[0].Column)
            );
        if (layout.OutlineColumns.Count > 0 || table.Columns.Any(Lexicon.IsParent))
            lines = table.Lines;

        var start = lines.Where(line => line.HasValues).Min(line => line.FirstStated);
        var end = lines.Max(line => line.LastStated) + 1;

        // In a month to come, the formulas of the totals show 0 and the more numerous lines are blank.
        bool IsToCome(int t) =>
            lines.TrueForAll(line => line.Values[t] is 0 or double.NaN)
            && lines.Count(line => line.Values[t] == 0)
                < lines.Count(line => double.IsNaN(line.Values[t]) && line.HasValues);
        while (layout.Kind != TableLayout.Long && end - 1 > start && IsToCome(end - 1))
            end--;
        if (end - start < table.Periods)
            lines.ForEach(line => line.Values = line.Values[start..end]);
        return table with
        {
            Lines = lines,
            First = table.First + start,
            CellOf = (line, offset) => table.CellOf(line, offset + start),
        };
    }

    /// <summary>
    /// A template for the whole year shows 0 for the months to come. Several lines that never stopped before do not all
    /// stop at once.
    /// </summary>
    private static LineTable WithoutLastZeros(LineTable table, FindingList findings)
    {
        int Active(int t) => table.Lines.Where(line => line.Values[t] is not (0 or double.NaN)).Take(2).Count();
        var end = Enumerable.Range(0, table.Periods).FirstOrDefault(t => Active(t) == 0, table.Periods);
        if (
            end < 3
            || end == table.Periods
            || Active(end - 1) < 2
            || Enumerable.Range(end, table.Periods - end).Any(t => Active(t) > 0)
        )
            return table;

        var last = table.First + (table.Periods - 1);
        findings.Warn(
            FindingKind.Unfinished,
            table.CellOf(table.Lines[0], end),
            $"every line is 0 after {table.First + (end - 1)}, "
                + $"so the later periods were taken as unfinished and left out.",
            Advice.ToSet($"To keep them, read until {last}", nameof(ReadOptions.Until)),
            Answer.Until(last)
        );
        table.Lines.ForEach(line => line.Values = line.Values[..end]);
        return table;
    }

    private static LineTable WithoutExcluded(LineTable table, ReadContext context)
    {
        var lines = table.Lines.ToList();
        foreach (var name in context.Options.Exclude ?? [])
        {
            bool IsNamed(Line line) =>
                Labels.Same(name, line.Name) || line.Labels.Any(label => Labels.Same(name, label));
            if (lines.RemoveAll(IsNamed) == 0 && !table.Lines.Exists(IsNamed))
                context.Findings.Warn(
                    FindingKind.SetAside,
                    null,
                    $"There is no line {Words.Quote(name)} to leave out."
                );
        }

        return table with
        {
            Lines = lines,
        };
    }
}
