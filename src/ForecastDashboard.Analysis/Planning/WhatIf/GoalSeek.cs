using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.WhatIf;

/// <param name="Before">What the varied line or rate is now.</param>
/// <param name="Needed">What it must be.</param>
/// <param name="Entry">The direct override that sets it so.</param>
internal sealed record GoalSeekResult(double Before, double Needed, Adjustment Entry);

/// <summary>
/// Finds what one line or rate must be in a period for another line to reach a target there. Each trial is the whole
/// plan with one more override, so the answer holds once that override is saved.
/// </summary>
internal static class GoalSeek
{
    private const int MaxTrials = 60;
    private const double Precision = 1e-10;

    /// <summary>The first trial moves by this share of the value.</summary>
    private const double FirstStep = 0.01;

    /// <summary>
    /// Where a trial changes nothing, as below the threshold of a bonus, the next goes this much further.
    /// </summary>
    private const double Widening = 4;

    /// <exception cref="InputException">No value of the one brings the other there.</exception>
    public static GoalSeekResult Solve(
        ScenarioForecast planned,
        string scenario,
        Series change,
        Series line,
        Period period,
        double target
    )
    {
        period = planned.Forecast.BucketAhead(period, line.Name).Period;
        Adjustment EntryAt(double value) =>
            Override.Typed(planned, scenario, change.Key, period, OverrideKind.Set, value);
        var hierarchy = planned.Forecast.Hierarchy;
        var isBounded =
            !hierarchy.Subtracts(change)
            && hierarchy.LeavesOf(change).All(leaf => planned.Forecast.Rules.Bounded[leaf.Index]);
        var search = new Search(planned, change.Name, EntryAt, line, period, target)
        {
            Least = isBounded ? hierarchy.Booked(change.Index, hierarchy.BucketOf(period)) : double.NegativeInfinity,
        };
        return Solve(search, planned.Forecast.ValueIn(change, period));
    }

    /// <exception cref="InputException">No value of the rate brings the line there.</exception>
    public static GoalSeekResult Solve(
        ScenarioForecast planned,
        string scenario,
        MemoLine rate,
        SeriesKey slice,
        Series line,
        Period period,
        double target
    )
    {
        period = planned.Forecast.BucketAhead(period, line.Name).Period;
        Adjustment EntryAt(double value) =>
            RateOverride.Typed(planned, scenario, rate.Name, slice, period, OverrideKind.Set, value);
        return Solve(
            new Search(planned, rate.Name, EntryAt, line, period, target),
            new MemoLines(planned).ValueIn(rate, slice, period)
        );
    }

    /// <summary>The secant method. A trial that is refused, as one below zero may be, is drawn halfway back.</summary>
    private static GoalSeekResult Solve(Search search, double before)
    {
        var known = before;
        var knownMiss = search.MissAt(before);
        var tolerance = Precision * Math.Max(Math.Abs(search.Target), Math.Abs(search.Target + knownMiss));
        var step = before == 0 ? FirstStep : FirstStep * Math.Abs(before);
        var responds = false;
        for (var trial = 0; trial < MaxTrials && Math.Abs(knownMiss) > tolerance; trial++)
        {
            var miss = search.MissAt(known + step);
            if (double.IsNaN(miss))
            {
                step /= 2;
            }
            else if (Math.Abs(miss - knownMiss) <= tolerance)
            {
                step *= responds ? Widening : -Widening;
            }
            else
            {
                responds = true;
                known += step;
                step *= miss / (knownMiss - miss);
                knownMiss = miss;
            }
        }

        if (Math.Abs(knownMiss) <= tolerance)
            return new GoalSeekResult(before, known, search.EntryAt(known));
        var asRead = Phrase.Amount(search.Planned.SignOf(search.Line) * search.Target);
        var cause = responds
            ? (Phrase)$"No value of {search.Name} brings {search.Line.Name} to {asRead} in {search.Period}."
            : $"{search.Line.Name} does not move with {search.Name} in {search.Period}.";
        var advice = responds
            ? "Choose another line to change, or a nearer target"
            : "Choose a line that is part of it or drives it, or remove the override that holds it";
        throw new InputException(new Problem(cause, new Remedy(advice)));
    }

    private sealed record Search(
        ScenarioForecast Planned,
        string Name,
        Func<double, Adjustment> EntryAt,
        Series Line,
        Period Period,
        double Target
    )
    {
        /// <summary>A line that has never been negative is not taken below zero.</summary>
        public double Least { get; init; } = double.NegativeInfinity;

        /// <summary>How far the line is above the target; NaN where the override is refused.</summary>
        public double MissAt(double value)
        {
            if (Planned.Request is not { Layers.Count: > 0 } request)
                throw new InputException(
                    "The untouched forecast takes no overrides. Choose the main plan or a scenario."
                );
            if (value < Least)
                return double.NaN;
            var trial = new Planner(request.With(EntryAt(value))).Make();
            return trial.Problems.Count > Planned.Problems.Count
                ? double.NaN
                : trial.Forecast.ValueIn(Line, Period) - Target;
        }
    }
}
