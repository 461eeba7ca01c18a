using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing.Packs;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>Makes the cells of one row of a statement, each with the formula that gives it.</summary>
/// <param name="line">The line.</param>
/// <param name="row">Its place in the table.</param>
/// <param name="amounts">Its scale.</param>
internal sealed class LineCells(PackLine line, int row, PackAmounts amounts)
{
    public PackLine Line => line;

    public PackAmounts Amounts => amounts;

    /// <summary>A subtotal's cell sums the cells of its parts in that column, and a margin's divides two.</summary>
    public PackCell Value(int column, Func<StatementRow, double> read)
    {
        var cell = Plain(line.Of(read));
        if (line.Ratio is var (top, bottom))
            return cell with { Formula = new([new(top, column)], Divisor: new(bottom, column)) };
        return cell.Summing(line.Terms.Select(term => new CellTerm(term.Row, column, term.Sign)));
    }

    /// <summary>
    /// A year that follows so many periods: their sum for a flow, and the last of them for a balance.
    /// </summary>
    public PackCell Year(int periods)
    {
        var cell = Value(periods + 1, own => own[StatementSpan.Year].Value);
        if (line.Ratio is not null || line.Terms.Count > 0)
            return cell;
        var counted = line.IsFlow ? Enumerable.Range(1, periods) : [periods];
        var isRate = line.Own?.Kind is RowKind.Margin or RowKind.Memo;
        return isRate ? cell : cell.Summing(counted.Select(column => new CellTerm(row, column)));
    }

    /// <summary>Between two columns of the row. It is above zero where it is favourable.</summary>
    public PackCell Variance(LineColumn actual, LineColumn compared)
    {
        var value = line.Of(actual.Read);
        var against = line.Of(compared.Read);
        var isLevel = Math.Abs(value - against) <= Rounding.Tolerance * Math.Abs(against);
        var variance = isLevel ? 0 : line.Favour * (value - against);
        var cell = line.IsShare ? amounts.Points(variance) : amounts.Variance(variance);

        // More heads or more stock is not plainly good or bad.
        if (line.Own?.Kind is RowKind.Measure or RowKind.Memo)
            cell = cell with { Tone = null, IsVariance = false };
        var (better, worse) = line.Favour > 0 ? (actual.Place, compared.Place) : (compared.Place, actual.Place);
        return cell.Summing([new(row, better), new(row, worse, -1)]);
    }

    /// <summary>A figure that is no sum of other rows, as the ends of a range are not. Null leaves it empty.</summary>
    public PackCell Plain(double? value)
    {
        if (value is not { } known)
            return PackCell.Empty;
        return line.IsShare ? amounts.Share(known) : amounts.Amount(known);
    }
}
