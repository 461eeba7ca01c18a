using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>
/// Lays out a table whose periods run down its rows: a long one, or one with a series in each column.
/// </summary>
internal static class DownLayout
{
    private const int CellsSampled = 200;

    public static Layout Build(
        Grid grid,
        List<PeriodColumn> periods,
        List<PeriodColumn> candidates,
        ReadContext context
    )
    {
        var start = FirstRow(grid, periods, context.TopRow);
        var rows = new List<int>(grid.Rows - start);
        rows.AddRange(grid.FilledRows(start));

        var others = Enumerable.Range(0, grid.Columns).Except(periods.Select(period => period.Column));
        var unnamed = others.Select(column => ColumnProfile.Of(grid, column, "", rows)).ToList();
        var header = new DownHeader(grid, periods[0].Column, NumericAmong(unnamed), context);
        var headerRows = header.RowsAbove(start);
        var columns = Name(grid, headerRows, unnamed);
        RequireNoSplitFields(grid, headerRows, rows, columns);
        SetAsideCalendarColumns(grid, rows, columns, candidates, context);
        SetAsideLists(grid, headerRows, rows, columns, context);
        RequireNumbers(grid, columns, start);

        var stamps = RowStampReader.Read(grid, periods, rows, NumericAmong(columns), context);
        if (rows.Count == 0)
            throw new ReadException("no row has both a period and a value.", grid.At(start, periods[0].Column));
        var layout = new Layout(grid, TableLayout.Long, headerRows, rows) { Stamps = stamps, DateOrder = stamps.Order };
        RequireWholePeriods(layout);
        StrayDates.SetAside(layout, context);

        var chosen = string.Join('+', periods.Select(column => column.Name));
        var alternatives = candidates.Where(column => column.Typical.Year > 0).Select(column => column.Name);
        layout.Offer = new Offer { Periods = [.. alternatives.Prepend(chosen).Distinct()] };

        columns = columns.ConvertAll(column => ColumnProfile.Of(grid, column.Column, column.Name, rows));
        RequireNumbers(grid, columns, rows[0]);
        var notKeys = KeyChooser.Choose(layout, columns, context);
        ValueChooser.Choose(layout, notKeys, context);
        if (layout.Kind == TableLayout.Down)
            SetAsideSecondTable(layout, candidates, context);
        if (header.UnitRow is { } unitRow)
            layout.Captions.AddRange(layout.Values.Select(value => grid.Label(unitRow, value.Column)).Distinct());
        return layout;
    }

    public static ReadException TooManyFields(Grid grid, int row, int column) =>
        new(
            "this row has more fields than there are headings. A number or label with a separator in it, "
                + "such as 1,234, needs quotation marks around it.",
            grid.At(row, column)
        );

    private static List<int> NumericAmong(List<ColumnProfile> columns) =>
        columns.FindAll(column => column.IsNumeric).ConvertAll(column => column.Column);

    /// <summary>
    /// The first row with a period, or an earlier row of numbers whose period is absent or unreadable.
    /// </summary>
    private static int FirstRow(Grid grid, List<PeriodColumn> periods, int top)
    {
        var start = periods.Min(column => column.Start);
        var periodColumn = periods[0].Column;
        int CountFilled(int row) => grid.FilledColumns(row).Count();
        bool IsData(int row)
        {
            if (
                grid.LabelsIn(row).Any(Lexicon.IsOpeningBalance)
                && grid.FilledColumns(row).Any(column => grid.IsNumber(row, column))
            )
                return true;
            var numeric = grid.FilledColumns(start)
                .Where(column => column != periodColumn && grid.IsNumber(start, column))
                .ToList();
            var hasRoomForHeader = CountFilled(row - 1) >= Math.Max(2, CountFilled(row) - 1);
            var isHeader = CalendarWords.IsPeriodHeading(grid.Label(row, periodColumn));
            return hasRoomForHeader
                && !isHeader
                && numeric.Count > 0
                && numeric.TrueForAll(column => grid.IsNumber(row, column));
        }

        while (start - 1 > top && IsData(start - 1))
            start--;
        return start;
    }

