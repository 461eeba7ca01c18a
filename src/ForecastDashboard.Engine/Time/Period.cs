using System.Globalization;
using System.Text.RegularExpressions;

namespace ForecastDashboard.Engine;

/// <summary>
/// A year, half year, quarter, month, four weeks, week or day. Periods of one frequency can be counted and compared.
/// </summary>
public readonly partial record struct Period : IComparable<Period>
{
    private Period(Frequency frequency, int ordinal, FiscalCalendar calendar)
    {
        Frequency = frequency;
        Ordinal = ordinal;
        Calendar = frequency.HasCalendar() ? calendar : default;
    }

    /// <summary>How long the period lasts.</summary>
    public Frequency Frequency { get; }

    /// <summary>
    /// The calendar of a year, or of a numbered part of one. Months, weeks and days are the same in every calendar.
    /// </summary>
    public FiscalCalendar Calendar { get; }

    /// <summary>The period's first day.</summary>
    public DateOnly Start =>
        Frequency switch
        {
            Frequency.Day => DateOnly.FromDayNumber(Ordinal),
            Frequency.Week => DateOnly.FromDayNumber(Ordinal * 7),
            Frequency.FourWeeks => Year(Ordinal / 13, Calendar).Start.AddDays(Ordinal % 13 * 28),
            _ => FirstDayOfMonth((Ordinal * (12 / Frequency.PerYear())) - Calendar.Lead),
        };

    /// <summary>The period's last day.</summary>
    public DateOnly End => (this + 1).Start.AddDays(-1);

    /// <summary>Periods since the start of the era. Day 0 is a Monday, so weeks are whole sevens of days.</summary>
    public int Ordinal { get; }

    /// <summary>A year.</summary>
    public static Period Year(int year, FiscalCalendar calendar = default) => new(Frequency.Year, year, calendar);

    /// <summary>A quarter, from 1 to 4, of a year.</summary>
    public static Period Quarter(int year, int quarter, FiscalCalendar calendar = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(quarter, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(quarter, 4);
        return new Period(Frequency.Quarter, (year * 4) + quarter - 1, calendar);
    }

    /// <summary>The first or second half of a year.</summary>
    public static Period HalfYear(int year, int half, FiscalCalendar calendar = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(half, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(half, 2);
        return new Period(Frequency.HalfYear, (year * 2) + half - 1, calendar);
    }

    /// <summary>A period, from 1 to 13, of a year of four-week periods.</summary>
    public static Period FourWeeks(int year, int number, FiscalCalendar calendar = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(number, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(number, 13);
        return new Period(Frequency.FourWeeks, (year * 13) + number - 1, calendar);
    }

    /// <summary>A month, from 1 to 12, of a calendar year.</summary>
    public static Period Month(int year, int month) => Containing(new DateOnly(year, month, 1), Frequency.Month);

    /// <summary>An ISO week.</summary>
    public static Period Week(int year, int week) =>
        Containing(ISOWeek.ToDateOnly(year, week, DayOfWeek.Monday), Frequency.Week);

    /// <summary>The period in which a date falls.</summary>
    public static Period Containing(DateOnly date, Frequency frequency, FiscalCalendar calendar = default)
    {
        var month = (date.Year * 12) + date.Month - 1;
        return new Period(
            frequency,
            frequency switch
            {
                Frequency.Year => (month + calendar.Lead) / 12,
                Frequency.HalfYear => (month + calendar.Lead) / 6,
                Frequency.Quarter => (month + calendar.Lead) / 3,
                Frequency.FourWeeks => FourWeeksHolding(date, calendar),
                Frequency.Month => month,
                Frequency.Week => date.DayNumber / 7,
                _ => date.DayNumber,
            },
            calendar
        );
    }

    /// <summary>
    /// Reads what <see cref="ToString"/> writes, and throws <see cref="InputException"/> on anything else.
    /// </summary>
    public static Period Parse(string text, FiscalCalendar calendar = default) =>
        TryParse(text, calendar, out var period)
            ? period
            : throw new InputException(
                $"\"{text}\" is not a period. "
                    + "Write it as 2024, 2024-Q1, 2024-03, 2024-W05, 2024-03-17, FY2024 or FY2024-Q1."
            );

    /// <summary>
    /// Reads what <see cref="ToString"/> writes. Years and quarters belong to <paramref name="calendar"/>; an "FY"
    /// label with no fiscal calendar is taken to end in December.
    /// </summary>
    public static bool TryParse(string text, FiscalCalendar calendar, out Period period)
    {
        period = default;
        var match = Label().Match(text.Trim());
        if (!match.Success)
            return false;

        int Number(string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
        bool Has(string group) => match.Groups[group].Success;

        var year = Number("year");
        if (year is < 1000 or > 8000 || (Has("fiscal") && (Has("week") || Has("month"))))
            return false;
        if (Has("fiscal") && !calendar.IsFiscal)
            calendar = FiscalCalendar.EndingIn(12);
        if (Has("week") && Number("week") > ISOWeek.GetWeeksInYear(year))
            return false;
        if (Has("day") && Number("day") > DateTime.DaysInMonth(year, Number("month")))
            return false;

        if (Has("day"))
            period = Containing(new DateOnly(year, Number("month"), Number("day")), Frequency.Day);
        else if (Has("month"))
            period = Month(year, Number("month"));
        else if (Has("week"))
            period = Week(year, Number("week"));
        else if (Has("half"))
            period = HalfYear(year, Number("half"), calendar);
        else if (Has("period"))
            period = FourWeeks(year, Number("period"), calendar);
        else if (Has("quarter"))
            period = Quarter(year, Number("quarter"), calendar);
        else
            period = Year(year, calendar);
        return true;
    }

    /// <summary>The period that many later.</summary>
    public static Period operator +(Period period, int count) =>
        new(period.Frequency, period.Ordinal + count, period.Calendar);

    /// <summary>The period that many earlier.</summary>
    public static Period operator -(Period period, int count) => period + -count;

    /// <summary>How many periods lie from <paramref name="right"/> to <paramref name="left"/>.</summary>
    public static int operator -(Period left, Period right) =>
        left.Frequency == right.Frequency
            ? left.Ordinal - right.Ordinal
            : throw new ArgumentException($"{left} and {right} have different frequencies.");

    /// <summary>Whether the left period comes first.</summary>
    public static bool operator <(Period left, Period right) => left - right < 0;

    /// <summary>Whether the right period comes first.</summary>
    public static bool operator >(Period left, Period right) => left - right > 0;

    /// <summary>Whether the left period is no later.</summary>
    public static bool operator <=(Period left, Period right) => left - right <= 0;

    /// <summary>Whether the left period is no earlier.</summary>
    public static bool operator >=(Period left, Period right) => left - right >= 0;

    /// <inheritdoc />
    public int CompareTo(Period other) => (Frequency, Ordinal).CompareTo((other.Frequency, other.Ordinal));

    /// <summary>
    /// 2024, 2024-H1, 2024-Q1, 2024-03, 2024-P13, 2024-W05 or 2024-03-17; fiscal ones as FY2024 or FY2024-Q1.
    /// </summary>
    public override string ToString()
    {
        var prefix = Calendar.IsFiscal ? "FY" : "";
        var invariant = CultureInfo.InvariantCulture;
        return Frequency switch
        {
            Frequency.Year => string.Create(invariant, $"{prefix}{Ordinal}"),
            Frequency.HalfYear => string.Create(invariant, $"{prefix}{Ordinal / 2}-H{(Ordinal % 2) + 1}"),
            Frequency.FourWeeks => string.Create(invariant, $"{prefix}{Ordinal / 13}-P{(Ordinal % 13) + 1:00}"),
            Frequency.Quarter => string.Create(invariant, $"{prefix}{Ordinal / 4}-Q{(Ordinal % 4) + 1}"),
            Frequency.Month => string.Create(invariant, $"{Ordinal / 12}-{(Ordinal % 12) + 1:00}"),
            Frequency.Week => string.Create(invariant, $"{ISOWeek.GetYear(Start)}-W{ISOWeek.GetWeekOfYear(Start):00}"),
            _ => Start.ToString("yyyy-MM-dd", invariant),
        };
    }

    /// <summary>The year or quarter with the same number in another calendar.</summary>
    internal Period In(FiscalCalendar calendar) => new(Frequency, Ordinal, calendar);

    private static int FourWeeksHolding(DateOnly date, FiscalCalendar calendar)
    {
        var year = Containing(date, Frequency.Year, calendar);
        return (year.Ordinal * 13) + Math.Min((date.DayNumber - year.Start.DayNumber) / 28, 12);
    }

    private static DateOnly FirstDayOfMonth(int month) => new(month / 12, (month % 12) + 1, 1);

    [GeneratedRegex(
        "^(?<fiscal>FY)?(?<year>[0-9]{4})"
            + "(-(Q(?<quarter>[1-4])|H(?<half>[12])|P(?<period>0[1-9]|1[0-3])|W(?<week>0[1-9]|[1-4][0-9]|5[0-3])"
            + "|(?<month>0[1-9]|1[0-2])(-(?<day>0[1-9]|[12][0-9]|3[01]))?))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Label();
}
