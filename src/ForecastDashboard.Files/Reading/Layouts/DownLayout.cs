using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Lays out a table whose periods run down its rows: a long one, or one with a series in each column.</summary>
internal static class DownLayout
{
    public static Layout Build(
        Grid grid,
        List<PeriodColumn> periods,
        List<PeriodColumn> candidates,
        ReadContext context
    )
    {
        var top = (context.Options.HeaderRow ?? 1) - 1;
        var start = FirstRow(grid, periods, top);
        var rows = new List<int>(grid.Rows - start);
        for (var row = start; row < grid.Rows; row++)
        {
            if (grid.Width(row) > 0)
                rows.Add(row);
        }

        var others = Enumerable
            .Range(0, grid.Columns)
            .Where(column => !periods.Exists(period => period.Column == column))
            .Select(column => ColumnProfile.Of(grid, column, "", rows))
            .ToList();
        var headerRows = HeaderRows(
            grid,
            start,
            top,
            periods[0].Column,
            others.FindAll(column => column.IsNumeric).ConvertAll(column => column.Column),
            context.Options.HeaderRow is not null
        );
        var columns = Name(grid, headerRows, others);
        RequireNoSplitFields(grid, headerRows, rows, columns);

        bool IsAsked(ColumnProfile column) =>
            context.Names(column.Name) || (context.Options.Value is { } value && Labels.Same(value, column.Name));
        columns.RemoveAll(column =>
            !IsAsked(column)
            && IsCalendar(grid, column, candidates, rows)
            && columns.Exists(other => other != column && other.IsNumeric)
        );
        if (!columns.Exists(column => column.IsNumeric))
            throw NoValues(grid, columns, start);

        var stamps = RowStamps.Read(
            grid,
            periods,
            rows,
            columns.FindAll(column => column.IsNumeric).ConvertAll(column => column.Column),
            context
        );
        if (rows.Count == 0)
            throw new ReadException("no row has both a period and a value.", grid.At(start, periods[0].Column));
        if (stamps.Stamps.FindIndex(stamp => !stamp.IsComplete) is >= 0 and var partial)
        {
            var row = rows[Array.IndexOf(stamps.OfRow, partial)];
            var cause =
                stamps.Stamps[partial].Year == 0
                    ? "has no year. Add a column of years, or write it like Jan-24."
                    : "is not a day of its month. Correct it.";
            throw new ReadException(
                $"{Words.Quote(grid[row, periods[^1].Column])} {cause}",
                grid.At(row, periods[^1].Column)
            );
        }

        var layout = new Layout(grid, TableLayout.Long, headerRows, rows) { Stamps = stamps, DateOrder = stamps.Order };
        layout.Offer = new Offer
        {
            Periods =
            [
                .. candidates
                    .Where(column => column.Typical.Year > 0)
                    .Select(PeriodColumns.NameOf)
                    .Prepend(string.Join('+', periods.Select(PeriodColumns.NameOf)))
                    .Distinct(),
            ],
        };
        columns = columns.ConvertAll(column => ColumnProfile.Of(grid, column.Column, column.Name, rows));
        if (!columns.Exists(column => column.IsNumeric))
            throw NoValues(grid, columns, rows[0]);
        ValueChooser.Choose(layout, KeyChooser.Choose(layout, columns, Sections.OverRows(layout), context), context);
        if (layout.Kind == TableLayout.Down)
            SetAsideSecondTable(layout, candidates, context.Findings);
        return layout;
    }

    public static ReadException TooManyFields(Grid grid, int row, int column) =>
        new(
            "this row has more fields than there are headings. A number or label with a separator in it, such as 1,234, needs quotation marks around it.",
            grid.At(row, column)
        );

