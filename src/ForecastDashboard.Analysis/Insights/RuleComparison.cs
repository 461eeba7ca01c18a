using ForecastDashboard.Engine.Evaluation;
using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Simple;

namespace ForecastDashboard.Analysis.Insights;

/// <summary>How a forecast has done beside the analyst's own rule, "Same period last year, with growth".</summary>
/// <param name="Origins">How many past forecasts were compared; 0 where the history is too short for any.</param>
/// <param name="Ratio">The forecast's mean absolute error over the rule's; null where that is undefined.</param>
/// <param name="Sentence">The same for the analyst. It holds no amount.</param>
internal sealed record RuleComparison(int Origins, double? Ratio, string Sentence)
{
    /// <summary>Errors that differ by less than this share are about the same.</summary>
    private const double Alike = 0.05;

    private static readonly string Rule = $"\"{Model.LastYear.Title}\"";

    /// <summary>Scores one series from those of the run's backtest origins at which it had a year of history.</summary>
    /// <exception cref="InputException">The method does not apply.</exception>
    public static RuleComparison Of(FittedRun run, ReconcileOptions options, Series series)
    {
        var index = run.Hierarchy.Own(series).Index;
        var year = Math.Max(2, LastYearWithGrowth.YearOf(run.Hierarchy.Frequency));
        var forecasts = new Scores();
        var rules = new Scores();
        foreach (var origin in run.BacktestOrigins)
        {
            var training = run.TrainingAt(origin);
            if (training.Periods - training.Histories.Start(index) < year)
                continue;
            var scorer = new OriginScorer(run.Hierarchy, training, origin.Horizon, origin.Frequency);
            var rule = new HierarchyFitter(training, new FitOptions { Model = Model.LastYear }, origin.Horizon);
            forecasts.Add(scorer.Measure(index, run.ForecastAt(origin, options)).Row(scorer.Periods));
            rules.Add(scorer.Measure(index, rule.Fit(index)).Row(scorer.Periods));
        }

        if (forecasts[Measure.Mae] is not { } error || rules[Measure.Mae] is not { } ruleError)
            return new(0, null, TooShort(run, index, year));

        var origins = forecasts.Count - forecasts.LeftOut(Measure.Mae);
        var opening = origins == 1 ? "In the one past forecast that can be checked" : $"In {origins} past forecasts";
        var caution = origins == 1 ? " One forecast is little to go by." : "";
        double? ratio = ruleError > 0 ? error / ruleError : null;
        return new(origins, ratio, $"{opening}, {series.Name} {Verdict(error, ruleError)}.{caution}");
    }

    private static Phrase Verdict(double error, double ruleError)
    {
        if (Math.Abs(error - ruleError) <= Alike * ruleError)
            return $"was missed by about as much as under {Rule}";
        if (ruleError == 0)
            return $"was missed, where {Rule} was exactly right";

        var ratio = error / ruleError;
        if (ratio < 1)
            return $"was missed by {Math.Floor((100 * (1 - ratio)) + 1e-9):0}% less than under {Rule}";
        if (ratio < 2)
            return $"was missed by {100 * (ratio - 1):0}% more than under {Rule}";
        return $"was missed by {ratio:0.#} times as much as under {Rule}";
    }

    private static string TooShort(FittedRun run, int series, int year)
    {
        var hierarchy = run.Hierarchy;
        var own = hierarchy.Periods - hierarchy.Histories.Start(series);
        var needed = year + run.Options.Horizon;
        var unknown = $"nothing shows yet whether this forecast beats {Rule}, or whether its range holds.";
        if (own >= needed)
            return $"No past forecast has both a year of history and actuals to check it by, so {unknown}";

        var frequency = hierarchy.Frequency;
        return $"With {frequency.Count(own)} of history, {unknown} "
            + $"Checking a forecast of {frequency.Count(run.Options.Horizon)} takes {frequency.Count(needed)}.";
    }
}
