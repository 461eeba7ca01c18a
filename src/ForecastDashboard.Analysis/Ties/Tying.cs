using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Reconciliation.Solving;
using ForecastDashboard.Engine.Runs;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Ties;

/// <summary>A request to tie a series' fine forecast to coarse totals.</summary>
/// <param name="Series">The series to tie.</param>
/// <param name="Frequency">The frequency of the totals.</param>
/// <param name="Totals">
/// Typed or uploaded totals, which may be for other series too. With none, the series is modelled at that frequency.
/// </param>
/// <param name="Settings">Null to search for them by backtest.</param>
internal sealed record Tie(
    SeriesKey Series,
    Frequency Frequency,
    IReadOnlyList<Target> Totals,
    DentonSettings? Settings = null
);

/// <param name="Forecast">
/// The tied forecast. The other series move by the least that makes it add up, and the bands move with it.
/// </param>
/// <param name="Settings">The settings used.</param>
/// <param name="Explanation">What was done, in a sentence or two.</param>
/// <param name="Targets">What the tie comes to, period by period, for combining with overrides.</param>
/// <param name="Totals">The coarse totals that it was tied to.</param>
internal sealed record TieResult(
    Forecast Forecast,
    DentonSettings Settings,
    string Explanation,
    IReadOnlyList<Target> Targets,
    IReadOnlyList<Target> Totals
);

/// <summary>Temporal benchmarking of a reconciled forecast.</summary>
internal static class Tying
{
    /// <exception cref="InputException">The totals do not fit the forecast, or conflict.</exception>
    public static TieResult Apply(FittedRun run, Forecast forecast, Tie tie)
    {
        var hierarchy = run.Hierarchy;
        var series = hierarchy[tie.Series];
        if (!hierarchy.Frequency.Coarser().Contains(tie.Frequency))
            throw new InputException(
                $"The data is by {hierarchy.Frequency.Noun()}, so it can be tied only to longer periods."
            );

        var modelled = tie.Totals.Count == 0;
        var totals = modelled ? Modelled(run, run.Origin, series, tie.Frequency) : tie.Totals;
        if (totals.Count == 0)
            throw new InputException(
                $"There is no {tie.Frequency.Noun()} to tie to: the history must hold two whole ones, "
                    + "and the horizon must finish one. Type the totals, or use a longer horizon."
            );

        var cases = tie.Settings is null ? PastCases(run, forecast.Options, series, tie.Frequency, modelled) : [];
        var settings = tie.Settings ?? Denton.Search(cases);
        var origin = modelled ? "a model of each" : "the totals given for each";
        var explanation =
            $"Tied to {origin} {tie.Frequency.Noun()}, with {settings} ({SourceOfSettings(tie, cases.Count)}).";

        // Series with no leaf in common are each reshaped. One that overlaps a smaller one need only meet its totals.
        var summing = hierarchy.Shape.Summing;
        var bySeries = totals.GroupBy(total => hierarchy[total.Series]);
        List<Target> targets = [];
        HashSet<int> takenLeaves = [];
        foreach (var group in bySeries.OrderBy(group => summing.Indices(group.Key.Index).Length))
        {
            var leaves = summing.Indices(group.Key.Index).ToArray();
            if (takenLeaves.Overlaps(leaves))
            {
                targets.AddRange(group);
            }
            else
            {
                var (reshaped, prorated) = Reshape(forecast, group.Key, [.. group], settings);
                targets.AddRange(reshaped);
                if (prorated)
                    explanation += $" {group.Key.Name} is prorated instead, to stay above zero.";
            }

            takenLeaves.UnionWith(leaves);
        }

        return new TieResult(forecast.Meeting(targets), settings, explanation, targets, totals);
    }

    /// <summary>The series' own forecast of each longer period that ends within the horizon.</summary>
    public static IReadOnlyList<Target> ModelledTotals(FittedRun run, Series series, Frequency frequency) =>
        Modelled(run, run.Origin, series, frequency);

    private static string SourceOfSettings(Tie tie, int pastCases)
    {
        if (tie.Settings is not null)
            return "as set";
        return pastCases > 0
            ? FormattableString.Invariant($"the best in {pastCases} past forecast(s)")
            : "the standard ones, since the history is too short to search";
    }

