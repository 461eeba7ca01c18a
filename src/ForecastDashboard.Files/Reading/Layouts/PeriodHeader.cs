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

    /// <summary>The first row of two or more periods with numbers under them; or else the first with just one.</summary>
    public static PeriodHeader? Find(Grid grid, int top)
    {
        var found = Enumerable
            .Range(top, grid.Rows - top)
            .Where(row => grid.Width(row) > 0)
            .Take(RowsSearched)
            .Select(row => Examine(grid, row))
            .OfType<PeriodHeader>();
        PeriodHeader? single = null;
        foreach (var header in found)
        {
            if (header.Count > 1 && header.FillsRowBelow(grid))
                return header;
            if (header is { HasYears: true, IsTagged: false, FirstColumn: > 0 } && (header.IsText || header.Row == top))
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
        var cells = Enumerable
            .Range(0, grid.Width(row))
            .Where(column => !grid.IsEmpty(row, column))
            .Select(column =>
                (
                    Column: column,
                    IsNumber: NumberText.Classify(grid[row, column]).IsNumber(),
                    Read: Read(grid[row, column])
                )
            )
            .ToList();
        var stamped = cells.FindAll(cell => cell.Read.Stamp is not null && HasNumbersUnder(grid, row, cell.Column));
        if (
            stamped.Count > 1
            && stamped[0].Column == 0
            && (stamped[0].Read.Words != "" || stamped[0].Read.Stamp!.Value.Grain != stamped[1].Read.Stamp!.Value.Grain)
        )
            stamped.RemoveAt(0);
        if (stamped.Count == 0)
            return null;

        var right = cells.FindAll(cell => cell.Column >= stamped[0].Column);
        var stamps = stamped.ConvertAll(cell => cell.Read.Stamp!.Value);
        var numbers = stamped.Where(cell => cell.IsNumber).Select(cell => cell.Read.Stamp!.Value).ToList();
        if (
            stamped.Count * 3 < right.Count
            || right.Count(cell => cell.IsNumber && cell.Read.Stamp is null) * 4 > stamped.Count
        )
            return null;
        if (
            numbers.Count * 2 > stamps.Count
            && numbers.Distinct().Count() > 1
            && !PeriodColumns.IsRegular(numbers)
            && !numbers.TrueForAll(IsPackedQuarter)
        )
            return null;

        var tagged = stamped.Count(cell => cell.Read.Words != "") * 2 > stamped.Count;
        var textual =
            numbers.Count * 2 <= stamps.Count
            && (!tagged || stamps.Exists(stamp => stamp.Year > 0 && stamp.Grain > Engine.Frequency.Year));
        return new(
            row,
            stamped[0].Column,
            stamps.Distinct().Count(),
            textual,
            tagged,
            stamps.Exists(stamp => stamp.Year > 0)
        );
    }

    private static bool IsPackedQuarter(Stamp stamp) => stamp is { Year: 1954 or 1955, Day: > 0 };

    /// <summary>A line such as "From, 2020-01, To, 2024-12" has the real header under it, with text where it has periods.</summary>
    private bool FillsRowBelow(Grid grid) =>
        Count > 2
        || !Enumerable
            .Range(Row + 1, Math.Min(3, grid.Rows - Row - 1))
            .Any(row => Examine(grid, row) is { Count: > 2, HasYears: true });

    /// <summary>Looks in the next column too, since a heading may be merged over a currency sign and its number.</summary>
    private static bool HasNumbersUnder(Grid grid, int row, int column)
    {
        int numbers = 0,
            texts = 0;
        for (var below = row + 1; below < Math.Min(grid.Rows, row + 30) && numbers + texts < 12; below++)
        {
            var kind = NumberText.Classify(
                grid[
                    below,
                    grid[below, column] is [_] and not [>= '0' and <= '9'] && grid.IsEmpty(row, column + 1)
                        ? column + 1
                        : column
                ]
            );
            if (kind >= NumberKind.Placeholder)
                numbers++;
            else if (
                kind == NumberKind.None
                && (
                    below > row + 3
                    || numbers > 0
                    || Read(grid[below, column]).Stamp?.Grain == Read(grid[row, column]).Stamp?.Grain
                )
            )
                texts++;
        }

        return numbers >= texts;
    }
}