    /// <summary>A table beside this one, with dates of its own, must not take this one's.</summary>
    private static void SetAsideSecondTable(Layout layout, List<PeriodColumn> candidates, FindingList findings)
    {
        var (grid, own) = (layout.Grid, layout.Stamps.Columns[0]);
        bool Differs(PeriodColumn other) =>
            layout.Rows.Exists(row =>
                !grid.IsEmpty(row, other.Column) && !grid[row, other.Column].SequenceEqual(grid[row, own.Column])
            );
        var second = candidates.Find(other =>
            other.Heading == own.Heading
            && other.Column > Math.Max(own.Column, layout.Values[0].Column)
            && other.Column < layout.Values[^1].Column
            && Differs(other)
        );
        if (second is null)
            return;

        layout.Values.RemoveAll(value => value.Column >= second.Column);
        findings.Warn(
            FindingKind.SetAside,
            grid.At(second.Start, second.Column),
            "another table starts here, with other periods, and was set aside. To read both, give them one column of periods."
        );
    }

    /// <summary>The first row with a period, or an earlier one whose period is unreadable and must be reported.</summary>
    private static int FirstRow(Grid grid, List<PeriodColumn> periods, int top)
    {
        var start = periods.Min(column => column.Start);
        int Filled(int row) => Enumerable.Range(0, grid.Width(row)).Count(column => !grid.IsEmpty(row, column));
        bool IsData(int row) =>
            !PeriodColumns.IsPeriodHeading(grid[row, periods[0].Column].ToString())
            && Filled(row - 1) >= Math.Max(2, Filled(row) - 1)
            && Enumerable
                .Range(0, grid.Width(start))
                .Where(column => column != periods[0].Column && NumberText.Classify(grid[start, column]).IsNumber())
                .ToList()
                is { Count: > 0 } numeric
            && numeric.TrueForAll(column => NumberText.Classify(grid[row, column]).IsNumber());
        while (start - 1 > top && IsData(start - 1))
            start--;
        return start;
    }

    /// <summary>The nearest row of headings above the data, and the rows over it that head the columns of numbers too.</summary>
    private static List<int> HeaderRows(
        Grid grid,
        int start,
        int top,
        int periodColumn,
        List<int> numeric,
        bool isGiven
    )
    {
        bool Heads(int row) =>
            numeric.Count == 0
                ? grid.Width(row) > 1
                : numeric.Exists(column => column > 0 && !grid.IsEmpty(row, column))
                    || (numeric is [0] && grid.Width(row) > 1);
        bool IsRule(int row) =>
            Enumerable.Range(0, grid.Width(row)).All(column => !grid[row, column].ContainsAnyExcept("-=_: "));
        int Filled(int row) => Enumerable.Range(0, grid.Width(row)).Count(column => !grid.IsEmpty(row, column));

        var last = start - 1;
        while (last >= top && (!Heads(last) || IsRule(last)))
            last--;
        if (last < top)
            return [];
        if (!isGiven && TitlesOverMetadata(grid, last, top, periodColumn, numeric) is { } titles)
            return [titles];

        List<int> rows = [last];
        for (var row = last - 1; row >= Math.Max(top, last - 12) && Heads(row); row--)
        {
            var repeats =
                numeric
                    .DistinctBy(column => string.Join('\n', rows.Select(known => grid[known, column].ToString())))
                    .Count() < numeric.Count;
            var namesPeriod =
                PeriodColumns.IsPeriodHeading(grid[row, periodColumn].ToString())
                && Filled(row) > 2
                && !PeriodColumns.IsPeriodHeading(grid[rows[0], periodColumn].ToString());
            var belongs =
                isGiven
                || repeats
                || namesPeriod
                || Filled(row) > Filled(rows[0])
                || (grid.IsEmpty(row, periodColumn) && grid.IsEmpty(row, 0) && numeric.Count > 1);
            if (
                !belongs
                && !(grid.Id(row, periodColumn) == grid.Id(last, periodColumn) && !grid.IsEmpty(row, periodColumn))
            )
                break;
            rows.Insert(0, row);
        }

        return rows;
    }