    private static (List<Target> Targets, bool Prorated) Reshape(
        Forecast forecast,
        Series series,
        List<Target> totals,
        DentonSettings settings
    )
    {
        // A value further below zero than this share of the largest is more than rounding error.
        const double NegativeTolerance = 1e-12;
        List<Equality> pins = [.. totals.ConvertAll(forecast.PinFor).OrderBy(pin => pin.First)];
        RequireNoOverlap(pins);
        var bounded = forecast.Rules.Bounded[series.Index];
        var negative = pins.FindAll(pin => pin.Value < 0);
        if (bounded && negative.Count > 0)
            throw PinConflict.NeedsNegatives(negative);

        var fine = forecast.Mean.Row(series.Index).ToArray();
        var coarse = pins.ConvertAll(AsCoarseTotal);
        var tied = Denton.Tie(fine, coarse, settings);
        var prorated = bounded && tied.Min() < -NegativeTolerance * tied.Max();
        if (prorated)
            tied = Denton.Tie(fine, coarse, DentonSettings.Prorating);

        Target TargetAt(double value, int h)
        {
            var period = forecast.First + h;
            var name = $"{series.Name} in {period}, tied to its totals";
            return new Target(series.Key, period, bounded ? Math.Max(value, 0) : value, name);
        }

        return ([.. tied.Select(TargetAt)], prorated);
    }

    private static void RequireNoOverlap(List<Equality> inOrder)
    {
        foreach (var (one, next) in inOrder.Zip(inOrder.Skip(1)))
        {
            if (one.Last < next.First)
                continue;
            var remedy = new Remedy("Keep one of them");
            throw new InputException(
                new Problem($"These totals cover the same periods: {one.Name}; {next.Name}.", remedy)
            );
        }
    }

    private static CoarseTotal AsCoarseTotal(Equality pin) => new(pin.First..(pin.Last + 1), pin.Value);

    /// <summary>
    /// The series' own forecast at the coarse frequency, from the complete coarse periods before an origin.
    /// </summary>
    private static List<Target> Modelled(FittedRun run, FitOrigin origin, Series series, Frequency frequency)
    {
        var training = run.TrainingAt(origin);
        var ahead = training.Buckets(frequency, training.Periods, training.Periods + origin.Horizon);
        if (ahead.Count == 0 || training.Buckets(frequency, 0, training.Periods).Count < 2)
            return [];

        var coarseHistory = run.TrainingAt(origin with { Frequency = frequency });
        var fit = new HierarchyFitter(coarseHistory, run.Options.Fit, ahead.Count).FitUncalibrated(series.Index);
        var bounded = training.Histories.NeverNegative(series.Index);
        Target TargetAt(Bucket bucket, int k)
        {
            // A series that is never negative cannot end a period below what it has booked in it so far.
            var value = bounded ? Math.Max(fit.Mean[k], training.Booked(series.Index, bucket)) : fit.Mean[k];
            return new Target(series.Key, bucket.Period, value);
        }

        return [.. ahead.Select(TargetAt)];
    }

    /// <summary>
    /// The backtest's forecasts with their totals: modelled at the time, or where totals are given, the ones that came
    /// true.
    /// </summary>
    private static List<(double[], IReadOnlyList<CoarseTotal>, double[])> PastCases(
        FittedRun run,
        ReconcileOptions options,
        Series series,
        Frequency frequency,
        bool modelled
    )
    {
        var cases = new List<(double[], IReadOnlyList<CoarseTotal>, double[])>();
        foreach (var origin in run.BacktestOrigins)
        {
            var needsFallback =
                options.Method == Reconciler.Auto || options.Method.WhyNot(run.BaseAt(origin)) is not null;
            var method = needsFallback ? Reconciler.MinTShrink : options.Method;
            var past = run.ForecastAt(origin, options with { Method = method, Locks = [] });
            var totals = modelled
                ? Modelled(run, origin, series, frequency)
                : ActualTotals(run.Hierarchy, past, series, frequency);
            var known = totals.FindAll(total => !double.IsNaN(total.Value));
            if (known.Count == 0)
                continue;

            var coarse = known.ConvertAll(total => AsCoarseTotal(past.PinFor(total)));
            var actuals = run.Hierarchy.ActualsOf(series).Slice(origin.End, origin.Horizon).ToArray();
            cases.Add((past.Mean.Row(series.Index).ToArray(), coarse, actuals));
        }

        return cases;
    }

    private static List<Target> ActualTotals(Hierarchy hierarchy, Forecast past, Series series, Frequency frequency)
    {
        double ActualIn(Period period) => hierarchy.ActualIn(series.Index, hierarchy.BucketOf(period));
        return past.PeriodsAhead(frequency).ConvertAll(period => new Target(series.Key, period, ActualIn(period)));
    }
}
