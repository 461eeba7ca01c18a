using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Reconciliation.Solving;
using ForecastDashboard.Engine.Runs;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Ties;

/// <summary>A request to tie a series' fine forecast to coarse totals.</summary>
/// <param name="Series">The series to tie.</param>
/// <param name="Frequency">The frequency of the totals.</param>
/// <param name="Totals">Typed or uploaded totals, which may be for other series too. With none, the series is modelled at that frequency.</param>
/// <param name="Settings">Null to search for them by backtest.</param>
internal sealed record Tie(
    SeriesKey Series,
    Frequency Frequency,
    IReadOnlyList<Target> Totals,
    DentonSettings? Settings = null
);

/// <param name="Forecast">The tied forecast. The other series move by the least that makes it add up, and the bands move with it.</param>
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
                $"There is no {tie.Frequency.Noun()} to tie to: the history must hold two whole ones, and the horizon must finish one. Type the totals, or use a longer horizon."
            );

        var cases = tie.Settings is null ? PastCases(run, forecast.Options, series, tie.Frequency, modelled) : [];
        var settings = tie.Settings ?? Denton.Search(cases);
        var source =
            tie.Settings is not null ? "as set"
            : cases.Count > 0 ? FormattableString.Invariant($"the best in {cases.Count} past forecast(s)")
            : "the standard ones, since the history is too short to search";
        var explanation =
            $"Tied to {(modelled ? "a model of each" : "the totals given for each")} {tie.Frequency.Noun()}, with {settings} ({source}).";

        // Series with no leaf in common are each reshaped. One that overlaps a smaller one need only meet its totals.
        var targets = new List<Target>();
        var taken = new HashSet<int>();
        foreach (
            var group in totals
                .GroupBy(total => hierarchy[total.Series])
                .OrderBy(group => hierarchy.Shape.Summing.Indices(group.Key.Index).Length)
        )
        {
            var leaves = hierarchy.Shape.Summing.Indices(group.Key.Index).ToArray();
            var (reshaped, prorated) = taken.Overlaps(leaves)
                ? ([.. group], false)
                : Reshape(forecast, group.Key, [.. group], settings);
            if (prorated)
                explanation += $" {group.Key.Name} is prorated instead, to stay above zero.";
            targets.AddRange(reshaped);
            taken.UnionWith(leaves);
        }

        return new TieResult(forecast.Meeting(targets), settings, explanation, targets, totals);
    }

    private static (List<Target> Targets, bool Prorated) Reshape(
        Forecast forecast,
        Series series,
        List<Target> totals,
        DentonSettings settings
    )
    {
        var pins = totals.ConvertAll(forecast.PinFor).OrderBy(pin => pin.First).ToList();
        if (pins.Zip(pins.Skip(1)).FirstOrDefault(pair => pair.First.Last >= pair.Second.First) is ({ } one, { } other))
            throw new InputException(
                new Problem(
                    $"These totals cover the same periods: {one.Name}; {other.Name}.",
                    new Remedy("Keep one of them")
                )
            );

        var fine = forecast.Mean.Row(series.Index).ToArray();
        var coarse = pins.ConvertAll(pin => new CoarseTotal(pin.First..(pin.Last + 1), pin.Value));
        var bounded = forecast.Rules.Bounded[series.Index];
        if (bounded && pins.FindAll(pin => pin.Value < 0) is [_, ..] negative)
            throw PinConflict.NeedsNegatives(negative);

        var tied = Denton.Tie(fine, coarse, settings);
        var prorated = bounded && tied.Min() < -1e-12 * tied.Max();
        if (prorated)
            tied = Denton.Tie(fine, coarse, DentonSettings.Prorating);
        return (
            [
                .. tied.Select(
                    (value, h) =>
                        new Target(
                            series.Key,
                            forecast.First + h,
                            bounded ? Math.Max(value, 0) : value,
                            $"{series.Name} in {forecast.First + h}, tied to its totals"
                        )
                ),
            ],
            prorated
        );
    }

    /// <summary>The series' own forecast at the coarse frequency, from the complete coarse periods before an origin.</summary>
    private static List<Target> Modelled(FittedRun run, FitOrigin origin, Series series, Frequency frequency)
    {
        var training = run.TrainingAt(origin);
        var ahead = training.Buckets(frequency, training.Periods, training.Periods + origin.Horizon);
        if (ahead.Count == 0 || training.Buckets(frequency, 0, training.Periods).Count < 2)
            return [];

        var fit = new HierarchyFitter(
            run.TrainingAt(origin with { Frequency = frequency }),
            run.Options.Fit,
            ahead.Count
        ).FitUncalibrated(series.Index);
        var bounded = training.Histories.NeverNegative(series.Index);
        return
        [
            .. ahead.Select(
                (bucket, k) =>
                    new Target(
                        series.Key,
                        bucket.Period,
                        bounded ? Math.Max(fit.Mean[k], training.Booked(series.Index, bucket)) : fit.Mean[k]
                    )
            ),
        ];
    }

    /// <summary>The backtest's forecasts with their totals: modelled at the time, or where totals are given, the ones that came true.</summary>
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
            var method =
                options.Method == Reconciler.Auto || options.Method.WhyNot(run.BaseAt(origin)) is not null
                    ? Reconciler.MinTShrink
                    : options.Method;
            var past = run.ForecastAt(origin, options with { Method = method, Locks = [] });
            var totals = modelled
                ? Modelled(run, origin, series, frequency)
                : Outlook
                    .Periods(past, frequency)
                    .ConvertAll(bucket => new Target(
                        series.Key,
                        bucket.Period,
                        run.Hierarchy.ActualIn(series.Index, run.Hierarchy.BucketOf(bucket.Period))
                    ));
            var coarse = totals
                .Where(total => !double.IsNaN(total.Value))
                .Select(past.PinFor)
                .Select(pin => new CoarseTotal(pin.First..(pin.Last + 1), pin.Value))
                .ToList();
            if (coarse.Count > 0)
                cases.Add(
                    (
                        past.Mean.Row(series.Index).ToArray(),
                        coarse,
                        run.Hierarchy.ActualsOf(series).Slice(origin.End, origin.Horizon).ToArray()
                    )
                );
        }

        return cases;
    }
}
