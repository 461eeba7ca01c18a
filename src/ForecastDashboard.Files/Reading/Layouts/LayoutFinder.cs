using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Decides whether a table's periods run down or across.</summary>
internal static class LayoutFinder
{
    private const int RowsSearched = 50;
    private const int MaxHeadings = 200;
    private const string Examples = "such as 2024-03, Mar-24, 2024-Q1 or 2024-03-17";

    public static Layout Find(Grid grid, ReadContext context)
    {
        var options = context.Options;
        var top = context.TopRow;
        RequireRows(grid, top);

        var candidates = PeriodColumns.Candidates(grid, top);
        var down = options.Period is { } wanted
            ? PeriodColumns.Named(grid, candidates, wanted, top)
            : PeriodColumns.Choose(candidates);
        var across = options.Layout is null or TableLayout.Across ? PeriodHeader.Find(grid, top) : null;
        if (across is not null && (options.Layout == TableLayout.Across || PrefersAcross(across, down, options)))
            return AcrossLayout.Build(grid, across, down, context);
        if (down.Count > 0 && options.Layout != TableLayout.Across)
            return DownLayout.Build(grid, down, candidates, context);

        // A budget may have one column of values, headed "Budget 2025". In actuals that would be too weak a sign.
        if (context.IsLiteral && PeriodHeader.Examine(grid, top) is { HasYears: true, FirstColumn: > 0 } only)
            return AcrossLayout.Build(grid, only, down, context);
        throw NoPeriods(grid, top, options.Layout == TableLayout.Across);
    }

    /// <summary>The text of the row given, or else of the first of the widest rows near the top.</summary>
    public static IReadOnlyList<string> LikelyHeadings(Grid grid, int? headerRow)
    {
        if (grid.Rows == 0)
            return [];
        var row = headerRow - 1 ?? Enumerable.Range(0, Math.Min(RowsSearched, grid.Rows)).MaxBy(grid.Width);
        return row >= 0 && row < grid.Rows ? [.. grid.LabelsIn(row, MaxHeadings).Distinct()] : [];
    }

    /// <summary>Chooses between a row of periods and columns of them, where a table has both.</summary>
    public static bool PrefersAcross(PeriodHeader across, List<PeriodColumn> down, ReadOptions options)
    {
        if (down.Count == 0)
            return true;

        // A row of periods below the start of a column of them is more likely a row of data.
        var isColumnNamed = options.Period is not null;
        if (across.Row > down.Min(column => column.Start))
            return !isColumnNamed && !down.Exists(column => column.IsNamed) && across.Count > 2;

        // Headings such as M1, M2 and M3 beside a column of dates are the names of series.
        if (!across.HasYears && !isColumnNamed && down is [{ Typical.Year: > 0, IsClear: true } dates])
            return dates.Typical.IsYear && across.Count > 3;

        // The years are on one side, and their parts on the other.
        if (!across.HasYears || down.TrueForAll(column => column.Typical.Year == 0))
            return true;
        if (isColumnNamed)
            return false;
        var isClearlyAcross = across.Count > 2 && (across.IsText || (down[0].Column > 0 && !across.IsTagged));
        return isClearlyAcross || !down.Exists(column => column.IsClear);
    }

    private static void RequireRows(Grid grid, int top)
    {
        if (grid is { Columns: 0, Name: null })
            throw new ReadException("The file is empty. Give a file with a row of headings and rows of actuals.");
        if (grid.Columns == 0)
            throw new ReadException($"The sheet {Words.Quote(grid.Name)} is empty.");
        if (top >= grid.Rows)
            throw new ReadException(
                $"The header row is set to {Words.Number(top + 1)}, and there are only {Words.Count(grid.Rows, "row")}."
            );
    }

    private static ReadException NoPeriods(Grid grid, int top, bool isAcross)
    {
        var rows = grid.FilledRows(top).Take(RowsSearched).ToList();
        if (rows.Count < 2)
            return new(
                "there is only one row. Give a row of headings, and rows of actuals under it.",
                grid.At(rows.FirstOrDefault(top), 0)
            );

        var header = rows.MaxBy(grid.Width);
        if (isAcross)
            return new(
                $"no row of periods was found. Head each column of values with a period, {Examples}.",
                grid.At(header, 0)
            );

        var named = grid.FilledColumns(header)
            .FirstOrDefault(column => CalendarWords.IsPeriodHeading(grid.Label(header, column)), -1);
        var first = rows.Find(row => row > header);
        if (named >= 0 && first > 0 && grid.StampAt(first, named) is null)
            return new(
                $"{Words.Quote(grid[first, named])} is not a period. "
                    + $"The column {Words.Quote(grid[header, named])} needs periods {Examples}.",
                grid.At(first, named)
            );
        return new(
            $"no period column or row was found among {Words.List(grid.LabelsIn(header), 8)}. "
                + $"Add a column of periods, {Examples}.",
            grid.At(header, 0)
        );
    }
}
