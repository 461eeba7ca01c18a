namespace ForecastDashboard.Engine;

/// <summary>
/// Which coarse period holds a fine one. Weeks follow a 4-4-5 calendar: a week belongs to the year that holds its
/// Thursday, each quarter has 13 weeks, and a 53rd week joins the last month.
/// </summary>
public static class Nesting
{
    /// <summary>The period of a longer frequency that holds this one.</summary>
    public static Period Within(this Period fine, Frequency coarse, FiscalCalendar calendar)
    {
        if (coarse == fine.Frequency)
            return fine;
        if (!fine.Frequency.NestsIn(coarse))
            throw new ArgumentException($"A {coarse.Noun()} does not hold a {fine.Frequency.Noun()}.", nameof(coarse));
        if (fine.Frequency != Frequency.Week)
            return Period.Containing(fine.Start, coarse, fine.Frequency.HasCalendar() ? fine.Calendar : calendar);

        var thursday = fine.Start.AddDays(3);
        var year = Period.Containing(thursday, Frequency.Year, calendar);
        var week = Math.Min((thursday.DayNumber - year.Start.DayNumber) / 7, 51);
        var month = (week / 13 * 3) + Math.Min(week % 13 / 4, 2);
        return Period.Containing(year.Start.AddMonths(month), coarse, calendar);
    }

    /// <summary>The frequencies that a series can be rolled up to, finest first.</summary>
    public static IReadOnlyList<Frequency> Coarser(this Frequency fine) =>
        fine switch
        {
            Frequency.Year => [],
            Frequency.Month => [Frequency.Quarter, Frequency.Year],
            Frequency.Week => [Frequency.Month, Frequency.Quarter, Frequency.Year],
            Frequency.Day => [Frequency.Week, Frequency.Month, Frequency.Quarter, Frequency.Year],
            _ => [Frequency.Year],
        };

    /// <summary>
    /// Whether whole periods of this frequency make up each period of the other, which may be the same.
    /// </summary>
    public static bool NestsIn(this Frequency fine, Frequency coarse) =>
        coarse switch
        {
            _ when coarse == fine => true,
            Frequency.HalfYear => fine is Frequency.Quarter or Frequency.Month or Frequency.Day,
            Frequency.FourWeeks => fine is Frequency.Day,
            _ => coarse.IsLongerThan(fine) && (fine != Frequency.FourWeeks || coarse == Frequency.Year),
        };

    /// <summary>
    /// The first fine period of a coarse one. A month of weeks needs the calendar, which a month does not carry.
    /// </summary>
    internal static Period FirstPart(this Period coarse, Frequency fine, FiscalCalendar? calendar = null)
    {
        var year = calendar ?? coarse.Calendar;
        var first = Period.Containing(coarse.Start, fine, year);
        if (fine != Frequency.Week || coarse.Frequency == Frequency.Week)
            return first;

        first -= 3;
        while (first.Within(coarse.Frequency, year) < coarse)
            first += 1;
        return first;
    }
}
