using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Plan;
using ForecastDashboard.Files.Writing;

namespace ForecastDashboard.App.Components.Report;

internal static class PackWords
{
    /// <summary>An adjustment as a board reads it: what it does and why, but not who typed it.</summary>
    public static Assumption Describe(Adjustment entry, Numbers numbers)
    {
        var reason = entry.Reason.Trim().TrimEnd('.');
        return new(PlanWords.KindOf(entry), PlanWords.Sentence(entry, numbers) + (reason == "" ? "" : $" ({reason})"));
    }
}
