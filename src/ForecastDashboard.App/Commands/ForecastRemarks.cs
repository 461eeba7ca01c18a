using System.CommandLine;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Commands;

/// <summary>What the commands that print a forecast say about its plan, on standard error.</summary>
internal static class ForecastRemarks
{
    /// <summary>How many cells are named for one rule.</summary>
    private const int MaxNamed = 5;

    /// <summary>Says what else the plan moved, and where a rule or a memo line has no value.</summary>
    public static void ExplainPlan(
        this ParseResult parsed,
        ScenarioForecast planned,
        MemoLines memos,
        Frequency? rollUp
    )
    {
        foreach (var note in planned.Notes)
            parsed.Note(note);
        foreach (var flags in planned.Flags.GroupBy(flag => flag.Entry.Name))
            WarnOfCells(parsed, flags.Key, [.. flags.Select(flag => flag.Problem.ForCommandLine())]);

        foreach (var memo in memos.All)
        {
            string WordsFor((SeriesKey Slice, Period Period) gap)
            {
                var name = string.Join(" / ", gap.Slice.Parts.Select(part => part.Label).Prepend(memo.Name));
                return $"{name} in {gap.Period}: It divides by zero or lacks an amount, so it is left blank.";
            }

            WarnOfCells(
                parsed,
                memo.Name,
                [.. memos.Gaps(memo, rollUp ?? planned.Forecast.Hierarchy.Frequency).Select(WordsFor)]
            );
        }
    }

    private static void WarnOfCells(ParseResult parsed, string name, List<string> warnings)
    {
        foreach (var warning in warnings.Take(MaxNamed))
            parsed.Warn(warning);
        if (warnings.Count > MaxNamed)
            parsed.Warn(
                FormattableString.Invariant($"{name} has no result in {warnings.Count - MaxNamed} more cells.")
            );
    }
}
