using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Discovery;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>A file's stated lines, with what each cell was taken for and what the reader has to say.</summary>
internal sealed record StatedReading(StatedFile File, SheetMap Map, IReadOnlyList<Finding> Findings)
{
    /// <summary>The column or measure whose values were read, where there was a choice.</summary>
    public string? Value { get; init; }
}

/// <summary>The reader's first steps alone, from a sheet's cells to its lines as they stand.</summary>
internal static class StatedReader
{
    /// <param name="grid">The cells.</param>
    /// <param name="context">The choices, with the saved frequency and kind among them.</param>
    /// <param name="expectsPostings">Whether the history was read from transactions, which one month's few rows may not show.</param>
    public static StatedReading Read(Grid grid, ReadContext context, bool expectsPostings)
    {
        var options = context.Options;
        grid.Findings.ForEach(context.Findings.Add);
        var layout = LayoutFinder.Find(grid, context);
        layout.IsTransactions |= expectsPostings && layout.Kind == TableLayout.Long;
        var timeline = new Timeline(layout, context);
        var reader = new LineReader(
            layout,
            timeline,
            options.Kind == SeriesKind.Balance || options.Cumulative == true,
            context
        );
        var table = reader.Read(new CellValues(layout, context));
        var roles = new CellRole[table.Lines.Count];
        table = LineFilter.Apply(table, layout, context).Table;
        foreach (var line in table.Lines.Where(line => line.Source >= 0))
            roles[line.Source] = CellRole.Value;

        var isOutline = layout.OutlineColumns.Count > 0;
        var lines = isOutline ? OutlineLines(table, layout) : KeyedLines(table, layout);
        var isFiner = timeline.Native != timeline.Frequency;
        var file = new StatedFile(isOutline ? [table.Columns[0]] : table.Columns, table.First, lines)
        {
            OutlineColumn = isOutline ? 0 : null,
            IsPostings =
                options.Kind != SeriesKind.Balance && options.Cumulative != true && (layout.IsTransactions || isFiner),
            LastPosting = timeline.Native == Frequency.Day && isFiner ? timeline.Latest.Start : null,
            Units = Units.Of(layout),
            LastPlace = Math.Min(
                1,
                lines.Where(line => !line.IsRatio).Select(line => Rounding.Unit(line.Values)).DefaultIfEmpty(1).Min()
            ),
        };
        return new(file, new SheetMap(layout, reader, roles) { Finest = timeline.Native }, context.Findings.ToList())
        {
            Value = layout.ChosenValue,
        };
    }

    private static List<StatedLine> OutlineLines(LineTable table, Layout layout)
    {
        static IEnumerable<string> Headings(Node node) =>
            node.Under is { } outer ? Headings(outer).Append(outer.Label) : [];

        return
        [
            .. Outline
                .Nodes(table, layout)
                .Where(node => !node.IsHeading)
                .Select(node => new StatedLine([node.IsUnlabelled ? "" : node.Label], node.Values, node.Cell)
                {
                    Headings = [.. Headings(node).Where(heading => heading != "")],
                    SaysTotal = node.SaysTotal,
                    IsRatio = node.Lines[0].IsPercent,
                }),
        ];
    }

    private static List<StatedLine> KeyedLines(LineTable table, Layout layout)
    {
        var footnoteMarks = Outline.FootnoteMarks(layout);
        return table.Lines.ConvertAll(line => new StatedLine(
            [.. line.Labels.Select(label => Outline.WithoutMarks(label, footnoteMarks))],
            line.Values,
            line.Cell
        )
        {
            SaysTotal = line.Labels.Any(Lexicon.IsTotal),
            IsRatio = line.IsPercent,
        });
    }
}
