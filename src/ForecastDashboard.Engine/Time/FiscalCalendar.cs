namespace ForecastDashboard.Engine;

/// <summary>
/// When the year ends. A fiscal year is named after the calendar year in which it ends. The default value is the
/// plain calendar, whose labels carry no "FY".
/// </summary>
public readonly record struct FiscalCalendar
{
    private readonly byte _yearEnd;

    private FiscalCalendar(int yearEnd) => _yearEnd = (byte)yearEnd;

    /// <summary>The month in which the year ends, from 1 to 12.</summary>
    public int YearEndMonth => IsFiscal ? _yearEnd : 12;

    /// <summary>Whether years and quarters are labelled as fiscal.</summary>
    public bool IsFiscal => _yearEnd != 0;

    /// <summary>How many months the fiscal year runs ahead of the calendar year.</summary>
    internal int Lead => 12 - YearEndMonth;

    /// <summary>The fiscal calendar whose year ends with <paramref name="month"/>.</summary>
    public static FiscalCalendar EndingIn(int month)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(month, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(month, 12);
        return new FiscalCalendar(month);
    }
}
