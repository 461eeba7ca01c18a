using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>The lines as a file states them, before any total is looked for, and how they were read.</summary>
/// <param name="Table">The lines, with each period's own value even where the file gave the year to date.</param>
/// <param name="Layout">Where they are; for a table that was joined from several sheets, on the first.</param>
/// <param name="Timeline">Where their periods fall.</param>
/// <param name="Reader">Which line each cell feeds.</param>
/// <param name="Cells">How their numbers were written.</param>
internal sealed record StatedLines(
    LineTable Table,
    Layout Layout,
    Timeline Timeline,
    LineReader Reader,
    CellValues Cells
)
{
    public SeriesKind Kind { get; init; }

    public bool IsCumulative { get; init; }

    /// <summary>The label that was kept, where a key column or a heading over rows names several measures.</summary>
    public string? Measure { get; init; }

    public bool IsJoined { get; init; }

    /// <summary>Whether the last key column names the sheet or the block that each line comes from.</summary>
    public bool IsByEntity { get; init; }

    public bool SawUnknown => Cells.SawUnknown;

    /// <summary>Takes a sheet from its cells to its lines.</summary>
    public static StatedLines Read(Grid grid, string fileName, ReadContext context)
    {
        var options = context.Options;
        grid.Findings.ForEach(context.Findings.Add);
        var layout = LayoutFinder.Find(grid, context);
        layout.IsTransactions |= context.Saved is { HasPostings: true } && layout.Kind == TableLayout.Long;
        var timeline = new Timeline(layout, context);
        var cells = new CellValues(layout, context);
        var kind = options.Kind ?? KindGuess.Of(layout, fileName, context.Findings);

        var mayBeToDate = timeline.Native != Frequency.Year && !layout.IsTransactions;
        var isCumulative = options.Cumulative ?? (mayBeToDate && Lexicon.IsYearToDate(layout.ValueName ?? ""));
        var reader = new LineReader(layout, timeline, takesLast: kind == SeriesKind.Balance || isCumulative, context);
        var (table, measure) = LineFilter.Apply(reader.Read(cells), layout, context);

        var isTitled = mayBeToDate && layout.Titles.Any(Lexicon.IsYearToDate);
        if (
            options.Cumulative is null
            && !isCumulative
            && kind == SeriesKind.Flow
            && timeline.Frequency == timeline.Native
        )
            isCumulative = YearToDate.Detect(ref table, isTitled, context);

        // A later delivery lacks the year's earlier months, so the saved ones are taken off it afterwards.
        if (isCumulative && context.Saved is null)
            table = LineFilter.Trim(YearToDate.Undo(table, context), layout);
        if (options.FlipSigns == true)
            table.Lines.ForEach(line => line.Values = Array.ConvertAll(line.Values, value => 0 - value));
        UnreadCells.Report(layout, context);
        return new(table, layout, timeline, reader, cells)
        {
            Kind = kind,
            IsCumulative = isCumulative,
            Measure = measure ?? layout.ChosenBlock,
        };
    }
}
