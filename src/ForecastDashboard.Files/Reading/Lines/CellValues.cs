using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>Reads the value cells of a table, all with one decimal mark.</summary>
internal sealed class CellValues
{
    private readonly Grid _grid;
    private readonly FindingList _findings;

    public CellValues(Layout layout, ReadContext context)
    {
        (_grid, _findings) = (layout.Grid, context.Findings);
        List<int> read =
        [
            .. layout.Values.Select(value => value.Column),
            .. layout.Values.Select(value => value.Credit).OfType<int>(),
        ];
        Mark = context.Options.DecimalMark
            ?? DecimalGuess.Of(_grid, layout.Rows.SelectMany(row => read.Select(column => (row, column))), _findings);

        var columns = read.ToHashSet();
        foreach (
            var (row, column) in _grid
                .Markup.Uncalculated.Where(cell =>
                    columns.Contains(cell.Column) && cell.Row > layout.HeaderRows.LastOrDefault()
                )
                .Order()
                .DistinctBy(cell => cell.Row)
        )
            _findings.Warn(
                FindingKind.Gap,
                _grid.At(row, column),
                "this formula was saved without its result, and counts as absent. To have its value, open the workbook in a spreadsheet program and save it again."
            );
    }

    /// <summary>Null where no value depends on it.</summary>
    public DecimalMark? Mark { get; }

    /// <summary>Whether any cell read so far says that its value is unknown, as n/a does and a dash does not.</summary>
    public bool SawUnknown { get; private set; }

    /// <summary>The cell's number, or NaN where it is empty or holds a placeholder.</summary>
    public double Read(int row, ValueColumn column, out bool isPercent)
    {
        var value = Read(row, column.Column, out isPercent);
        return column.Credit is { } credits && Read(row, credits, out _) is var credit and not double.NaN
            ? Rounding.Difference(double.IsNaN(value) ? 0 : value, credit)
            : value;
    }

    private double Read(int row, int column, out bool isPercent)
    {
        var stored = _grid.Kind(row, column);
        var text = _grid[row, column];
        var kind = NumberText.Parse(
            text,
            stored == CellKind.Text ? Mark ?? DecimalMark.Point : DecimalMark.Point,
            out var value
        );
        isPercent = stored == CellKind.Percent || kind == NumberKind.Percent;
        SawUnknown |= kind is NumberKind.Placeholder or NumberKind.Error && !text.ContainsAny('-', '–', '—');
        if (kind == NumberKind.Error)
            _findings.Warn(
                FindingKind.Gap,
                _grid.At(row, column),
                $"{Words.Quote(text)} is a spreadsheet error, and counts as absent."
            );
        if (Math.Abs(value) > 1e100)
            throw new ReadException(
                $"{Words.QuoteAmount(text, value)} is too large to forecast. Correct it, or use a larger unit.",
                _grid.At(row, column)
            );
        if (kind != NumberKind.None)
            return value;

        var (mark, otherMark) = Mark == DecimalMark.Comma ? ("comma", DecimalMark.Point) : ("point", DecimalMark.Comma);
        if (NumberText.Parse(text, otherMark, out var other).IsNumber())
            throw new ReadException(
                $"{Words.QuoteAmount(text, other)} is not a number with a decimal {mark}, as the others are. Write them all one way.",
                _grid.At(row, column)
            );
        throw new ReadException(
            $"{Words.Quote(text)} is not a number. Correct it, or leave the cell empty.",
            _grid.At(row, column)
        );
    }
}
