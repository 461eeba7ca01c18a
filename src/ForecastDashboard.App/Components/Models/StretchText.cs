using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Models;

/// <summary>Runs of days and periods in words.</summary>
internal static class StretchText
{
    private const int RunsNamed = 3;

    /// <summary>
    /// "Mar 2020 to Jun 2021": in the data's periods where the days fill them, and otherwise in days.
    /// </summary>
    public static string Label(this Stretch days, Hierarchy hierarchy)
    {
        var first = Period.Containing(days.First, hierarchy.Frequency, hierarchy.Calendar);
        var last = Period.Containing(days.Last, hierarchy.Frequency, hierarchy.Calendar);
        return Stretch.Of(first, last) == days
            ? Between(first, last)
            : Between(Period.Containing(days.First, Frequency.Day), Period.Containing(days.Last, Frequency.Day));
    }

    /// <summary>
    /// The periods from <paramref name="first"/> on in which a driver has no value; null where it lacks none.
    /// </summary>
    public static string? Missing(this Driver driver, Period first, int periods)
    {
        List<(int From, int To)> runs = [];
        foreach (var (t, _) in driver.Over(first, periods).Index().Where(value => double.IsNaN(value.Item)))
        {
            if (runs is [.., var run] && run.To == t - 1)
                runs[^1] = (run.From, t);
            else
                runs.Add((t, t));
        }

        List<string> named = [.. runs.Take(RunsNamed).Select(run => Between(first + run.From, first + run.To))];
        if (runs.Count > RunsNamed)
            named.Add($"{runs.Count - RunsNamed} more");
        return runs.Count == 0 ? null : named.InWords();
    }

    private static string Between(Period first, Period last) =>
        first == last ? first.Label() : $"{first.Label()} to {last.Label()}";
}
