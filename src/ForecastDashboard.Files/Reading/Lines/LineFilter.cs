using ForecastDashboard.Engine.Models;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>Takes out the lines and periods that are not wanted.</summary>
internal static class LineFilter
{
    /// <returns>The lines that are left, and the measure that was kept where a key column names several.</returns>
    public static (LineTable Table, string? Measure) Apply(LineTable table, Layout layout, ReadContext context)
    {
        string? measure = null;
        var at =
            layout.Level is null && layout.OutlineColumns.Count == 0 && context.Options.Formulas is null
                ? layout.Keys.FindIndex(key => IsMeasure(key, layout, context))
                : -1;
        if (at >= 0 && Lexicon.CreditMark(layout.Keys[at].Name, layout.Keys[at].Labels[1..]) is { } credit)
            table = Net(table, at, credit, layout, context);
        else if (at >= 0)
            (table, measure) = KeepOneMeasure(table, at, layout, context);
        else if (
            context.Options.Measure is { } wanted
            && layout.ChosenValue != wanted
            && layout.Kind == TableLayout.Long
            && !layout.Offer.Keys.Any(Lexicon.IsMeasureHeading)
        )
            throw new ReadException(
                $"No column holds measures or scenarios, so {Words.Quote(wanted)} cannot be chosen.",
                remedy: Advice.ToSet("Name no measure", nameof(ReadOptions.Measure))
            );

        if (context.Options.Exclude is { Count: > 0 } excluded)
        {
            bool Names(string name, Line line) =>
                Labels.Same(name, line.Name) || line.Labels.Any(label => Labels.Same(name, label));
            foreach (
                var name in excluded.Where(name =>
                    layout.OutlineColumns.Count == 0 && !table.Lines.Exists(line => Names(name, line))
                )
            )
                context.Findings.Warn(
                    FindingKind.SetAside,
                    null,
                    $"There is no line {Words.Quote(name)} to leave out."
                );
            if (layout.OutlineColumns.Count == 0)
                table = table with { Lines = table.Lines.FindAll(line => !excluded.Any(name => Names(name, line))) };
        }

        table = Trim(layout.OutlineColumns.Count > 0 ? table : Spellings.Join(table, layout, context.Findings), layout);
        return (
            context.Options.Until is null && layout is { Level: null, IsTransactions: false }
                ? WithoutLastZeros(table, context.Findings)
                : table,
            measure
        );
    }

    /// <summary>Drops the periods at either end in which no line has a value, such as months still to come, even where their totals show 0.</summary>
    public static LineTable Trim(LineTable table, Layout layout)
    {
        var lines = table.Lines.FindAll(line => line.Values.AsSpan().ContainsAnyExcept(double.NaN));
        if (lines.Count == 0)
            throw new ReadException(
                "there is no number in the rows and periods that are read.",
                layout.Grid.At(layout.Rows[0], layout.Values[0].Column)
            );
        if (layout.OutlineColumns.Count > 0 || table.Columns.Any(Lexicon.IsParent))
            lines = table.Lines;

        var start = (int)lines.Min(line => (uint)line.Values.AsSpan().IndexOfAnyExcept(double.NaN));
        var end = lines.Max(line => line.Values.AsSpan().LastIndexOfAnyExcept(double.NaN)) + 1;
        bool IsToCome(int t) =>
            lines.TrueForAll(line => line.Values[t] is 0 or double.NaN)
            && lines.Count(line => line.Values[t] == 0)
                < lines.Count(line => double.IsNaN(line.Values[t]) && !double.IsNaN(line.Values[start]));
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

    /// <summary>A template for the whole year shows 0 for the months to come. Several lines that never stopped before do not all stop at once.</summary>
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
            $"every line is 0 after {table.First + (end - 1)}, so the later periods were taken as unfinished and left out.",
            Advice.ToSet($"To keep them, read until {last}", nameof(ReadOptions.Until)),
            Answer.Until(last)
        );
        table.Lines.ForEach(line => line.Values = line.Values[..end]);
        return table;
    }

    /// <summary>A lone column of metrics may be the lines of a statement, so it is kept unless its labels clash.</summary>
    private static bool IsMeasure(CodedColumn key, Layout layout, ReadContext context) =>
        KeyChooser.IsMeasure(key, context)
        && (
            layout.Keys.Count + layout.HeaderKeys.Count > 1
            || context.Options.Measure is not null
            || key.Labels.Exists(Lexicon.IsActual)
        );

    /// <summary>Joins the debits and credits of each line. Credits that the file shows without a sign are subtracted.</summary>
    private static LineTable Net(LineTable table, int at, string credit, Layout layout, ReadContext context)
    {
        var isSigned =
            table.Lines.Where(line => line.Labels[at] == credit).Sum(line => line.Values.Where(double.IsFinite).Sum())
            < 0;
        if (!isSigned && context.Options.FlipSigns is null)
            context.Findings.Add(
                ValueChooser.Netted(layout.Grid.At(layout.HeaderRows.LastOrDefault(), layout.Keys[at].Column))
            );
        string[] Without(string[] all) => [.. all[..at], .. all[(at + 1)..]];
        var lines = table
            .Lines.GroupBy(line => string.Join('\n', Without(line.Labels)))
            .Select(sides => new Line(
                Without(sides.First().Labels),
                Sums.Of(
                    sides.Select(line => (line.Values, line.Labels[at] == credit && !isSigned ? -1 : 1)),
                    table.Periods
                ),
                sides.First().Cell
            )
            {
                Source = sides.First().Source,
            });
        return table with { Columns = Without(table.Columns), Lines = [.. lines] };
    }

    private static (LineTable, string) KeepOneMeasure(LineTable table, int at, Layout layout, ReadContext context)
    {
        var labels = table.Lines.Select(line => line.Labels[at]).Distinct().Order(StringComparer.Ordinal).ToList();
        var chosen =
            context.Options.Measure is not { } wanted
                ? labels.MaxBy(label =>
                    (
                        Lexicon.IsActual(label),
                        Lexicon.ValueRank(label),
                        table.Lines.Count(line => line.Labels[at] == label)
                    )
                )!
            : ColumnProfile.Find(labels, wanted) is >= 0 and var found ? labels[found]
            : throw new ReadException(
                $"The column {Words.Quote(table.Columns[at])} has no {Words.Quote(wanted)}. It has {Words.List(labels)}."
            );
        if (context.Options.Measure is null)
        {
            var message =
                $"the labels of {Words.Quote(table.Columns[at])} should not be added together. {Words.Quote(chosen)} was read, and {Words.List(labels.Where(label => label != chosen))} set aside.";
            context.Findings.Warn(
                FindingKind.Assumption,
                layout.Grid.At(layout.HeaderRows.LastOrDefault(), layout.Keys[at].Column),
                message,
                Advice.ToSet(
                    "To read them all, put the column in the structure; to read another, name it",
                    nameof(ReadOptions.Measure)
                )
            );
        }

        layout.Offer = layout.Offer with { Measures = labels };
        var lines = table.Lines.FindAll(line => line.Labels[at] == chosen);
        lines.ForEach(line => line.Labels = [.. line.Labels[..at], .. line.Labels[(at + 1)..]]);
        return (table with { Columns = [.. table.Columns[..at], .. table.Columns[(at + 1)..]], Lines = lines }, chosen);
    }
}
