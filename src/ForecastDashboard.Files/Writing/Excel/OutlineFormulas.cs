using System.Globalization;
using System.Text;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>The formulas that sum an outline's rows, and the results that a spreadsheet will find for them.</summary>
/// <param name="outline">The rows.</param>
/// <param name="values">Series by periods.</param>
/// <param name="firstRow">The sheet's number for the outline's first row.</param>
/// <param name="firstColumn">The column of the first period, counted from 0.</param>
internal sealed class OutlineFormulas(OutlineRows outline, Matrix values, int firstRow, int firstColumn)
{
    /// <summary>The longest term, "+SUM(Forecast!XFD1048576:XFD1048576)", has 36 characters.</summary>
    public const int MaxTerms = SpreadsheetXml.MaxFormulaLength / 36;

    private const double RelativeTolerance = 1e-9;
    private const double MinMagnitude = 1e-3;

    /// <summary>The signed sum of these rows, with an empty cell counted as 0.</summary>
    public double ResultOf(IReadOnlyList<RowRange> ranges, int period) => Sum(ranges, period).Value;

    /// <summary>Whether these rows sum to a total, but for rounding.</summary>
    public bool SumTo(IReadOnlyList<RowRange> ranges, int period, double total)
    {
        var (sum, magnitude) = Sum(ranges, period);
        return Math.Abs(sum - total) <= RelativeTolerance * Math.Max(magnitude, MinMagnitude);
    }

    public string ColumnOf(int period) => SpreadsheetXml.ColumnName(firstColumn + period);

    /// <summary>Such as "C7-SUM(C9:C12)". A formula for another sheet takes a prefix such as "Forecast!".</summary>
    public string TextOf(IReadOnlyList<RowRange> ranges, int period, string sheetPrefix = "")
    {
        var text = new StringBuilder();
        var column = ColumnOf(period);
        foreach (var (first, last, sign) in ranges)
        {
            if (sign < 0)
                text.Append('-');
            else if (text.Length > 0)
                text.Append('+');

            var top = firstRow + first;
            var bottom = firstRow + last;
            if (top == bottom)
                text.Append(CultureInfo.InvariantCulture, $"{sheetPrefix}{column}{top}");
            else
                text.Append(CultureInfo.InvariantCulture, $"SUM({sheetPrefix}{column}{top}:{column}{bottom})");
        }

        return text.ToString();
    }

    private (double Value, double Magnitude) Sum(IReadOnlyList<RowRange> ranges, int period)
    {
        var sum = 0.0;
        var magnitude = 0.0;
        foreach (var range in ranges)
        {
            for (var row = range.First; row <= range.Last; row++)
            {
                var value = values[outline.Rows[row].Series.Index, period];
                if (double.IsNaN(value))
                    continue;
                sum += range.Sign * value;
                magnitude += Math.Abs(value);
            }
        }

        return (sum, magnitude);
    }
}