    /// <summary>Statistics offices put rows such as Units, Source and Series ID between the series' titles and their values.</summary>
    private static int? TitlesOverMetadata(Grid grid, int last, int top, int periodColumn, List<int> numeric)
    {
        var rows = Enumerable
            .Range(top, last - top + 1)
            .Reverse()
            .Take(30)
            .Where(row => grid.Width(row) > 0)
            .TakeWhile(row => numeric.Exists(column => !grid.IsEmpty(row, column)))
            .Reverse()
            .ToList();
        if (numeric.Count < 2 || rows.Count(row => Lexicon.IsMetadata(grid[row, periodColumn].ToString())) < 2)
            return null;
        return rows.Cast<int?>()
            .FirstOrDefault(row =>
                numeric.Select(column => grid[row!.Value, column].ToString()).Append("").Distinct().Count()
                > numeric.Count
            );
    }

    private static List<ColumnProfile> Name(Grid grid, List<int> headerRows, List<ColumnProfile> columns)
    {
        string Heading(ColumnProfile column) =>
            headerRows.Select(row => Labels.Tidy(grid[row, column.Column])).FirstOrDefault(text => text != "", "");
        var used = columns.FindAll(column => column.Numbers + column.Texts > 0 || Heading(column) != "");
        var names = Labels.Distinguish(
            used.Select(column =>
                Heading(column) is { Length: > 0 } heading ? heading : $"Column {CellAddress.Letters(column.Column)}"
            )
        );
        return [.. used.Select((column, i) => column with { Name = names[i] })];
    }

    /// <summary>An unquoted 1,234 splits in two, and would be read as 1. A remark beside the table has no heading either, and is left out.</summary>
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
        if (
            grid.Separator is not null && columns.Exists(column => column.IsNumeric && column.Column == width - 1)
            || grid.Separator == ','
        )
        {
            var wide = rows.FindIndex(row =>
                grid.Width(row) > width && NumberText.Classify(grid[row, width]).IsNumber()
            );
            if (wide >= 0)
                throw TooManyFields(grid, rows[wide], width);
        }

        columns.RemoveAll(column => column.Column >= width && !column.IsNumeric);
    }

    /// <summary>Whether a column only restates the period, or gives another date.</summary>
    private static bool IsCalendar(Grid grid, ColumnProfile column, List<PeriodColumn> candidates, List<int> rows)
    {
        if (candidates.Find(candidate => candidate.Column == column.Column) is { } known)
            return known.IsNamed || (known.IsText && known.Typical is { Year: > 0, Day: > 0 });
        var words = Labels.Plain(column.Name).Split(' ');
        var onlyCalendarWords = words.All(word =>
            PeriodColumns.IsPeriodHeading(word)
            || word is "fiscal" or "calendar" or "of" or "name" or "number" or "no" or "num" or "weekday" or "iso"
        );
        return onlyCalendarWords
            && words.Any(word => word is "weekday" || PeriodColumns.IsPeriodHeading(word))
            && ColumnProfile
                .Sample(rows, 200)
                .Select(row => grid[row, column.Column].ToString())
                .All(text => text.Length <= 4 || !NumberText.Classify(text).IsNumber());
    }

    private static ReadException NoValues(Grid grid, List<ColumnProfile> columns, int row)
    {
        if (
            columns.OrderBy(column => (Lexicon.ValueRank(column.Name), column.Numbers)).LastOrDefault()
            is not { } likely
        )
            return new("there are periods and no values. Add a column of numbers.", grid.At(row, 1));
        while (row + 1 < grid.Rows && NumberText.Classify(grid[row, likely.Column]).IsNumber())
            row++;
        var cause = grid.IsEmpty(row, likely.Column)
            ? "this cell is empty"
            : $"{Words.Quote(grid[row, likely.Column])} is not a number";
        return new(
            $"{cause}, and no column holds numbers. Give the values as plain numbers, such as 1234.5.",
            grid.At(row, likely.Column)
        );
    }
}
