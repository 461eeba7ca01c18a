using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Insights;

internal static class PeriodChecks
{
    /// <summary>Whether a period is made of whole periods of the data, in the same calendar.</summary>
    public static bool Suits(this Period period, Hierarchy hierarchy) =>
        hierarchy.Frequency.NestsIn(period.Frequency)
        && (!period.Frequency.HasCalendar() || period.Calendar == hierarchy.Calendar);

    public static bool Overlaps(this Bucket one, Bucket other) => one.First <= other.Last && other.First <= one.Last;
}
