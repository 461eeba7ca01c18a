namespace ForecastDashboard.Files.Reading.Values;

/// <summary>
/// A period as a cell states it, perhaps only in part: "Q3", "March", "FY24". What it does not state is 0.
/// </summary>
internal readonly record struct Stamp(int Year = 0, int Quarter = 0, int Month = 0, int Week = 0, int Day = 0)
{
    /// <summary>
    /// The highest number that a ledger gives a period. Those after the twelfth are for year-end adjustments.
    /// </summary>
    public const int MaxLedgerPeriod = 16;

    public int Half { get; init; }

    /// <summary>The year is a fiscal one, as in FY24 or 2023/24.</summary>
    public bool IsFiscal { get; init; }

    /// <summary>The month is counted from the start of the year, as in P03.</summary>
    public bool IsCounted { get; init; }

    /// <summary>The number in <see cref="Month"/> counts the 13 periods of a year.</summary>
    public bool IsFourWeekly { get; init; }

    /// <summary>A period after the twelfth month, which belongs to the twelfth.</summary>
    public bool IsAdjustment => Month > 12 && !IsFourWeekly;

    /// <summary>The length of the shortest period that it states.</summary>
    public Frequency Grain =>
        this switch
        {
            { Day: > 0 } => Frequency.Day,
            { Week: > 0 } => Frequency.Week,
            { Month: > 0, IsFourWeekly: true } => Frequency.FourWeeks,
            { Month: > 0 } => Frequency.Month,
            { Quarter: > 0 } => Frequency.Quarter,
            { Half: > 0 } => Frequency.HalfYear,
            _ => Frequency.Year,
        };

    /// <summary>Whether it states a year and nothing more.</summary>
    public bool IsYear => Year > 0 && Grain == Frequency.Year;

    /// <summary>Whether it states a year and a part of it.</summary>
    public bool IsPartOfYear => Year > 0 && Grain != Frequency.Year;

    public bool IsComplete => Year > 0 && Week <= 53 && (Day == 0 || IsRealDay);

    public Stamp YearOnly => new(Year) { IsFiscal = IsFiscal };

    private bool IsRealDay => Month is >= 1 and <= 12 && Day <= DateTime.DaysInMonth(Year, Month);

    public static Stamp Of(DateOnly date) => new(date.Year, Month: date.Month, Day: date.Day);

    /// <summary>This stamp, with whatever it lacks taken from another.</summary>
    public Stamp With(Stamp other)
    {
        var ofMonth = Month > 0 ? this : other;
        return new(
            Or(Year, other.Year),
            Or(Quarter, other.Quarter),
            ofMonth.Month,
            Or(Week, other.Week),
            Or(Day, other.Day)
        )
        {
            Half = Or(Half, other.Half),
            IsFiscal = Year > 0 ? IsFiscal : other.IsFiscal,
            IsCounted = ofMonth.IsCounted,
            IsFourWeekly = ofMonth.IsFourWeekly,
        };
    }

    /// <summary>The period that a complete stamp names.</summary>
    public Period ToPeriod(FiscalCalendar calendar)
    {
        if (IsFiscal && !calendar.IsFiscal)
            calendar = FiscalCalendar.EndingIn(12);
        var year = Period.Year(Year, calendar);
        var month = Math.Min(Month, 12);
        var calendarYear = IsFiscal && month > calendar.YearEndMonth ? Year - 1 : Year;
        return Grain switch
        {
            Frequency.Day => Period.Containing(DayIn(calendarYear), Frequency.Day),
            Frequency.Week => (IsFiscal ? year.FirstPart(Frequency.Week) : Period.Week(Year, 1)) + (Week - 1),
            Frequency.FourWeeks => Period.FourWeeks(Year, Math.Min(Month, 13), calendar),
            Frequency.Month when IsCounted => Period.Containing(year.Start, Frequency.Month) + (month - 1),
            Frequency.Month => Period.Month(calendarYear, month),
            Frequency.Quarter => Period.Quarter(Year, Quarter, calendar),
            Frequency.HalfYear => Period.HalfYear(Year, Half, calendar),
            _ => year,
        };
    }

    private static int Or(int first, int second) => first > 0 ? first : second;

    private DateOnly DayIn(int year) => new(year, Month, Math.Min(Day, DateTime.DaysInMonth(year, Month)));
}

/// <summary>Orders frequencies by length, which their own order does not.</summary>
internal static class FrequencyOrder
{
    public static bool IsShorterThan(this Frequency frequency, Frequency other) => other.IsLongerThan(frequency);

    /// <summary>The commonest frequency; among equals, the shortest.</summary>
    public static Frequency Commonest(this IEnumerable<Frequency> frequencies) =>
        frequencies.CountBy(frequency => frequency).MaxBy(count => (count.Value, count.Key.PerYear())).Key;
}
