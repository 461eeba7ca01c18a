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

/// <summary>Takes a file's lines as they stand, with no search for totals.</summary>
internal static class StatedReader
{
    public static StatedReading Read(StatedLines stated, ReadContext context)
    {
        var (table, layout, timeline, reader, _) = stated;
        var roles = new CellRole[reader.LineCount];
        foreach (var line in table.Lines.Where(line => line.Source >= 0))
            roles[line.Source] = CellRole.Value;

        var isOutline = layout.OutlineColumns.Count > 0;
        var lines = isOutline ? OutlineLines(table, layout, stated.IsByEntity) : KeyedLines(table, layout);
        IReadOnlyList<string> outlineColumns = stated.IsByEntity
            ? [table.Columns[0], table.Columns[^1]]
            : [.. table.Columns.Take(1)];

        var isFiner = timeline.Native != timeline.Frequency;
        var addsUp = stated is { Kind: SeriesKind.Flow, IsCumulative: false };
        var lastPlaces = lines.Where(line => !line.IsRatio).Select(line => Rounding.Unit(line.Values));
        var file = new StatedFile(isOutline ? outlineColumns : table.Columns, table.First, lines)
        {
            OutlineColumn = isOutline ? 0 : null,
            IsPostings = addsUp && (layout.IsTransactions || isFiner),
            LastDay = isFiner ? timeline.Latest.End : null,
            Dates = timeline.Dates,
            Units = Units.Of(layout),
            LastPlace = lastPlaces.Append(1).Min(),
        };
        var map = new SheetMap(layout, reader, roles) { Finest = timeline.Native };
        return new(file, map, context.Findings.ToList()) { Value = layout.ChosenValue };
    }

    private static List<StatedLine> OutlineLines(LineTable table, Layout layout, bool isByEntity)
    {
        static IEnumerable<string> Headings(Node node) =>
            node.Under is { } outer ? Headings(outer).Append(outer.Label) : [];

        List<StatedLine> lines = [];
        foreach (var node in Outline.Nodes(table, layout).Where(node => !node.IsHeading))
        {
            var label = node.IsUnlabelled ? "" : node.Label;
            var whole = new StatedLine([label], node.Values, node.Cell)
            {
                Headings = [.. Headings(node).Where(heading => heading != "")],
                SaysTotal = node.SaysTotal,
                IsRatio = node.Lines[0].IsPercent,
            };
            if (isByEntity)
                lines.AddRange(
                    node.Lines.Select(line => whole with { Labels = [label, line.Labels[^1]], Values = line.Values })
                );
            else
                lines.Add(whole);
        }

        return lines;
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
