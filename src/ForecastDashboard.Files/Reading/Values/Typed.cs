namespace ForecastDashboard.Files.Reading.Values;

/// <summary>Reads one number or period that a user typed or pasted.</summary>
internal static class Typed
{
    /// <summary>
    /// Reads 2024-03, Mar-24, Q1 2024, FY24 and the like. A date that fits both day first and month first is refused.
    /// </summary>
    public static bool TryPeriod(string? text, FiscalCalendar calendar, out Period period)
    {
        DateOrder[] orders = [DateOrder.DayFirst, DateOrder.MonthFirst];
        var readings = orders.Select(order => StampParser.Parse(text, new(order)));
        var stamps = readings.OfType<Stamp>().Distinct().ToList();
        var found = stamps is [{ IsComplete: true }];
        period = found ? PeriodOf(stamps[0], text, calendar) : default;
        return found;
    }

    /// <summary>2024-P03, as the product writes it, is one of 13 periods. P3 2024 is a month.</summary>
    private static Period PeriodOf(Stamp stamp, string? text, FiscalCalendar calendar)
    {
        var isFourWeekly = stamp.IsCounted && (stamp.Month == 13 || text is [.., '-', 'P', _, _]);
        return (stamp with { IsFourWeekly = isFourWeekly }).ToPeriod(calendar);
    }

    public static Period Period(string text, FiscalCalendar calendar) =>
        TryPeriod(text, calendar, out var period)
            ? period
            : throw new InputException(
                $"{Words.Quote(text)} is not a period. Write it as 2024, 2024-Q1, 2024-03, 2024-W05, "
                    + $"2024-03-17, FY2024 or FY2024-Q1."
            );
}
