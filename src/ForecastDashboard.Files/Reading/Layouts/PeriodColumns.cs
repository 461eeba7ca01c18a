using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Finds the columns that hold a table's periods.</summary>
internal static class PeriodColumns
{
    private const int FirstColumnsSearched = 60;
    private const int LastColumnsSearched = 3;
    private const int RowsSearched = 300;
    private const int MaxRowsUpToHeading = 3;

    /// <summary>A few dates far down a column of other things do not make it one of periods.</summary>
    private const int MaxCellsAbove = 20;

    private const double MinShareReadable = 0.7;
    private const double MinCoverage = 0.7;
    private const double MinShareOfOneGrain = 0.8;

    /// <summary>Every column that could state periods, from a row on.</summary>
    public static List<PeriodColumn> Candidates(Grid grid, int top)
    {
        var rows = grid.FilledRows(top).Take(RowsSearched).ToList();
        rows.RemoveAll(row => row != top && PeriodHeader.IsAmongMetadata(grid, row));
        bool IsSearched(int column) => column < FirstColumnsSearched || column >= grid.Columns - LastColumnsSearched;
        var columns = Enumerable.Range(0, grid.Columns).Where(IsSearched).ToList();
        var found = columns.Select(column => Examine(grid, rows, column)).OfType<PeriodColumn>().ToList();
        if (
            !found.Exists(column => column is { IsClear: true, Typical.Year: > 0 })
            && DaysWithoutYear(grid, rows) is { } days
        )
            return [days];
        if (found.Find(column => column.Typical.IsYear) is not { } year)
            return found;

        var others = columns.Except(found.Select(column => column.Column)).ToList();
        found.AddRange(others.Select(column => PartOfYear(grid, rows, column, year.Start)).OfType<PeriodColumn>());
        return [.. found.OrderBy(column => column.Column)];
    }

    /// <summary>One column of whole periods, or else a column of years with those that divide them.</summary>
    public static List<PeriodColumn> Choose(List<PeriodColumn> candidates)
    {
        static (bool, bool, bool, int) Merit(PeriodColumn column) =>
            (column.IsClear, Labels.Plain(column.Heading) == "period", column.IsNamed, column.Typical.Grain.PerYear());

        var whole = candidates.Where(column => column.Typical.IsPartOfYear).MaxBy(Merit);
        var year = candidates
            .Where(column => column.Typical.IsYear)
            .MaxBy(column => (column.IsNamed, !column.IsFiscal));
        if (whole is not null && (whole.IsClear || year is null))
            return [whole];

        var isFiscal = year?.IsFiscal ?? false;
        PeriodColumn? Part(Frequency grain) =>
            candidates
                .Where(column => column.Typical.Year == 0 && column.Typical.Grain == grain)
                .MaxBy(column => (column.IsFiscal == isFiscal, column.IsNamed));
        var month = Part(Frequency.Month);
        PeriodColumn?[] chosen =
            month is not null && Part(Frequency.Day) is { } day
                ? [year, month, day]
                : [year, Part(Frequency.Week) ?? month ?? Part(Frequency.Quarter) ?? Part(Frequency.HalfYear)];
        return [.. chosen.OfType<PeriodColumn>()];
    }

    /// <summary>The columns that the user named.</summary>
    public static List<PeriodColumn> Named(Grid grid, List<PeriodColumn> candidates, string wanted, int top)
    {
        PeriodColumn? Find(string name) =>
            candidates.Find(column => Labels.Same(column.Name, name)) ?? UnderHeading(grid, name, top);
        ReadException Unknown(string name)
        {
            var known =
                candidates.Count == 0
                    ? ""
                    : $" These hold periods: {Words.List(candidates.Select(column => column.Name))}.";
            return new($"There is no column {Words.Quote(name)} to take the periods from.{known}");
        }

        return Find(wanted) is { } one
            ? [one]
            : [.. wanted.Split('+', ',').Select(name => Find(name) ?? throw Unknown(name))];
    }

    /// <summary>
    /// Whether the stamps fill most of the time they span, as periods do and as amounts that look like dates do not.
    /// </summary>
    public static bool AreRegular(IEnumerable<Stamp> stamps)
    {
        var periods = Rhythm.PeriodsOf(stamps);
        var isOneGrain = periods.TrueForAll(period => period.Frequency == periods[0].Frequency);
        return periods.Count >= 2 && isOneGrain && Rhythm.Coverage(periods) >= MinCoverage;
    }

    private static PeriodColumn? UnderHeading(Grid grid, string heading, int top)
    {
        for (var row = top; row < Math.Min(grid.Rows - 1, top + RowsSearched); row++)
        {
            foreach (var column in grid.FilledColumns(row))
            {
                if (Labels.Same(grid.Label(row, column), heading))
                    return new(
                        column,
                        row + 1,
                        Labels.Tidy(heading),
                        grid.StampAt(row + 1, column) ?? default,
                        IsText: true
                    );
            }
        }

        return null;
    }

    /// <summary>A column of small numbers that its heading makes months, quarters or weeks.</summary>
    private static PeriodColumn? PartOfYear(Grid grid, List<int> rows, int column, int start)
    {
        var part = new PeriodColumn(column, start, HeadingOver(grid, start, column, rows[0]), default, IsText: false);
        return part.IsNamed ? IfReadable(grid, rows, part) : null;
    }

