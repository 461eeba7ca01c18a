using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Plan;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Workspace.Reporting;

namespace ForecastDashboard.App.Components.Report;

internal static class PackWords
{
    /// <summary>
    /// An adjustment as a board reads it: what it does and why, but not by what method, or who typed it.
    /// </summary>
    public static Assumption Describe(Adjustment entry, Numbers numbers)
    {
        var sentence = entry switch
        {
            Override one => PlanWords.Sentence(one with { Spread = Spreading.Direct }, numbers),
            Rule rule => RuleWords.Of(rule),
            TimeTie tie => tie.Title.Capitalised(),
            _ => PlanWords.Sentence(entry, numbers),
        };
        var reason = entry is Rule ? "" : entry.Reason.Trim().TrimEnd('.');
        return new(SubjectOf(entry), reason == "" ? sentence : $"{sentence} ({reason})");
    }

    private static string SubjectOf(Adjustment entry) =>
        entry switch
        {
            Rule => AssumptionsPage.LinkedLines,
            ExchangeShift => AssumptionsPage.ExchangeRates,
            _ => AssumptionsPage.Adjustments,
        };
}
