using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Decides whether a table's periods run down or across.</summary>
internal static class LayoutFinder
{
    public static Layout Find(Grid grid, ReadContext context)
    {
        var options = context.Options;
        var top = (options.HeaderRow ?? 1) - 1;
        if (grid.Columns == 0)
            throw new ReadException(
                grid.Name is null
                    ? "The file is empty. Give a file with a row of headings and rows of actuals."
                    : $"The sheet {Words.Quote(grid.Name)} is empty."
            );
        if (top >= grid.Rows)
            throw new ReadException(
                $"The header row is set to {Words.Number(top + 1)}, and there are only {Words.Count(grid.Rows, "row")}."
            );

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

    /// <summary>About how many periods a sheet's table has, at a glance; 0 where it has none, or lacks the columns asked for.</summary>
    public static int CountPeriods(Grid grid, ReadOptions options)
    {
        var top = (options.HeaderRow ?? 1) - 1;
        if (top >= grid.Rows)
            return 0;
        var down = PeriodColumns.Choose(PeriodColumns.Candidates(grid, top));
        var across = PeriodHeader.Find(grid, top);
        bool Mentions(string? name) =>
            name is null
            || Enumerable
                .Range(top, Math.Min(100, grid.Rows - top))
                .Any(row =>
                    Enumerable
                        .Range(0, grid.Width(row))
                        .Any(column =>
                            grid[row, column]
                                .Contains(name.Split('+', ',')[0].Trim(), StringComparison.OrdinalIgnoreCase)
                        )
                );
        if (!Mentions(options.Period) || !Mentions(options.Value))
            return 0;
        if (across is not null && PrefersAcross(across, down, options))
            return Math.Max(
                across.Count,
                across.Row + 1 < grid.Rows && PeriodHeader.Examine(grid, across.Row + 1) is { } parts ? parts.Count : 0
            );

        var rows = Enumerable
            .Range(0, down.Count == 0 ? 0 : grid.Rows)
            .Where(row =>
                row >= down[0].Start
                && Enumerable
                    .Range(0, grid.Width(row))
                    .Any(column =>
                        !down.Exists(period => period.Column == column)
                        && NumberText.Classify(grid[row, column]).IsNumber()
                    )
            );
        var isRegular =
            down.Exists(column => column.IsNamed)
            || PeriodColumns.IsRegular([
                .. rows.Take(300).Select(row => StampParser.Any(grid[row, down[0].Column])).OfType<Stamp>(),
            ]);
        return Math.Min(
            isRegular ? 100 : 1,
            rows.Select(row => string.Join(' ', down.Select(column => grid[row, column.Column].ToString())))
                .Distinct()
                .Take(100)
                .Count()
        );
    }

    /// <summary>The text of the row given, or else of the first of the widest rows near the top.</summary>
    public static IReadOnlyList<string> LikelyHeadings(Grid grid, int? headerRow)
    {
        var row =
            headerRow - 1
            ?? Enumerable
                .Range(0, Math.Min(50, grid.Rows))
                .DefaultIfEmpty()
                .MaxBy(at => at < grid.Rows ? grid.Width(at) : 0);
        return row < 0 || row >= grid.Rows
            ? []
            :
            [
                .. Enumerable
                    .Range(0, Math.Min(200, grid.Width(row)))
                    .Select(column => Labels.Tidy(grid[row, column]))
                    .Where(text => text != "")
                    .Distinct(),
            ];
    }

    private static bool PrefersAcross(PeriodHeader across, List<PeriodColumn> down, ReadOptions options)
    {
        if (down.Count == 0)
            return true;
        if (across.Row > down.Min(column => column.Start))
            return !down.Exists(column => column.IsNamed) && across.Count > 2 && options.Period is null;
        if (
            !across.HasYears
            && options.Period is null
            && down is [{ Typical.Year: > 0 } dates]
            && (dates.IsNamed || dates.IsText)
        )
            return dates.Typical.Grain == Engine.Frequency.Year && across.Count > 3;
        if (!across.HasYears || down.TrueForAll(column => column.Typical.Year == 0))
            return true;
        if (options.Period is not null)
            return false;
        var clearlyDown = down.Exists(column => column.IsText || column.IsNamed);
        return !clearlyDown || (across.Count > 2 && (across.IsText || (down[0].Column > 0 && !across.IsTagged)));
    }

    private static ReadException NoPeriods(Grid grid, int top, bool across)
    {
        var rows = Enumerable.Range(top, grid.Rows - top).Where(row => grid.Width(row) > 0).Take(50).ToList();
        if (rows.Count < 2)
            return new(
                "there is only one row. Give a row of headings, and rows of actuals under it.",
                grid.At(rows.FirstOrDefault(top), 0)
            );

        var header = rows.MaxBy(grid.Width);
        var headings = Enumerable
            .Range(0, grid.Width(header))
            .Select(column => Labels.Tidy(grid[header, column]))
            .ToList();
        var (named, first) = (headings.FindIndex(PeriodColumns.IsPeriodHeading), rows.Find(row => row > header));
        const string Examples = "such as 2024-03, Mar-24, 2024-Q1 or 2024-03-17";
        if (across)
            return new(
                $"no row of periods was found. Head each column of values with a period, {Examples}.",
                grid.At(header, 0)
            );
        return named >= 0 && first > 0 && StampParser.Any(grid[first, named]) is null
            ? new(
                $"{Words.Quote(grid[first, named])} is not a period. The column {Words.Quote(headings[named])} needs periods {Examples}.",
                grid.At(first, named)
            )
            : new(
                $"no period column or row was found among {Words.List(headings.Where(heading => heading != ""), 8)}. Add a column of periods, {Examples}.",
                grid.At(header, 0)
            );
    }
}