    /// <summary>Gives each column its heading, and drops those with neither heading nor cells.</summary>
    private static List<ColumnProfile> Name(Grid grid, List<int> headerRows, List<ColumnProfile> columns)
    {
        string? Heading(ColumnProfile column) =>
            headerRows.Select(row => grid.Label(row, column.Column)).FirstOrDefault(text => text != "");
        var used = columns.FindAll(column => column.Numbers + column.Texts > 0 || Heading(column) is not null);
        var names = Labels.Distinguish(
            used.Select(column => Heading(column) ?? $"Column {CellAddress.Letters(column.Column)}")
        );
        return [.. used.Zip(names, (column, name) => column with { Name = name })];
    }

    /// <summary>
    /// An unquoted 1,234 splits in two, and would be read as 1. A remark beside the table has no heading either, and is
    /// left out.
    /// </summary>
    private static void RequireNoSplitFields(
        Grid grid,
        List<int> headerRows,
        List<int> rows,
        List<ColumnProfile> columns
    )
    {
        if (headerRows.Count == 0)
            return;
        var width = headerRows.Max(grid.Width);
        var endsWithNumbers = columns.Exists(column => column.IsNumeric && column.Column == width - 1);
        if (grid.Separator == ',' || (grid.Separator is not null && endsWithNumbers))
        {
            var wide = rows.FindIndex(row => grid.Width(row) > width && grid.IsNumber(row, width));
            if (wide >= 0)
                throw TooManyFields(grid, rows[wide], width);
        }

        columns.RemoveAll(column => column.Column >= width && !column.IsNumeric);
    }

    /// <summary>
    /// A list of choices or a summary stands beyond an empty column, and ends long before the table does.
    /// </summary>
    private static void SetAsideLists(
        Grid grid,
        List<int> headerRows,
        List<int> rows,
        List<ColumnProfile> columns,
        ReadContext context
    )
    {
        if (headerRows.Count == 0 || columns.Find(column => column.IsNumeric) is not { } firstNumbers)
            return;
        bool IsUnused(int column) =>
            !columns.Exists(known => known.Column == column) && headerRows.TrueForAll(row => grid.IsEmpty(row, column));
        var gap = Enumerable
            .Range(firstNumbers.Column, grid.Columns - firstNumbers.Column)
            .FirstOrDefault(IsUnused, -1);
        if (gap < 0)
            return;

        var lastRows = rows[(rows.Count * 3 / 4)..];
        var beyond = columns.FindAll(column =>
            column.Column > gap && !context.Names(column.Name) && !context.IsValue(column.Name)
        );
        var endEarly = beyond.TrueForAll(column => lastRows.TrueForAll(row => grid.IsEmpty(row, column.Column)));
        if (!endEarly || beyond.Find(column => column.IsText) is not { } list)
            return;

        var names = Words.List(beyond.Select(column => column.Name));
        context.Findings.Note(
            FindingKind.SetAside,
            grid.At(headerRows[^1], list.Column),
            $"the list beside the table, under {names}, is no part of it, and was set aside."
        );
        context.ExplainedColumns.UnionWith(beyond.Select(column => column.Column));
        columns.RemoveAll(beyond.Contains);
    }

    private static void SetAsideCalendarColumns(
        Grid grid,
        List<int> rows,
        List<ColumnProfile> columns,
        List<PeriodColumn> candidates,
        ReadContext context
    )
    {
        foreach (var column in columns.ToList())
        {
            var isAsked = context.Names(column.Name) || context.IsValue(column.Name);
            var leavesNumbers = columns.Exists(other => other != column && other.IsNumeric);
            if (isAsked || !leavesNumbers || !IsCalendar(grid, column, candidates, rows))
                continue;
            columns.Remove(column);
            context.ExplainedColumns.Add(column.Column);
        }
    }

