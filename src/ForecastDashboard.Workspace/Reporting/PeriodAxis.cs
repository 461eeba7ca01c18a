using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>The two levels of labels on an axis that has too many periods to name each in full.</summary>
internal static class PeriodAxis
{
    /// <summary>Years by decade, up to a year of days or weeks by month, and any other periods by year.</summary>
    public static List<PeriodGroup> GroupsOf(IReadOnlyList<Period> periods, FiscalCalendar calendar)
    {
        var frequency = periods[0].Frequency;
        var isByMonth = frequency is Frequency.Day or Frequency.Week && periods.Count <= frequency.PerYear();
        string GroupOf(Period period) =>
            frequency == Frequency.Year
                ? $"{period.Label()[..^1]}0s"
                : period.Within(isByMonth ? Frequency.Month : Frequency.Year, calendar).Label();

        var runs = periods.Index().GroupBy(one => GroupOf(one.Item));
        return [.. runs.Select(run => new PeriodGroup(run.Key, run.First().Index, run.Count()))];
    }

    /// <summary>"J", "Q1" or "24"; null for a period that has no such name.</summary>
    public static string? InitialOf(Period period) =>
        period.Frequency switch
        {
            Frequency.Month => period.ShortLabel()[..1],
            Frequency.Quarter or Frequency.HalfYear => period.ShortLabel(),
            Frequency.Year => period.Label()[^2..],
            _ => null,
        };
}
