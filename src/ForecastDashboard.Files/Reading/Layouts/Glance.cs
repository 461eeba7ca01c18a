using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>A quick look at the top of a sheet, for choosing among sheets without reading each.</summary>
internal static class Glance
{
    /// <summary>How many rows from the header on are looked at.</summary>
    public const int Rows = 400;

    /// <summary>
    /// About how many periods a sheet's table has; 0 where it has none, or lacks the columns asked for.
    /// </summary>
    public static int CountPeriods(Grid grid, ReadOptions options)
    {
        var top = (options.HeaderRow ?? 1) - 1;
        if (top >= grid.Rows || !Mentions(grid, top, options.Period) || !Mentions(grid, top, options.Value))
            return 0;

        var down = PeriodColumns.Choose(PeriodColumns.Candidates(grid, top));
        var across = PeriodHeader.Find(grid, top);
        if (across is null || !LayoutFinder.PrefersAcross(across, down, options))
            return down.Count == 0 ? 0 : CountDown(grid, down);
        var parts = across.Row + 1 < grid.Rows ? PeriodHeader.Examine(grid, across.Row + 1) : null;
        return Math.Max(across.Count, parts?.Count ?? 0);
    }

    private static bool Mentions(Grid grid, int top, string? name)
    {
        if (name is null)
            return true;
        var firstName = name.Split(['+', ','])[0].Split(" less ")[0].Trim();
        var labels = grid.FilledRows(top).SelectMany(row => grid.LabelsIn(row));
        return labels.Any(label => label.Contains(firstName, StringComparison.OrdinalIgnoreCase));
    }

    private static int CountDown(Grid grid, List<PeriodColumn> down)
    {
        var periodColumns = down.ConvertAll(period => period.Column);
        bool HasValue(int row) =>
            grid.FilledColumns(row).Except(periodColumns).Any(column => grid.IsNumber(row, column));
        var rows = grid.FilledRows(down[0].Start).Where(HasValue).ToList();
        var count = rows.DistinctBy(row => Labels.Key(periodColumns.Select(column => grid.Label(row, column)))).Count();

        // A long table may go on below the rows in sight, and all of those may be of its first period.
        var isNamed = down.Exists(column => column.IsNamed);
        if (isNamed && rows.Count * 2 > Rows)
            return Rows;
        var stamps = rows.Select(row => grid.StampAt(row, down[0].Column)).OfType<Stamp>();
        return isNamed || PeriodColumns.AreRegular(stamps) ? count : Math.Min(1, count);
    }
}
