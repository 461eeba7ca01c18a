using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>A row of periods across the top of a table.</summary>
/// <param name="Row">Where it is.</param>
/// <param name="FirstColumn">The first column with a period.</param>
/// <param name="Count">How many different periods it states.</param>
/// <param name="IsText">Whether they are unmistakably periods, and not numbers or labels that could be.</param>
/// <param name="IsTagged">Whether they come with other words, as in "Sales 2024".</param>
/// <param name="HasYears">Whether they state their years.</param>
internal sealed record PeriodHeader(int Row, int FirstColumn, int Count, bool IsText, bool IsTagged, bool HasYears)
{
    private const int RowsSearched = 100;
    private const int MaxHeaderRowsBelow = 3;
    private const int RowsSampledBelow = 30;
    private const int CellsSampledBelow = 12;

    /// <summary>
    /// The first row of two or more periods with numbers under them; or else the first with just one.
    /// </summary>
    public static PeriodHeader? Find(Grid grid, int top)
    {
        PeriodHeader? single = null;
        foreach (var row in grid.FilledRows(top).Take(RowsSearched))
        {
            if (Examine(grid, row) is not { } header)
                continue;
            if (header.Count > 1 && !header.IsAboveTheRealHeader(grid))
                return header;
            if (header is { HasYears: true, IsTagged: false, FirstColumn: > 0 } && (header.IsText || row == top))
                single ??= header;
        }

        return single;
    }

    /// <summary>The stamp in a heading under any order of day and month, and the heading's other words.</summary>
    public static (Stamp? Stamp, string Words) Read(ReadOnlySpan<char> text)
    {
        foreach (var order in Enum.GetValues<DateOrder>())
        {
            if (StampParser.Parse(text, new(order), out var rest) is { } stamp)
                return (stamp, rest);
        }

        return (null, "");
    }

    public static PeriodHeader? Examine(Grid grid, int row)
    {
        var stamped = StampedCells(grid, row);
        if (stamped.Count == 0 || IsAmongMetadata(grid, row))
            return null;

        var fromFirst = grid.FilledColumns(row, stamped[0].Column).ToList();
        var otherNumbers = fromFirst.Count(column =>
            grid.IsNumber(row, column) && Read(grid[row, column]).Stamp is null
        );
        if (stamped.Count * 3 < fromFirst.Count || otherNumbers * 4 > stamped.Count)
            return null;

        var stamps = stamped.ConvertAll(cell => cell.Stamp);
        var numeric = stamped.FindAll(cell => grid.IsNumber(row, cell.Column)).ConvertAll(cell => cell.Stamp);
        var isMostlyNumbers = numeric.Count * 2 > stamps.Count;
        if (isMostlyNumbers && AreAmounts(numeric))
            return null;

        var isTagged = stamped.Count(cell => cell.Words != "") * 2 > stamped.Count;
        var isText = !isMostlyNumbers && (!isTagged || stamps.Exists(stamp => stamp.IsPartOfYear));
        var hasYears = stamps.Exists(stamp => stamp.Year > 0);
        return new(row, stamped[0].Column, stamps.Distinct().Count(), isText, isTagged, hasYears);
    }

    /// <summary>Rows such as Series Start and Series End hold dates that describe the series under them.</summary>
    public static bool IsAmongMetadata(Grid grid, int row)
    {
        bool IsMetadata(int other) => other >= 0 && other < grid.Rows && Lexicon.IsMetadata(grid.Label(other, 0));
        return IsMetadata(row) && IsMetadata(row + 1) && (IsMetadata(row - 1) || IsMetadata(row + 2));
    }

    private static List<Heading> StampedCells(Grid grid, int row)
    {
        var stamped = new List<Heading>();
        foreach (var column in grid.FilledColumns(row))
        {
            if (Read(grid[row, column]) is ({ } stamp, var words) && HasNumbersUnder(grid, row, column))
                stamped.Add(new(column, stamp, words));
        }

        // A corner cell such as "Budget 2024" is a title, unless the other headings are like it.
        if (stamped is [{ Column: 0 } corner, var next, ..])
        {
            var hasOwnWords = corner.Words != "" && stamped.Count(cell => cell.Words == corner.Words) == 1;
            if (hasOwnWords || corner.Stamp.Grain != next.Stamp.Grain)
                stamped.RemoveAt(0);
        }

        return stamped;
    }

    /// <summary>Quarters written like 20241 are at first taken for day numbers in 1954 and 1955.</summary>
    private static bool AreAmounts(List<Stamp> numbers) =>
        numbers.Distinct().Count() > 1
        && !PeriodColumns.AreRegular(numbers)
        && !numbers.TrueForAll(stamp => stamp is { Year: 1954 or 1955, Day: > 0 });

    private static bool HasNumbersUnder(Grid grid, int row, int column)
    {
        var grain = Read(grid[row, column]).Stamp?.Grain;
        var numbers = 0;
        var texts = 0;
        var end = Math.Min(grid.Rows, row + RowsSampledBelow);
        for (var below = row + 1; below < end && numbers + texts < CellsSampledBelow; below++)
        {
            // A heading may be merged over a currency sign and its number.
            var isSign = grid[below, column] is [not (>= '0' and <= '9')] && grid.IsEmpty(row, column + 1);
            var kind = grid.Classify(below, isSign ? column + 1 : column);
            if (kind.IsValue())
                numbers++;
            if (kind != NumberKind.None)
                continue;

            var mayBeHeader = below <= row + MaxHeaderRowsBelow && numbers == 0;
            if (!mayBeHeader || Read(grid[below, column]).Stamp?.Grain == grain)
                texts++;
        }

        return numbers >= texts;
    }

    /// <summary>A line such as "From, 2020-01, To, 2024-12" has the real header under it.</summary>
    private bool IsAboveTheRealHeader(Grid grid)
    {
        var below = Enumerable.Range(Row + 1, Math.Min(MaxHeaderRowsBelow, grid.Rows - Row - 1));
        return Count <= 2 && below.Any(row => Examine(grid, row) is { Count: > 2, HasYears: true });
    }

    private sealed record Heading(int Column, Stamp Stamp, string Words);
}
