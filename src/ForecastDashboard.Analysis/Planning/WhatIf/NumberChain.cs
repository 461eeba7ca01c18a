using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Direct;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.WhatIf;

/// <summary>What one step adds to a number.</summary>
internal sealed record ChainLink(LinkKind Kind, string Title, double Amount)
{
    /// <summary>The adjustments that made the step.</summary>
    public IReadOnlyList<PlanEntry> Entries { get; init; } = [];

    /// <summary>The rule that carried it here.</summary>
    public Rule? Rule { get; init; }
}

/// <summary>
/// Why a number is what it is: its actuals so far, its statistical forecast, and what each adjustment and rule then did
/// to it, in order. The amounts sum to the value. A step that did nothing to it is left out.
/// </summary>
internal sealed record NumberChain(IReadOnlyList<ChainLink> Links, double Value)
{
    /// <summary>
    /// The plan is worked out again step by step, which takes about as long as making each of its edits did.
    /// </summary>
    /// <exception cref="InputException">The period ends after the forecast does.</exception>
    public static NumberChain Of(ScenarioForecast planned, Series series, Period period)
    {
        var hierarchy = planned.Forecast.Hierarchy;
        var bucket = hierarchy.BucketOf(period.In(hierarchy.Calendar));
        if (bucket.Last < hierarchy.Periods)
        {
            var actual = hierarchy.ActualIn(series.Index, bucket);
            return new NumberChain([new ChainLink(LinkKind.Actuals, "Actuals", actual)], actual);
        }

        planned.Forecast.BucketAhead(period, series.Name);
        var builder = new Builder(series, bucket);
        if (planned.Request is { } request)
            new Planner(request, builder.Add).Make();
        else
            builder.Add(new PlanStep(LinkKind.Statistical, [], planned.State));
        return new NumberChain(builder.Links, planned.Forecast.ValueIn(series, bucket));
    }

    private sealed class Builder(Series series, Bucket bucket)
    {
        private PlanState? _last;

        public List<ChainLink> Links { get; } = [];

        public void Add(PlanStep step)
        {
            var before = _last;
            _last = step.After;
            var value = step.After.Forecast.ValueIn(series, bucket);
            if (before is null)
            {
                var booked = step.After.Hierarchy.Booked(series.Index, bucket);
                if (booked != 0)
                    Links.Add(new ChainLink(LinkKind.Actuals, "Actuals so far", booked));
                Links.Add(new ChainLink(LinkKind.Statistical, "Statistical forecast", value - booked));
                return;
            }

            var earlier = before.Forecast.ValueIn(series, bucket);
            var runsRules = step.Kind is not (LinkKind.Drivers or LinkKind.Break or LinkKind.Currency);
            var byRule = runsRules ? ByRule(before, step.After) : [];
            var cause = CauseOf(step);
            List<ChainLink> links = [new(step.Kind, Capitalised(cause), value - earlier - byRule.Values.Sum())];
            foreach (var (number, amount) in byRule)
            {
                var rule = step.After.Rules.InForce[number].Entry;
                var title = step.Kind == LinkKind.Rule ? rule.Text : $"{rule.Text}, after {cause}";
                links.Add(new ChainLink(LinkKind.Rule, title, amount) { Rule = rule });
            }

            var noise =
                DirectSolver.Tolerance
                * (Math.Abs(value) + Math.Abs(earlier) + links.Sum(link => Math.Abs(link.Amount)));
            Links.AddRange(
                links.Where(link => Math.Abs(link.Amount) > noise).Select(link => link with { Entries = step.Entries })
            );
        }

        private static string Capitalised(string words) => char.ToUpperInvariant(words[0]) + words[1..];

        private static string CauseOf(PlanStep step) =>
            step.Entries switch
            {
                [] when step.Kind == LinkKind.Planned => "the planned values in the data",
                [] => "the series that are locked, or have several formulas",
                [var only] => only.Title,
                [var first, ..] => FormattableString.Invariant($"{first.Title}, with {step.Entries.Count - 1} more"),
            };

        /// <summary>What each rule moved the series by, in the rules' order.</summary>
        private SortedDictionary<int, double> ByRule(PlanState before, PlanState after)
        {
            SortedDictionary<int, double> amounts = [];
            var summing = after.Forecast.Shape.Summing;
            var leaves = summing.Indices(series.Index);
            var (first, count) = after.Hierarchy.Ahead(series.Index, bucket).GetOffsetAndLength(after.Forecast.Horizon);
            for (var p = 0; p < leaves.Length; p++)
            {
                for (var h = first; h < first + count; h++)
                {
                    if (!after.MovedByRule(new Cell(leaves[p], h), before))
                        continue;
                    var rule = after.Rules.RuleOf(leaves[p]);
                    var change = after.Forecast.Mean[leaves[p], h] - before.Forecast.Mean[leaves[p], h];
                    amounts[rule] = amounts.GetValueOrDefault(rule) + (summing.Values(series.Index)[p] * change);
                }
            }

            return amounts;
        }
    }
}
