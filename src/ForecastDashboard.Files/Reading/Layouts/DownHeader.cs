using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Finds the header of a table whose periods run down.</summary>
/// <param name="grid">The cells.</param>
/// <param name="periodColumn">The first column of periods.</param>
/// <param name="numeric">The columns of numbers.</param>
/// <param name="context">The choices.</param>
internal sealed class DownHeader(Grid grid, int periodColumn, List<int> numeric, ReadContext context)
{
    private const int MaxHeaderRows = 12;
    private const int MaxMetadataRows = 30;

    /// <summary>The row of units among the rows of metadata.</summary>
    public int? UnitRow { get; private set; }

    /// <summary>
    /// The nearest row of headings above the data, and the rows over it that head the columns of numbers too.
    /// </summary>
    public List<int> RowsAbove(int start)
    {
        var last = start - 1;
        while (last >= context.TopRow && (!HeadsNumbers(last) || IsRule(last)))
            last--;
        if (last < context.TopRow)
            return [];
        var isGiven = context.Options.HeaderRow is not null;
        if (!isGiven && TitlesOverMetadata(last) is { } titles)
            return titles;

        List<int> rows = [last];
        for (var row = last - 1; row >= Math.Max(context.TopRow, last - MaxHeaderRows) && HeadsNumbers(row); row--)
        {
            if (!isGiven && !BelongsAbove(row, rows))
                break;
            rows.Insert(0, row);
        }

        return rows;
    }

    private bool HeadsNumbers(int row) =>
        numeric is [] or [0] ? grid.Width(row) > 1 : numeric.Exists(column => column > 0 && !grid.IsEmpty(row, column));

    /// <summary>A line of dashes, as a database prints under its headings.</summary>
    private bool IsRule(int row) =>
        grid.FilledColumns(row).All(column => !grid[row, column].ContainsAnyExcept("-=_: "));

    private int CountFilled(int row) => grid.FilledColumns(row).Count();

    private bool NamesPeriods(int row) => CalendarWords.IsPeriodHeading(grid.Label(row, periodColumn));

    private int CountToldApart(IEnumerable<int> rows) =>
        numeric.DistinctBy(column => Labels.Key(rows.Select(row => grid.Label(row, column)))).Count();

    private bool BelongsAbove(int row, List<int> header)
    {
        var isNeeded = CountToldApart(header) < numeric.Count;
        var namesThePeriods = NamesPeriods(row) && CountFilled(row) > 2 && !NamesPeriods(header[0]);
        var isOverNumbersOnly = grid.IsEmpty(row, periodColumn) && grid.IsEmpty(row, 0) && numeric.Count > 1;
        var isMerged =
            !grid.IsEmpty(row, periodColumn) && grid.Id(row, periodColumn) == grid.Id(header[^1], periodColumn);
        var isFuller =
            CountFilled(row) > CountFilled(header[0])
            && !grid.FilledColumns(row).Any(column => grid.IsNumber(row, column));
        return isNeeded || namesThePeriods || isOverNumbersOnly || isMerged || isFuller;
    }

    /// <summary>
    /// Statistics offices put rows such as Units, Source and Series ID between the series' titles and their values. The
    /// header is the row of titles, with any row that gives the series different units or versions.
    /// </summary>
    private List<int>? TitlesOverMetadata(int last)
    {
        var rows = new List<int>();
        for (var row = last; row >= Math.Max(context.TopRow, last - MaxMetadataRows); row--)
        {
            if (grid.Width(row) == 0)
                continue;
            if (numeric.TrueForAll(column => grid.IsEmpty(row, column)))
                break;
            rows.Insert(0, row);
        }

        if (numeric.Count == 0 || rows.Count(row => Lexicon.IsMetadata(grid.Label(row, periodColumn))) < 2)
            return null;
        UnitRow = rows.Cast<int?>()
            .FirstOrDefault(row => Labels.Plain(grid.Label(row!.Value, periodColumn)) is "unit" or "units");
        var full = rows.FindAll(row => numeric.TrueForAll(column => !grid.IsEmpty(row, column)));
        var measures = full.FindAll(row =>
            Lexicon.IsMeasureMetadata(grid.Label(row, periodColumn)) && CountToldApart([row]) > 1
        );
        if (context.IsFirstEdition)
            measures.Clear();

        var titles = full.Except(measures).Where(row => CountToldApart([row, .. measures]) == numeric.Count).ToList();
        bool IsCodes(int row) => numeric.TrueForAll(column => Labels.IsCode(grid.Label(row, column)));
        return titles.Count == 0 ? null : [.. measures.Append(titles.MinBy(IsCodes)).Order()];
    }
}
