using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Discovery;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading;

/// <summary>The steps from a sheet's cells to a data set: layout, lines, adjustments, structure.</summary>
internal static class SheetReader
{
    public static FileReading Read(Grid grid, string fileName, ReadContext context)
    {
        var options = context.Options;
        grid.Findings.ForEach(context.Findings.Add);
        var layout = LayoutFinder.Find(grid, context);
        var timeline = new Timeline(layout, context);
        var cells = new CellValues(layout, context);
        var kind = options.Kind ?? GuessKind(layout, fileName);
        var saysYearToDate =
            layout.Titles.Append(layout.ValueName ?? "").Any(Lexicon.IsYearToDate)
            && timeline.Native > Frequency.Year
            && !layout.IsTransactions
                ? Lexicon.IsYearToDate(layout.ValueName ?? "")
                : (bool?)null;
        var reader = new LineReader(
            layout,
            timeline,
            kind == SeriesKind.Balance || (options.Cumulative ?? saysYearToDate == true),
            context
        );
        var table = reader.Read(cells);
        var roles = new CellRole[table.Lines.Count];

        (table, var measure) = LineFilter.Apply(table, layout, context);
        var cumulative = options.Cumulative
            ?? (
                saysYearToDate == true
                || (
                    kind == SeriesKind.Flow
                    && timeline.Frequency == timeline.Native
                    && YearToDate.Detect(ref table, isTitled: saysYearToDate is not null, context)
                )
            );
        if (cumulative)
            table = LineFilter.Trim(YearToDate.Undo(table, context), layout);
        if (options.FlipSigns == true)
            table.Lines.ForEach(line => line.Values = Array.ConvertAll(line.Values, value => 0 - value));

        var finder = new StructureFinder(table, layout, context);
        var found = finder.Find();
        if (found.Structure.HasTotal && options.Structure is null)
            KeyLabels.CheckSides(found.Table, context.Findings);
        var parts = found.Table with { Lines = found.Table.Lines.FindAll(line => !found.Subtotals.Contains(line)) };
        var mayBeZero = options.Gaps is null && kind == SeriesKind.Flow && layout.Level is null;
        var gaps = options.Gaps
            ?? (
                mayBeZero
                && (
                    layout.IsTransactions
                    || (!cells.SawUnknown && !cumulative && LineChecks.OmitsZeros(parts, context.Findings))
                )
                    ? GapRule.Zero
                    : GapRule.Missing
            );
        if (mayBeZero && gaps == GapRule.Missing)
            LineChecks.FillClosedDays(parts, context.Findings);
        LineChecks.Run(parts, layout, timeline, gaps, found.Structure != Structure.None, context.Findings);
        foreach (var line in found.Table.Lines.Concat(found.Subtotals).Where(line => line.Source >= 0))
            roles[line.Source] = found.Subtotals.Contains(line) ? CellRole.Subtotal : CellRole.Value;

        var actuals = ToActuals(found.Table, kind) with { KeepOrder = found.KeepOrder };
        var choices = options with
        {
            Sheet = grid.Name,
            Value = layout.ChosenValue,
            Measure = measure ?? options.Measure,
            Frequency = layout.IsTransactions ? timeline.Frequency : options.Frequency,
            Kind = kind,
            Gaps = gaps == GapRule.Zero ? gaps : options.Gaps,
            Cumulative = cumulative,
            DateOrder = layout.DateOrder ?? options.DateOrder,
            DecimalMark = cells.Mark,
            Totals = finder.Totals.Count > 0 ? finder.Totals : null,
        };
        return new FileReading(
            actuals,
            found.Structure,
            Hierarchy.From(actuals, found.Structure),
            choices,
            context.Findings.ToList()
        )
        {
            ValueName = layout.ValueName ?? found.TotalName ?? "Value",
            Units = Units.Of(layout),
            Map = new SheetMap(layout, reader, roles) { Finest = timeline.Native },
        };
    }

    public static Table ReadTable(Grid grid, ReadContext context)
    {
        var layout = LayoutFinder.Find(grid, context);
        var kind = context.Options.Kind ?? SeriesKind.Flow;
        var table = new LineReader(layout, new Timeline(layout, context), kind == SeriesKind.Balance, context).Read(
            new CellValues(layout, context)
        );
        return new Table(
            ToActuals(LineFilter.Trim(table, layout), kind),
            layout.ValueName ?? "Value",
            context.Findings.ToList()
        );
    }

    public static (IReadOnlyList<string> Columns, IReadOnlyList<Entry> Entries) ReadEntries(
        Grid grid,
        ReadContext context
    )
    {
        var layout = LayoutFinder.Find(grid, context);
        var cells = new CellValues(layout, context);
        var stamps = Timeline.StampsOf(layout);
        var periods = stamps.Zip(FiscalMonths.Resolve(stamps, layout, context).Periods).ToDictionary();
        var entries = new List<Entry>();
        foreach (var (i, row) in layout.Rows.Index())
        {
            foreach (var column in layout.Values)
            {
                if (NumberText.Classify(grid[row, column.Column]) == NumberKind.Error)
                    throw new ReadException(
                        $"{Words.Quote(grid[row, column.Column])} is a spreadsheet error. Correct it, or leave the cell empty.",
                        grid.At(row, column.Column)
                    );
                if (cells.Read(row, column, out _) is var value && double.IsNaN(value))
                    continue;
                var period = periods[layout.Stamps.Stamps[layout.Stamps.OfRow[i]].With(column.Stamp)];
                entries.Add(
                    new(
                        [.. layout.Keys.Select(key => key.Labels[key.Codes[i]]), .. column.Labels],
                        period,
                        value,
                        grid.At(row, column.Column)
                    )
                );
            }
        }

        return ([.. layout.Keys.Select(key => key.Name), .. layout.HeaderKeys], entries);
    }

    private static Actuals ToActuals(LineTable table, SeriesKind kind) =>
        new(table.Columns, table.First, table.Lines.ConvertAll(line => new ActualsRow(line.Labels, line.Values)))
        {
            Kind = kind,
            Calendar = table.Calendar,
        };

    /// <summary>Numbers cannot tell a balance from a flow, so the words around them decide.</summary>
    private static SeriesKind GuessKind(Layout layout, string fileName)
    {
        if (layout.IsTransactions)
            return Lexicon.SuggestsBalance(layout.ValueName ?? "") ? SeriesKind.Balance : SeriesKind.Flow;
        var totals = layout
            .Keys.Where(key => key.Count < 500)
            .SelectMany(key => key.Labels)
            .Where(label => label.StartsWith("total assets", StringComparison.OrdinalIgnoreCase));
        var names = layout
            .Titles.Concat(totals)
            .Append(layout.Grid.Name ?? "")
            .Append(Path.GetFileNameWithoutExtension(fileName));
        var saysFlow = layout.ValueName is { } value && Lexicon.Side(value) is 1 or 4 or 9;
        return
            Lexicon.SuggestsBalance(layout.ValueName ?? "")
            || (!saysFlow && names.Any(name => Lexicon.SuggestsBalance(name) && Lexicon.Side(name) is not (1 or 4)))
            ? SeriesKind.Balance
            : SeriesKind.Flow;
    }
}
