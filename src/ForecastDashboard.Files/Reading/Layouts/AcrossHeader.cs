using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Finds the rows of years, measures or scenarios that touch a row of periods.</summary>
internal sealed class AcrossHeader(Grid grid, PeriodHeader periods, int top)
{
    private const int MaxRowsAway = 3;

    public List<int> Rows() => [.. RowsAbove(), periods.Row, .. RowsBelow()];

    /// <summary>
    /// Q or M, for a row that numbers quarters or months round and round: 1, 2, 3, 4, 1, 2. Null for any other.
    /// </summary>
    public static string? PartMarker(Grid grid, int row, int firstColumn)
    {
        var numeric = grid.FilledColumns(row, firstColumn).Where(column => grid.IsNumber(row, column));
        var numbers = numeric.Select(column => NumberText.SizeOf(grid[row, column])).ToList();
        var max = numbers.DefaultIfEmpty().Max();
        if (numbers.Count <= 3 || numbers.Zip(numbers.Skip(1)).Any(pair => pair.Second != (pair.First % max) + 1))
            return null;
        return max switch
        {
            4 => "Q",
            12 => "M",
            13 => "P",
            _ => null,
        };
    }

    private List<int> Filled(int row) => [.. grid.FilledColumns(row, periods.FirstColumn)];

    private bool IsWords(int row) => Filled(row).TrueForAll(column => grid.IsWords(row, column));

    private bool IsYears(int row)
    {
        bool IsYear(int column) => grid.StampAt(row, column) is { IsYear: true };
        var filled = Filled(row);
        return !periods.HasYears
            && filled.Exists(IsYear)
            && filled.TrueForAll(column => IsYear(column) || grid.IsWords(row, column));
    }

    private List<int> RowsAbove()
    {
        var row = periods.Row - 1;
        if (row - 1 >= top && Filled(row).Count == 0 && GivesLastDays(row - 1))
            return [row - 1];

        var rows = new List<int>();
        for (; row >= Math.Max(top, periods.Row - MaxRowsAway) && (GivesLabels(row) || IsYears(row)); row--)
            rows.Insert(0, row);
        return rows;
    }

    /// <summary>
    /// A row such as "Three Months Ended March 31,", which a filing parts from its years by a blank row.
    /// </summary>
    private bool GivesLastDays(int row) =>
        Filled(row) is [var first, _, ..]
        && grid[row, first].Contains(" end", StringComparison.OrdinalIgnoreCase)
        && PeriodHeader.Read(grid[row, first]).Stamp is { Year: 0, Day: > 0 };

    /// <summary>A single text over the first period is a title, unless it says what the periods cover.</summary>
    private bool GivesLabels(int row)
    {
        var filled = Filled(row);
        if (filled.Count == 0 || filled[0] != periods.FirstColumn || periods.FirstColumn == 0 || !IsWords(row))
            return false;
        var first = grid.Label(row, filled[0]);
        return filled.Count > 1 || Lexicon.IsYearToDate(first) || Lexicon.PeriodLength(first) is not null;
    }

    private IEnumerable<int> RowsBelow()
    {
        for (var row = periods.Row + 1; row <= Math.Min(grid.Rows - 1, periods.Row + MaxRowsAway); row++)
        {
            if (grid.Width(row) == 0 && !periods.HasYears)
                continue;
            if (Filled(row).Count == 0 || !(IsWords(row) || IsYears(row) || CountsParts(row)))
                yield break;
            yield return row;
        }
    }

    /// <summary>
    /// Whether a row under the years numbers their quarters or months, and is not a line whose values are 1, 2, 3, 4.
    /// </summary>
    private bool CountsParts(int row)
    {
        var first = periods.FirstColumn;
        if (grid.StampAt(periods.Row, first)?.Grain != Frequency.Year || PartMarker(grid, row, first) is null)
            return false;
        bool IsLineLabel(int column) =>
            !grid.IsEmpty(row, column)
            && !grid.IsEmpty(periods.Row, column)
            && !CalendarWords.IsPeriodHeading(grid.Label(periods.Row, column));
        var hasLabel = Enumerable.Range(0, first).Any(IsLineLabel);
        var yearsSpanColumns =
            grid.IsEmpty(periods.Row, first + 1) || grid.Width(periods.Row) - first > periods.Count + 1;
        return !hasLabel && yearsSpanColumns && !grid[row, first].ContainsAnyExceptInRange('0', '9');
    }
}
