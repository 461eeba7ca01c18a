using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>Reads the value cells of a table, all with one decimal mark.</summary>
internal sealed class CellValues
{
    private const double MaxSize = 1e100;

    private static readonly SharedCause Errors = new("A cell holds an error", "cell");
    private static readonly SharedCause Pending = new("A cell holds a promise of a number", "cell");
    private static readonly SharedCause Uncalculated = new("A formula has no result", "cell");

    private readonly Grid _grid;
    private readonly FindingList _findings;

    public CellValues(Layout layout, ReadContext context)
    {
        _grid = layout.Grid;
        _findings = context.Findings;
        var columns = layout.NumberColumns;
        var cells = layout.Rows.SelectMany(row => columns.Select(column => (row, column)));
        Mark = context.Options.DecimalMark ?? DecimalGuess.Of(_grid, cells, _findings);

        const string NoResult =
            "this formula was saved without its result, so the value is unknown. To have it, "
            + "open the workbook in a spreadsheet program and save it again.";
        foreach (var (row, column) in _grid.Markup.Uncalculated.Where(cell => columns.Contains(cell.Column)))
            _findings.Add(Uncalculated, "", Finding.WholeTable, () =>
                new(FindingKind.Gap, NoResult, _grid.At(row, column))
            );
        if (_grid.Markup.Recalculated.Count > 0)
            _findings.Note(
                FindingKind.Assumption,
                null,
                "The workbook was saved without the results of its formulas, so they were worked out."
            );
    }

    /// <summary>Null where no value depends on it.</summary>
    public DecimalMark? Mark { get; }

    /// <summary>Whether any cell read so far says that its value is unknown, as n/a does and a dash does not.</summary>
    public bool SawUnknown { get; private set; }

    /// <summary>The cell's number, or NaN where it is empty or holds a placeholder.</summary>
    public double Read(int row, ValueColumn column, out NumberKind kind)
    {
        var value = Read(row, column.Column, out kind);
        if (column.Credit is not { } credits)
            return value;
        var credit = Read(row, credits, out var creditKind);
        if (creditKind is NumberKind.Error or NumberKind.Pending)
            kind = creditKind;
        if (kind is NumberKind.Error or NumberKind.Pending)
            return double.NaN;
        return double.IsNaN(credit) ? value : Rounding.Difference(Sums.OrZero(value), credit);
    }

    private void Report(SharedCause shared, int row, int column, string cause) =>
        _findings.Add(shared, "", Finding.WholeTable, () =>
            new(FindingKind.Gap, $"{Words.Quote(_grid[row, column])} {cause}", _grid.At(row, column))
        );

    private double Read(int row, int column, out NumberKind kind)
    {
        var stored = _grid.Kind(row, column);
        var text = _grid[row, column];
        kind = NumberText.Parse(
            text,
            stored == CellKind.Text ? Mark ?? DecimalMark.Point : DecimalMark.Point,
            out var value
        );
        if (stored == CellKind.Percent)
            kind = NumberKind.Percent;
        else if (kind == NumberKind.Placeholder)
            SawUnknown |= !text.ContainsAny('-', '–', '—');
        else if (kind == NumberKind.Error)
            Report(Errors, row, column, "is a spreadsheet error, so the value is unknown. Correct the cell.");
        else if (kind == NumberKind.Pending)
            Report(Pending, row, column, "is not a number, so the value is unknown. Fill it in when you have it.");
        else if (kind == NumberKind.Empty && _grid.Markup.Uncalculated.Contains((row, column)))
            kind = NumberKind.Error;

        if (Math.Abs(value) > MaxSize)
            throw new ReadException(
                $"{Words.QuoteAmount(text, value)} is too large to forecast. Correct it, or use a larger unit.",
                _grid.At(row, column)
            );
        if (kind != NumberKind.None)
            return value;

        var (mark, otherMark) = Mark == DecimalMark.Comma ? ("comma", DecimalMark.Point) : ("point", DecimalMark.Comma);
        if (NumberText.Parse(text, otherMark, out var other).IsNumber())
            throw new ReadException(
                $"{Words.QuoteAmount(text, other)} is not a number with a decimal {mark}, as the others are. "
                    + $"Write them all one way.",
                _grid.At(row, column)
            );
        throw new ReadException(
            $"{Words.Quote(text)} is not a number. Correct it, or leave the cell empty.",
            _grid.At(row, column)
        );
    }
}