    /// <summary>Whether a column only restates the period, or gives another date.</summary>
    private static bool IsCalendar(Grid grid, ColumnProfile column, List<PeriodColumn> candidates, List<int> rows)
    {
        if (candidates.Find(candidate => candidate.Column == column.Column) is { } known)
            return known.IsNamed || known is { IsText: true, Typical: { Year: > 0, Day: > 0 } };

        static bool IsCalendarWord(string word) => word == "weekday" || CalendarWords.IsPeriodHeading(word);
        static bool IsQualifier(string word) =>
            word is "fiscal" or "calendar" or "of" or "name" or "number" or "no" or "num" or "iso";
        bool IsAmount(int row) => grid[row, column.Column].Length > 4 && grid.IsNumber(row, column.Column);
        var words = Labels.PlainWords(column.Name);
        var saysCalendar = words.Any(IsCalendarWord) && words.All(word => IsCalendarWord(word) || IsQualifier(word));
        return saysCalendar && !ColumnProfile.Sample(rows, CellsSampled).Any(IsAmount);
    }

    private static void RequireWholePeriods(Layout layout)
    {
        var stamps = layout.Stamps;
        var partial = stamps.Stamps.FindIndex(stamp => !stamp.IsComplete);
        if (partial < 0)
            return;
        var row = layout.Rows[Array.IndexOf(stamps.OfRow, partial)];
        var column = stamps.Columns[^1].Column;
        var cause =
            stamps.Stamps[partial].Year == 0
                ? "has no year. Add a column of years, or write it like Jan-24."
                : "is not a day of its month. Correct it.";
        throw new ReadException($"{Words.Quote(layout.Grid[row, column])} {cause}", layout.Grid.At(row, column));
    }

    private static void RequireNumbers(Grid grid, List<ColumnProfile> columns, int row)
    {
        if (columns.Exists(column => column.IsNumeric))
            return;
        if (columns.Count == 0)
            throw new ReadException("there are periods and no values. Add a column of numbers.", grid.At(row, 1));

        var likely = columns.MaxBy(column => (Lexicon.ValueRank(column.Name), column.Numbers, column.Column))!.Column;
        while (row + 1 < grid.Rows && grid.IsNumber(row, likely))
            row++;
        var cause = grid.IsEmpty(row, likely)
            ? "this cell is empty"
            : $"{Words.Quote(grid[row, likely])} is not a number";
        throw new ReadException(
            $"{cause}, and no column holds numbers. Give the values as plain numbers, such as 1234.5.",
            grid.At(row, likely)
        );
    }

    /// <summary>A table beside this one, with dates of its own, must not take this one's.</summary>
    private static void SetAsideSecondTable(Layout layout, List<PeriodColumn> candidates, ReadContext context)
    {
        var grid = layout.Grid;
        var own = layout.Stamps.Columns[0];
        bool IsAmongValues(PeriodColumn other) =>
            other.Column > Math.Max(own.Column, layout.Values[0].Column) && other.Column < layout.Values[^1].Column;
        bool Differs(PeriodColumn other) =>
            layout.Rows.Exists(row =>
                !grid.IsEmpty(row, other.Column) && !grid[row, other.Column].SequenceEqual(grid[row, own.Column])
            );
        if (
            candidates.Find(other => other.Heading == own.Heading && IsAmongValues(other) && Differs(other))
            is not { } second
        )
            return;

        layout.Values.RemoveAll(value => value.Column >= second.Column);
        context.ExplainedColumns.UnionWith(Enumerable.Range(second.Column, grid.Columns - second.Column));
        context.Findings.Warn(
            FindingKind.SetAside,
            grid.At(second.Start, second.Column),
            "another table starts here, with other periods, and was set aside. To read both, "
                + "give them one column of periods."
        );
    }
}
