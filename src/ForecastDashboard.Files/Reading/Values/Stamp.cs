namespace ForecastDashboard.Files.Reading.Values;

/// <summary>A period as a cell states it, perhaps only in part: "Q3", "March", "FY24". What it does not state is 0.</summary>
internal readonly record struct Stamp(int Year = 0, int Quarter = 0, int Month = 0, int Week = 0, int Day = 0)
{
    /// <summary>The year is a fiscal one, as in FY24 or 2023/24.</summary>
    public bool IsFiscal { get; init; }

    /// <summary>The month is counted from the start of the year, as in P03.</summary>
    public bool IsCounted { get; init; }

    public Frequency Grain =>
        Day > 0 ? Frequency.Day
        : Week > 0 ? Frequency.Week
        : Month > 0 ? Frequency.Month
        : Quarter > 0 ? Frequency.Quarter
        : Frequency.Year;

    public bool IsComplete =>
        Year > 0
        && (Day == 0 || (Month > 0 && Day <= DateTime.DaysInMonth(Year, Month)))
        && (Grain != Frequency.Week || Week <= 53);

    /// <summary>A number that grows with time among stamps of one grain, by 1 from a period to the next.</summary>
    public int Order =>
        Grain switch
        {
            Frequency.Day => IsComplete ? new DateOnly(Year, Month, Day).DayNumber : (Month * 31) + Day,
            Frequency.Week => (Year * 53) + Week,
            Frequency.Month => (Year * 12) + Month,
            Frequency.Quarter => (Year * 4) + Quarter,
            _ => Year,
        };

    public static Stamp Of(DateOnly date) => new(date.Year, Month: date.Month, Day: date.Day);

    /// <summary>This stamp, with whatever it lacks taken from another.</summary>
    public Stamp With(Stamp other) =>
        new(
            Or(Year, other.Year),
            Or(Quarter, other.Quarter),
            Or(Month, other.Month),
            Or(Week, other.Week),
            Or(Day, other.Day)
        )
        {
            IsFiscal = Year > 0 ? IsFiscal : other.IsFiscal,
            IsCounted = Month > 0 ? IsCounted : other.IsCounted,
        };

    /// <summary>The period that a complete stamp names.</summary>
    public Period ToPeriod(FiscalCalendar calendar)
    {
        if (IsFiscal && !calendar.IsFiscal)
            calendar = FiscalCalendar.EndingIn(12);
        var year = Period.Year(Year, calendar);
        var calendarYear = IsFiscal && Month > calendar.YearEndMonth ? Year - 1 : Year;
        return Grain switch
        {
            Frequency.Day => Period.Containing(
                new DateOnly(calendarYear, Month, Math.Min(Day, DateTime.DaysInMonth(calendarYear, Month))),
                Frequency.Day
            ),
            Frequency.Week => (IsFiscal ? year.FirstPart(Frequency.Week) : Period.Week(Year, 1)) + (Week - 1),
            Frequency.Month => IsCounted
                ? Period.Containing(year.Start, Frequency.Month) + (Month - 1)
                : Period.Month(calendarYear, Month),
            Frequency.Quarter => Period.Quarter(Year, Quarter, calendar),
            _ => year,
        };
    }

    private static int Or(int first, int second) => first > 0 ? first : second;
}
