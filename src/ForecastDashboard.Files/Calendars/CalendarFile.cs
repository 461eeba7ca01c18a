using System.Text;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Calendars;

/// <summary>
/// Reads a list of events or holidays from CSV or Excel: a row each, with a date or period, and perhaps a last one and
/// a name.
/// </summary>
internal sealed class CalendarFile
{
    private const int MostRows = 20_000;
    private const int LongestHoliday = 92;

    private readonly Grid _grid;
    private readonly FiscalCalendar _calendar;
    private readonly int[] _dated;
    private readonly int _firstRow;

    static CalendarFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private CalendarFile(Stream stream, FiscalCalendar calendar, ReadLimits limits)
    {
        limits.RequireBytes(stream.Length);
        using var workbook = Workbook.From(stream, limits);
        _grid = workbook?.Load(0, null, default) ?? TextFile.Load(stream, null, limits, null, default);
        _calendar = calendar;
        if (_grid.Rows > MostRows)
            throw new ReadException(
                FormattableString.Invariant($"The list has more than {MostRows:N0} rows. ")
                    + "Give a long event one row, with its first and last day."
            );

        _dated = DatedColumns();
        _firstRow = Enumerable
            .Range(0, _grid.Rows)
            .First(row =>
                StampAt(row, _dated[0]) is not null
                || (_grid[row, _dated[0]] is [>= '0' and <= '9', ..] and [.., >= '0' and <= '9'])
            );
        if (_dated.Length > 2)
            throw new ReadException(
                "this is a third column of dates. Keep one for the first day, and at most one for the last.",
                _grid.At(_firstRow, _dated[2])
            );
    }

    /// <summary>Events, named by their first column of words, or else by <paramref name="name"/>.</summary>
    /// <exception cref="ReadException">A row has no date, or day and month cannot be told apart.</exception>
    public static IReadOnlyList<CalendarEvent> ReadEvents(
        Stream stream,
        string name,
        FiscalCalendar calendar = default,
        DateOrder? order = null,
        ReadLimits? limits = null
    )
    {
        var file = new CalendarFile(stream, calendar, limits ?? ReadLimits.Default);
        var rows = file.Stretches(order);
        var names = Enumerable
            .Range(0, file._grid.Columns)
            .Except(file._dated)
            .FirstOrDefault(
                column =>
                    rows.Exists(row =>
                        file._grid[row.Row, column].ToString().Any(char.IsLetter)
                        && file.StampAt(row.Row, column) is null
                    ),
                -1
            );
        return
        [
            .. rows.Select(row => new CalendarEvent(names < 0 ? name : file.NameAt(row.Row, names), row.When))
                .Distinct(),
        ];
    }

    /// <summary>Every day of every row, in order.</summary>
    /// <exception cref="ReadException">A row has no day, or day and month cannot be told apart.</exception>
    public static IReadOnlyList<DateOnly> ReadHolidays(
        Stream stream,
        DateOrder? order = null,
        ReadLimits? limits = null
    )
    {
        var file = new CalendarFile(stream, default, limits ?? ReadLimits.Default);
        var days = new SortedSet<DateOnly>();
        foreach (var (row, when) in file.Stretches(order))
        {
            var length = when.Last.DayNumber - when.First.DayNumber + 1;
            if (file.StampAt(row, file._dated[0])?.Grain != Frequency.Day || length > LongestHoliday)
                throw new ReadException(
                    "a holiday is a day or a short run of days, such as 2024-12-25. Add anything longer as an event.",
                    file._grid.At(row, file._dated[0])
                );
            days.UnionWith(Enumerable.Range(0, length).Select(when.First.AddDays));
        }

        return [.. days];
    }

    /// <summary>
    /// A column of years or months beside the dates says nothing more, so only the finest columns count.
    /// </summary>
    private int[] DatedColumns()
    {
        var periodsInAYear = new Dictionary<int, int>();
        for (var column = 0; column < _grid.Columns; column++)
        {
            var stamps = _grid.FilledRows().Select(row => StampAt(row, column)).OfType<Stamp>().ToList();
            if (stamps.Count > 0 && 2 * stamps.Count >= _grid.FilledRows(1).Count(row => !_grid.IsEmpty(row, column)))
                periodsInAYear[column] = stamps.Max(stamp => stamp.Grain.PerYear());
        }

        if (periodsInAYear.Count == 0)
            throw new ReadException(
                "No column holds dates. Give a row for each, "
                    + "with a date such as 2024-12-25 or a period such as 2024-03."
            );
        var finest = periodsInAYear.Values.Max();
        return [.. periodsInAYear.Keys.Where(column => periodsInAYear[column] == finest)];
    }

    private string NameAt(int row, int column) =>
        _grid.IsEmpty(row, column)
            ? throw new ReadException("this event has no name. Give it one.", _grid.At(row, column))
            : _grid.Label(row, column);

    private Stamp? StampAt(int row, int column) =>
        StampParser.Any(_grid[row, column]) is { IsComplete: true } stamp ? stamp : null;

    private Period? PeriodAt(int row, int column, DateOrder order) =>
        StampParser.Parse(_grid[row, column], new StampStyle(order)) is { IsComplete: true } stamp
            ? stamp.ToPeriod(_calendar)
            : null;

    private List<(int Row, Stretch When)> Stretches(DateOrder? given)
    {
        var rows = Enumerable.Range(_firstRow, _grid.Rows - _firstRow).Where(row => _grid.Width(row) > 0).ToList();
        var order = given ?? OrderOf([.. rows.SelectMany(_ => _dated, (row, column) => (row, column))]);
        Period Require(int row, int column) =>
            PeriodAt(row, column, order)
            ?? throw new ReadException(
                $"{(_grid.IsEmpty(row, column) ? "the date is missing" : $"{Words.Quote(_grid[row, column])} is not a date")}. "
                    + $"Write it as 2024-12-25.",
                _grid.At(row, column)
            );

        return rows.ConvertAll(row =>
        {
            var when = Stretch.Of(
                Require(row, _dated[0]),
                Require(row, _grid.IsEmpty(row, _dated[^1]) ? _dated[0] : _dated[^1])
            );
            return when.First <= when.Last
                ? (row, when)
                : throw new ReadException(
                    "the last day comes before the first. Correct one of them.",
                    _grid.At(row, _dated[^1])
                );
        });
    }

    /// <summary>
    /// Such dates follow no rhythm, so only a day above 12 can tell the order. Without one, the analyst is asked.
    /// </summary>
    private DateOrder OrderOf(List<(int Row, int Column)> cells)
    {
        int Readable(DateOrder order) => cells.Count(cell => PeriodAt(cell.Row, cell.Column, order) is not null);
        var (dayFirst, monthFirst) = (Readable(DateOrder.DayFirst), Readable(DateOrder.MonthFirst));
        var at = cells.FindIndex(cell =>
            PeriodAt(cell.Row, cell.Column, DateOrder.DayFirst) != PeriodAt(cell.Row, cell.Column, DateOrder.MonthFirst)
        );
        if (dayFirst != monthFirst || at < 0)
            return monthFirst > dayFirst ? DateOrder.MonthFirst : DateOrder.DayFirst;

        var (row, column) = cells[at];
        throw new ReadException(
            $"{Words.Quote(_grid[row, column])} could have the day or the month first, "
                + $"and the other dates do not tell.",
            _grid.At(row, column),
            new("Write the dates as 2024-12-25")
        )
        {
            Answers = StampStyles.Answers(_grid.Label(row, column), default),
        };
    }
}
