namespace ForecastDashboard.Files.Reading.Values;

/// <summary>The frequency that dates or months keep: month ends are months, and every third month end is a quarter.</summary>
/// <param name="Frequency">The length of the periods that the dates stand for.</param>
/// <param name="Calendar">The calendar given, or the fiscal one that the dates imply.</param>
/// <param name="Shift">Days to add to a date to bring it inside its period, for years of 52 or 53 weeks.</param>
internal readonly record struct Rhythm(Frequency Frequency, FiscalCalendar Calendar, int Shift = 0)
{
    /// <param name="stated">Different periods of one frequency, as the cells state them.</param>
    /// <param name="calendar">The calendar that the user gave.</param>
    public static Rhythm Of(IReadOnlyCollection<Period> stated, FiscalCalendar calendar)
    {
        var grain = stated.First().Frequency;
        if (grain <= Frequency.Quarter)
            return new(grain, stated.First().Calendar);
        if (grain == Frequency.Week || stated.Count < (grain == Frequency.Day ? 2 : 3))
            return new(grain, calendar);

        var dates = stated.Select(period => period.Start).Order().ToList();
        var steps = dates.Zip(dates.Skip(1), (a, b) => b.DayNumber - a.DayNumber).Order().ToList();
        if (grain == Frequency.Month)
            return OfMonths(dates, dates.TrueForAll(date => date.Month % 3 == 1), calendar, 0);

        var weekly = steps.TrueForAll(step => step % 7 == 0);
        if (steps[0] >= 25 || IsMonthlyWithStrays(dates))
        {
            var nearEnds = dates.TrueForAll(date => date.Day is >= 22 or <= 7);
            var shift = weekly && nearEnds && dates.Exists(date => date.Day >= 22) ? -10 : 0;
            var shifted = dates.ConvertAll(date => date.AddDays(shift));
            if (steps[0] < 25 || shifted.DistinctBy(MonthNumber).Count() == dates.Count)
                return OfMonths(shifted, shifted.TrueForAll(date => date.Day <= 7), calendar, shift);
        }

        var oneEachWeek = dates.DistinctBy(date => date.DayNumber / 7).Count() == dates.Count;
        return new(
            weekly || (oneEachWeek && steps.Count(step => step == 7) > 0.7 * steps.Count)
                ? Frequency.Week
                : Frequency.Day,
            calendar
        );
    }

    public Period Place(Period stated) =>
        stated.Frequency == Frequency ? stated : Period.Containing(stated.Start.AddDays(Shift), Frequency, Calendar);

    /// <summary>Month starts or month ends, with a few dates that are typed otherwise, such as the day of the export.</summary>
    private static bool IsMonthlyWithStrays(List<DateOnly> dates) =>
        dates.Count >= 6
        && Math.Max(dates.Count(date => date.Day == 1), dates.Count(date => date.AddDays(1).Day == 1))
            >= 0.8 * dates.Count;

    private static int MonthNumber(DateOnly date) => (date.Year * 12) + date.Month - 1;

    private static Rhythm OfMonths(List<DateOnly> dates, bool areStarts, FiscalCalendar calendar, int shift)
    {
        bool Every(int months) => dates.TrueForAll(date => (MonthNumber(date) - MonthNumber(dates[0])) % months == 0);
        if (!Every(3))
            return new(Frequency.Month, calendar, shift);

        var frequency = Every(12) ? Frequency.Year : Frequency.Quarter;
        var month = dates[0].Month;
        var inside = dates.TrueForAll(date => date.Day is > 7 and < 18);
        var endMonth = areStarts && (frequency == Frequency.Year || month % 3 != 0) ? ((month + 10) % 12) + 1 : month;
        if (frequency == Frequency.Quarter)
            endMonth = endMonth % 3 == 0 ? 12 : endMonth % 3;
        return new(
            frequency,
            calendar.IsFiscal || endMonth == 12 || inside ? calendar : FiscalCalendar.EndingIn(endMonth),
            shift
        );
    }
}
