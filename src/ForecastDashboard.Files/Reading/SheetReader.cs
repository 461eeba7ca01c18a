using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Discovery;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading;

/// <summary>
/// The last steps from a file's stated lines to a data set: its structure, its gaps, and the check of both.
/// </summary>
internal static class SheetReader
{
    public static FileReading Read(StatedLines stated, ReadContext context) =>
        Read(stated, context, own => new StructureFinder(stated, own).Find());

    /// <summary>
    /// Reads with the structure that a search gives, or with no totals if the search fails or breaks a guarantee.
    /// </summary>
    public static FileReading Read(StatedLines stated, ReadContext context, Func<ReadContext, Found> search)
    {
        var guarantees = new Guarantees(stated.Table, context);
        var attempt = context.Afresh();
        try
        {
            var found = search(attempt);
            var reading = Finish(stated, found, attempt);
            guarantees.Check(found, reading.Hierarchy);
            context.Findings.AddAll(attempt.Findings);
            return reading with { Findings = context.Findings.ToList() };
        }
        catch (Exception fault) when (Guarantees.IsFault(fault) || IsRefusalOfOwnGuess(fault, context.Options))
        {
            var reason = fault is InputException ? $" {fault.Message}" : "";
            Phrase cause =
                $"The totals could not be worked out, so each line stands alone, as the file states it.{reason}";
            var remedy = Advice.ToSet("To have totals, write their formulas", nameof(ReadOptions.Formulas));
            context.Findings.Add(new(FindingKind.Failure, cause, null) { Remedy = remedy, Fault = fault });
            return Finish(stated, guarantees.WithoutTotals(), context);
        }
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
        Layout layout,
        ReadContext context
    )
    {
        var grid = layout.Grid;
        var cells = new CellValues(layout, context);
        ThirteenthPeriod.Resolve(layout, context);
        var stamps = Timeline.StampsOf(layout);
        var stated = FiscalMonths.Resolve(stamps, layout, context).Periods;
        var periods = stamps.Zip(stated.Select(period => PeriodMeant(period, context))).ToDictionary();
        var entries = new List<Entry>();
        foreach (var (place, row) in layout.Rows.Index())
        {
            foreach (var column in layout.Values)
            {
                var cell = grid.At(row, column.Column);
                var value = cells.Read(row, column, out var kind);
                if (kind == NumberKind.Error)
                    throw new ReadException(
                        $"{Words.Quote(grid[row, column.Column])} is a spreadsheet error. Correct it, "
                            + $"or leave the cell empty.",
                        cell
                    );
                if (kind == NumberKind.Pending && context.Plan is not null)
                    throw new ReadException(
                        $"{Words.Quote(grid[row, column.Column])} is not a number. Fill it in, "
                            + $"or leave the cell empty.",
                        cell
                    );
                if (double.IsNaN(value))
                    continue;
                string[] labels = [.. layout.Keys.Select(key => key.LabelAt(place)), .. column.Labels];
                entries.Add(new(labels, periods[layout.Stamps.At(place).With(column.Stamp)], value, cell));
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

    /// <summary>In a side file, a date names the period of the actuals that it falls in.</summary>
    private static Period PeriodMeant(Period stated, ReadContext context) =>
        stated.Frequency == Frequency.Day && context.Options.Frequency is { } frequency
            ? Period.Containing(stated.Start, frequency, context.Calendar)
            : stated;

    /// <summary>
    /// The engine refused a structure that the reader chose, as one that is too deep. The user has nothing to correct.
    /// </summary>
    private static bool IsRefusalOfOwnGuess(Exception fault, ReadOptions options) =>
        fault is InputException and not ReadException && options is { Structure: null, Formulas: null };

    private static FileReading Finish(StatedLines stated, Found found, ReadContext context)
    {
        var layout = stated.Layout;
        var parts = found.Table with { Lines = found.Table.Lines.FindAll(line => !found.Totals.ContainsKey(line)) };
        new UnfinishedPeriods(parts, stated.Timeline, layout.IsTransactions, context.Findings).Report();
        var gaps = new Gaps(parts, stated, context).Settle(isSummed: found.Structure != Structure.None);

        var roles = new CellRole[stated.Reader.LineCount];
        foreach (var line in found.Table.Lines.Concat(found.Totals.Keys).Where(line => line.Source >= 0))
            roles[line.Source] = found.Totals.ContainsKey(line) ? CellRole.Subtotal : CellRole.Value;

        var actuals = ToActuals(found.Table, stated.Kind) with { KeepOrder = found.KeepOrder };
        var hierarchy = Hierarchy.From(actuals, found.Structure);
        return new FileReading(
            actuals,
            found.Structure,
            hierarchy,
            Choices(stated, found, gaps, context),
            context.Findings.ToList()
        )
        {
            ValueName = layout.ValueName ?? found.TotalName ?? "Value",
            Units = Units.Of(layout),
            Map = new SheetMap(layout, stated.Reader, roles) { Finest = stated.Timeline.Native },
        };
    }

    private static ReadOptions Choices(StatedLines stated, Found found, GapRule gaps, ReadContext context)
    {
        var options = context.Options;
        var layout = stated.Layout;
        return options with
        {
            // Next year's workbook has a sheet more, so sheets that were joined unasked are not recorded.
            Sheet = stated.IsJoined ? options.Sheet : layout.Grid.Name,
            Value = layout.ChosenValue,
            Measure = stated.Measure ?? options.Measure,
            Frequency = layout.IsTransactions ? stated.Timeline.Frequency : options.Frequency,
            Kind = stated.Kind,
            Gaps = gaps == GapRule.Zero ? gaps : options.Gaps,
            Cumulative = stated.IsCumulative,
            DateOrder = layout.DateOrder ?? options.DateOrder,
            DecimalMark = stated.Cells.Mark,
            Mismatch = context.IsFirstEdition ? options.Mismatch : options.Mismatch ?? MismatchRule.Unallocated,
            Totals = found.KnownTotals.Count > 0 ? found.KnownTotals : null,
            Edition = options.Edition ?? ReadOptions.CurrentEdition,
        };
    }
}
