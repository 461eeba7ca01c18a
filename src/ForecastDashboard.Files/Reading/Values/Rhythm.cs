namespace ForecastDashboard.Files.Reading.Values;

/// <summary>
/// The frequency that dates or months keep: month ends are months, and every third month end is a quarter.
/// </summary>
/// <param name="Frequency">The length of the periods that the dates stand for.</param>
/// <param name="Calendar">The calendar given, or the fiscal one that the dates imply.</param>
/// <param name="Shift">Days to add to a date to bring it inside its period, for years of 52 or 53 weeks.</param>
internal readonly record struct Rhythm(Frequency Frequency, FiscalCalendar Calendar, int Shift = 0)
{
    private const int MinDaysBetweenMonths = 25;
    private const int DaysInFourWeeks = 28;

    /// <summary>A 4-4-5 month starts and ends within this many days of a calendar month's edge.</summary>
    private const int MaxDriftDays = 10;

    private const double MinShareOfWeeklySteps = 0.7;
    private const double MinShareOnMonthEdge = 0.8;

    /// <summary>
    /// The first date of a run of four-week periods. The others are counted from it, since they drift in the year.
    /// </summary>
    private DateOnly? Anchor { get; init; }

    /// <param name="stated">Different periods of one frequency, as the cells state them.</param>
    /// <param name="calendar">The calendar that the user gave.</param>
    /// <param name="areStarts">Whether a heading says that the dates start their periods, or that they end
    /// them.</param>
    public static Rhythm Of(IReadOnlyCollection<Period> stated, FiscalCalendar calendar, bool? areStarts = null)
    {
        var grain = stated.First().Frequency;
        if (grain is not (Frequency.Month or Frequency.Week or Frequency.Day))
            return new(grain, stated.First().Calendar);
        if (grain == Frequency.Week || stated.Count < (grain == Frequency.Day ? 2 : 3))
            return new(grain, calendar);

        var dates = stated.Select(period => period.Start).Order().ToList();
        return grain == Frequency.Month
            ? OfMonths(dates, areStarts: dates.TrueForAll(date => date.Month % 3 == 1), calendar, shift: 0)
            : OfDays(dates, calendar, areStarts);
    }

    /// <summary>The rhythm of dates that a heading says are the ends of quarters or of half years.</summary>
    public static Rhythm OfEnds(IReadOnlyCollection<Period> ends, Frequency frequency, FiscalCalendar calendar)
    {
        var shift = ends.First().Frequency == Frequency.Day ? -MaxDriftDays : 0;
        var endMonth = ends.First().Start.AddDays(shift).Month;
        return new(frequency, CalendarEnding(endMonth, frequency, calendar), shift);
    }

    /// <summary>The different periods that the complete stamps name, in the calendar year.</summary>
    public static List<Period> PeriodsOf(IEnumerable<Stamp> stamps)
    {
        var complete = stamps.Where(stamp => stamp.IsComplete);
        return [.. complete.Select(stamp => stamp.ToPeriod(default)).Distinct()];
    }

    /// <summary>
    /// The share of the periods from the first to the last that are there, at the frequency that they keep.
    /// </summary>
    public static double Coverage(List<Period> stated)
    {
        var placed = stated.ConvertAll(Of(stated, default).Place);
        return (double)stated.Count / (placed.Max() - placed.Min() + 1);
    }

    public Period Place(Period stated)
    {
        if (stated.Frequency == Frequency)
            return stated;
        if (Anchor is not { } anchor)
            return Period.Containing(stated.Start.AddDays(Shift), Frequency, Calendar);
        var periodsLater = (double)(stated.Start.DayNumber - anchor.DayNumber) / DaysInFourWeeks;
        return Period.Containing(anchor.AddDays(Shift), Frequency, Calendar) + (int)Math.Round(periodsLater);
    }

    private static Rhythm OfDays(List<DateOnly> dates, FiscalCalendar calendar, bool? areStarts)
    {
        var steps = dates.Zip(dates.Skip(1), (earlier, later) => later.DayNumber - earlier.DayNumber).ToList();
        var areWholeWeeks = steps.TrueForAll(step => step % 7 == 0);
        var direction = (areStarts ?? LookLikeStarts(dates)) ? 1 : -1;
        if (areWholeWeeks && IsFourWeekly(steps))
            return new(Frequency.FourWeeks, calendar, direction * DaysInFourWeeks / 2) { Anchor = dates[0] };

        var areMonthsApart = steps.Min() >= MinDaysBetweenMonths;
        if (areMonthsApart || IsMonthlyWithStrays(dates))
        {
            var areNearEdges = dates.TrueForAll(date => date.Day is >= 22 or <= 7);
            var drifts = areWholeWeeks && areNearEdges && dates.Exists(date => date.Day >= 22);
            var shift = drifts ? direction * MaxDriftDays : 0;
            var shifted = dates.ConvertAll(date => date.AddDays(shift));
            if (!areMonthsApart || shifted.DistinctBy(MonthNumber).Count() == dates.Count)
                return OfMonths(shifted, shift > 0 || shifted.TrueForAll(date => date.Day <= 7), calendar, shift);
        }

        var isOneEachWeek = dates.DistinctBy(date => date.DayNumber / 7).Count() == dates.Count;
        var isMostlyWeekly = isOneEachWeek && steps.Count(step => step == 7) > MinShareOfWeeklySteps * steps.Count;
        return new(areWholeWeeks || isMostlyWeekly ? Frequency.Week : Frequency.Day, calendar);
    }

    /// <summary>
    /// Weeks start on a Monday or a Sunday. A Sunday may also end one, but a file seldom starts with a year's end.
    /// </summary>
    private static bool LookLikeStarts(List<DateOnly> dates)
    {
        var startsYear = dates[0].AddDays(7).DayOfYear <= 14;
        return dates[0].DayOfWeek == DayOfWeek.Monday || (dates[0].DayOfWeek == DayOfWeek.Sunday && startsYear);
    }

    /// <summary>
    /// A 4-4-5 calendar has five weeks in every third period. A year of 13 has them once in several years.
    /// </summary>
    private static bool IsFourWeekly(List<int> steps) =>
        steps.Count >= 3
        && steps.Min() == DaysInFourWeeks
        && steps.Count(step => step == DaysInFourWeeks) >= 0.85 * steps.Count;

    /// <summary>
    /// Month starts or month ends, with a few dates that are typed otherwise, such as the day of the export.
    /// </summary>
    private static bool IsMonthlyWithStrays(List<DateOnly> dates)
    {
        var starts = dates.Count(date => date.Day == 1);
        var ends = dates.Count(date => date.AddDays(1).Day == 1);
        return dates.Count >= 6 && Math.Max(starts, ends) >= MinShareOnMonthEdge * dates.Count;
    }

    private static int MonthNumber(DateOnly date) => (date.Year * 12) + date.Month - 1;

    private static Rhythm OfMonths(List<DateOnly> dates, bool areStarts, FiscalCalendar calendar, int shift)
    {
        bool Every(int months) => dates.TrueForAll(date => (MonthNumber(date) - MonthNumber(dates[0])) % months == 0);
        if (!Every(3))
            return new(Frequency.Month, calendar, shift);

        var frequency = Frequency.Quarter;
        if (Every(12))
            frequency = Frequency.Year;
        else if (Every(6) && dates.Count > 2)
            frequency = Frequency.HalfYear;

        // Dates in the middle of a month name a period without marking its edge.
        var areInside = shift <= 0 && dates.TrueForAll(date => date.Day is > 7 and < 18);
        var month = dates[0].Month;
        var startsPeriod = areStarts && (frequency == Frequency.Year || month % 3 != 0);
        var endMonth = startsPeriod ? dates[0].AddMonths(-1).Month : month;
        return new(frequency, areInside ? calendar : CalendarEnding(endMonth, frequency, calendar), shift);
    }

    /// <summary>The calendar given, or else the first in which a period of this length ends with this month.</summary>
    private static FiscalCalendar CalendarEnding(int endMonth, Frequency frequency, FiscalCalendar given)
    {
        var firstEndMonth = endMonth % (12 / frequency.PerYear());
        return given.IsFiscal || firstEndMonth == 0 ? given : FiscalCalendar.EndingIn(firstEndMonth);
    }
}