    /// <summary>A column of dates such as 0301 or 03.01., whose year only the lines above the table give.</summary>
    private static PeriodColumn? DaysWithoutYear(Grid grid, List<int> rows)
    {
        DateOnly? last = null;
        foreach (var row in rows.Take(MaxCellsAbove))
        {
            foreach (var column in grid.FilledColumns(row).Where(_ => last is not null))
            {
                var heading = grid.Label(row, column);
                var days = new PeriodColumn(column, row + 1, heading, default, IsText: true) { LastDate = last };
                var saysDate = Labels
                    .PlainWords(heading)
                    .Any(word => CalendarWords.Date.Contains(word) || word.EndsWith("datum", StringComparison.Ordinal));
                if (saysDate && IfReadable(grid, rows, days) is { } readable)
                    return readable;
            }

            last = LastDateIn([.. grid.LabelsIn(row)]) ?? last;
        }

        return null;
    }

    private static DateOnly? LastDateIn(List<string> titles)
    {
        var stamps = titles.Where(title => title.Length >= 8).Select(title => StampParser.Any(title));
        var dates = stamps.OfType<Stamp>().Where(stamp => stamp is { IsComplete: true, Day: > 0 }).ToList();
        var periods = Rhythm.PeriodsOf(dates.Count > 0 ? dates : titles.SelectMany(YearBlocks.YearsIn));
        return periods.Count > 0 ? periods.Max(period => period.End) : null;
    }

    private static PeriodColumn? IfReadable(Grid grid, List<int> rows, PeriodColumn column)
    {
        var filled = rows.FindAll(row => row >= column.Start && !grid.IsEmpty(row, column.Column));
        var stamps = filled
            .Select(row => column.Read(grid.Label(row, column.Column), default))
            .OfType<Stamp>()
            .ToList();
        return stamps.Count > MinShareReadable * filled.Count ? column with { Typical = stamps[0] } : null;
    }

    private static PeriodColumn? Examine(Grid grid, List<int> rows, int column)
    {
        var filled = rows.FindAll(row => !grid.IsEmpty(row, column));
        var cells = filled.ConvertAll(row => new Cell(
            row,
            grid.StampAt(row, column),
            HasValueBeside(grid, row, column)
        ));
        var first = FirstStamped(cells);
        if (first < 0)
            return null;

        var stamped = cells[first..].FindAll(cell => cell.Stamp is not null);
        var dataRows = cells.Skip(first).Count(cell => cell.HasValue && !Lexicon.IsTotal(grid.Label(cell.Row, column)));
        var missesTheData = dataRows > 0 && !stamped.Exists(cell => cell.HasValue);
        if (missesTheData || stamped.Count * 2 < dataRows || first > stamped.Count + MaxCellsAbove)
            return null;

        var stamps = stamped.ConvertAll(cell => cell.Stamp!.Value);
        var grain = stamps.Select(stamp => stamp.Grain).Commonest();
        var usual = stamps.FindAll(stamp => stamp.Grain == grain);
        var typical = usual[0].With(new Stamp(stamps.Max(stamp => stamp.Year)));
        var isText = stamped.Count(cell => !grid.IsNumber(cell.Row, column)) * 2 > stamped.Count;
        var start = cells[first].Row;
        var found = new PeriodColumn(column, start, HeadingOver(grid, start, column, rows[0]), typical, isText);
        if (found.IsNamed)
            return found;

        // P1 and P2 with no year and no heading are more likely products.
        if (isText)
            return typical.Year > 0 || !typical.IsCounted ? found : null;
        return usual.Count > MinShareOfOneGrain * stamps.Count && AreNumbersPeriods(found, usual) ? found : null;
    }

    /// <summary>The first stamp with a value beside it or just below; or else the first of several.</summary>
    private static int FirstStamped(List<Cell> cells)
    {
        for (var i = 0; i < cells.Count; i++)
        {
            var isFollowed = i + 1 < cells.Count && cells[i + 1].Stamp is not null;
            var leadsToValues = isFollowed && cells.Skip(i).Take(3).Any(cell => cell.HasValue);
            if (cells[i].Stamp is not null && (cells[i].HasValue || leadsToValues))
                return i;
        }

        return cells.Count(cell => cell.Stamp is not null) > 1 ? cells.FindIndex(cell => cell.Stamp is not null) : -1;
    }

    private static bool AreNumbersPeriods(PeriodColumn column, List<Stamp> stamps)
    {
        if (Lexicon.IsCode(column.Heading) || Lexicon.ValueRank(column.Heading) > 0 || !AreRegular(stamps))
            return false;

        // Amounts in the range of a spreadsheet's day numbers pass for days when they step evenly. Days come first in a
        // row.
        var couldBeAmounts = stamps[0].Grain == Frequency.Day && column.Column > 0;
        return !couldBeAmounts
            || Rhythm.Of(Rhythm.PeriodsOf(stamps), default).Frequency is not (Frequency.Week or Frequency.Day);
    }

    private static bool HasValueBeside(Grid grid, int row, int own)
    {
        for (var column = grid.Width(row) - 1; column >= 0; column--)
        {
            if (column != own && grid.Classify(row, column).IsValue())
                return true;
        }

        return false;
    }

    /// <summary>The nearest text above. A title is alone in its row, and is no heading.</summary>
    private static string HeadingOver(Grid grid, int start, int column, int top)
    {
        var reach = MaxRowsUpToHeading;
        for (var row = start - 1; row >= top && reach > 0; row--)
        {
            var text = grid.Label(row, column);

            // Rows of opening balances may stand between a ledger's heading and its first period.
            var isOpening = text != "" && new PeriodColumn(column, start, "Period", default, false).IsPeriodZero(text);
            if (text != "" && !isOpening)
                return grid.FilledColumns(row).Count() > 1 ? text : "";
            reach -= isOpening ? 0 : 1;
        }

        return "";
    }

    private sealed record Cell(int Row, Stamp? Stamp, bool HasValue);
}
