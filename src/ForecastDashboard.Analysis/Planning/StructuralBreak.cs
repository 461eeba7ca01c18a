using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation.Methods;
using ForecastDashboard.Engine.Reconciliation.Ranges;
using ForecastDashboard.Engine.Runs;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning;

/// <param name="Periods">The first period after each break.</param>
/// <param name="FadeOver">
/// How many forecast periods the shares take to return to the unadjusted ones; null if the break lasts.
/// </param>
/// <param name="TotalFromAllHistory">
/// Whether the total comes from a fit to all its history, in place of one made before the break.
/// </param>
/// <param name="LatestPeriods">
/// How many of the latest periods the new shares come from, for shares that have gone on moving; null for all the
/// periods since the last break. None before that break ever counts.
/// </param>
internal sealed record BreakOptions(
    IReadOnlyList<Period> Periods,
    int? FadeOver = null,
    bool TotalFromAllHistory = false,
    int? LatestPeriods = null
);

/// <summary>
/// A leaf's mean share of the total before the first break and since the last. It has no factor if it had no share
/// before.
/// </summary>
internal sealed record BreakFactor(Series Series, double ShareBefore, double ShareAfter)
{
    public double? Factor => ShareBefore == 0 ? null : ShareAfter / ShareBefore;
}

/// <param name="Adjusted">The forecast with the new shares.</param>
/// <param name="Unadjusted">The forecast fitted before the break, for the same periods.</param>
/// <param name="Factors">A factor for each leaf.</param>
internal sealed record BreakResult(Forecast Adjusted, Forecast Unadjusted, IReadOnlyList<BreakFactor> Factors);

/// <summary>
/// Forecast Factor: fit before a break that moved money between lines, and scale each leaf by the change in its share.
/// </summary>
internal static class StructuralBreak
{
    private const int MinPeriodsBefore = 2;
    private const int MaxSuggestions = 5;
    private const double MinShareMoved = 0.05;

    /// <exception cref="InputException">
    /// The structure has no one total, or a break lies outside the history.
    /// </exception>
    public static BreakResult Apply(FittedRun run, ReconcileOptions options, BreakOptions breaks) =>
        Apply(run, run.Origin, options, breaks);

    /// <summary>The backtest, in which each origin knows only the breaks that have happened by then.</summary>
    /// <exception cref="InputException">The history is too short, or a break lies outside it.</exception>
    public static Accuracy Score(FittedRun run, ReconcileOptions options, BreakOptions breaks, Frequency? rollUp)
    {
        var places = Places(run.Hierarchy, breaks.Periods);
        var origins = run.OriginsToScore();
        Forecast ForecastAt(int k)
        {
            var origin = origins[k];
            bool IsKnown(int place) => place >= origin.Start + MinPeriodsBefore && place < origin.End;
            var known = breaks.Periods.Where((_, b) => IsKnown(places[b])).ToList();
            return known.Count == 0
                ? run.ForecastAt(origin, options)
                : Apply(run, origin, options, breaks with { Periods = known }).Adjusted;
        }

        return new Accuracy(
            run.Hierarchy,
            options.Method,
            rollUp ?? run.Hierarchy.Frequency,
            origins.Length,
            ForecastAt
        );
    }

    /// <summary>The same from an earlier origin, which must have seen the breaks.</summary>
    public static BreakResult Apply(FittedRun run, FitOrigin origin, ReconcileOptions options, BreakOptions breaks)
    {
        var hierarchy = run.TrainingAt(origin);
        if (breaks.FadeOver < 1)
            throw new InputException("A break must fade over at least 1 period.");
        if (breaks.LatestPeriods < 1)
            throw new InputException("The shares after a break must come from at least 1 period.");
        var (first, last) = Span(hierarchy, breaks.Periods);
        var since = Math.Max(last, hierarchy.Periods - (breaks.LatestPeriods ?? hierarchy.Periods));
        var factors = Factors(hierarchy, first, since);

        var past = hierarchy.Periods - first;
        var horizon = origin.Horizon;
        var total = hierarchy.Shape.Roots[0].Index;
        var early = run.ForecastAt(origin with { Periods = first, Horizon = past + horizon }, options);
        var unadjusted = early.Continuing(hierarchy, early.Mean.Slice(past, horizon), early.Map, early.Explanation);
        var whole = breaks.TotalFromAllHistory ? run.ForecastAt(origin, options) : unadjusted;

        var mean = new Matrix(hierarchy.Series.Count, horizon);
        var scales = new Matrix(mean.Rows, horizon);
        for (var h = 0; h < horizon; h++)
        {
            var lasting = breaks.FadeOver is { } periods ? Math.Max(0, 1 - ((h + 1.0) / periods)) : 1;
            Adjust(unadjusted, factors, h, whole.Mean[total, h], lasting, mean, scales);
        }

        hierarchy.Shape.SumLeaves(mean);
        double TotalScale(int h) =>
            whole == unadjusted || unadjusted.StdDev[total, h] == 0
                ? 1
                : whole.StdDev[total, h] / unadjusted.StdDev[total, h];
        double[] totalScales = [.. Enumerable.Range(0, horizon).Select(TotalScale)];
        var explanation =
            $"{early.Explanation} Models are fitted before {hierarchy.First + first}, "
            + $"and each line is scaled by the change in its share since {hierarchy.First + since}.";
        return new BreakResult(
            early.Continuing(hierarchy, mean, new BreakMap(early, past, mean, scales, totalScales), explanation),
            unadjusted,
            factors
        );
    }

    public static IReadOnlyList<BreakFactor> Factors(Hierarchy hierarchy, IReadOnlyList<Period> breaks)
    {
        var (first, last) = Span(hierarchy, breaks);
        return Factors(hierarchy, first, last);
    }

    /// <summary>
    /// Periods at which at least 5% of the total moved between lines at once, four times the usual movement, and stayed
    /// moved. At most five, the largest first.
    /// </summary>
    public static IReadOnlyList<Period> Suggest(Hierarchy hierarchy)
    {
        if (!HasShares(hierarchy) || hierarchy.Periods < 6)
            return [];
        var count = hierarchy.Periods;
        var season = hierarchy.Frequency.Season();

        // Like periods are compared with like, so that a season is no break.
        double Moved(int t, int lag)
        {
            var periods = Math.Min(lag, count - t);
            var before = MeanShares(hierarchy, t - lag, t - lag + periods);
            var after = MeanShares(hierarchy, t, t + periods);
            return before is null || after is null ? 0 : before.Zip(after, (a, b) => Math.Abs(a - b)).Sum() / 2;
        }

        double[] jumps = [0, .. Enumerable.Range(1, count - 1).Select(t => Moved(t, 1)), 0];
        var threshold = Math.Max(MinShareMoved, 4 * MathNet.Numerics.Statistics.Statistics.Median(jumps[1..^1]));
        bool IsPeak(int t) => jumps[t] > threshold && jumps[t] > jumps[t - 1] && jumps[t] >= jumps[t + 1];
        bool Lasts(int t) => t >= season && Moved(t, Math.Max(season, 2)) > Math.Max(MinShareMoved, jumps[t] / 2);
        var places = Enumerable.Range(MinPeriodsBefore, count - MinPeriodsBefore).Where(t => IsPeak(t) && Lasts(t));
        var largest = places.OrderByDescending(t => jumps[t]).Take(MaxSuggestions);
        return [.. largest.Select(t => hierarchy.First + t)];
    }

    private static bool HasShares(Hierarchy hierarchy) =>
        hierarchy.Structure.HasTotal && hierarchy.Shape.Totals.Length > 0;

    /// <summary>The places of the first break and the last.</summary>
    public static (int First, int Last) Span(Hierarchy hierarchy, IReadOnlyList<Period> breaks)
    {
        var places = Places(hierarchy, breaks);
        return (places.Min(), places.Max());
    }

    private static List<int> Places(Hierarchy hierarchy, IReadOnlyList<Period> breaks)
    {
        ArgumentOutOfRangeException.ThrowIfZero(breaks.Count);
        if (!HasShares(hierarchy))
            throw new InputException(
                "A break changes the lines' shares of one total, so it needs a tree or crossed columns. "
                    + "Use overrides for formulas and single series."
            );
        var places = new List<int>();
        foreach (var period in breaks)
        {
            var place = hierarchy.BucketOf(period.In(hierarchy.Calendar)).First;
            if (place < MinPeriodsBefore || place >= hierarchy.Periods)
            {
                throw new InputException(
                    $"A break at {period} needs actuals before and after it. "
                        + $"Choose a period from {hierarchy.First + MinPeriodsBefore} to {hierarchy.Last}."
                );
            }

            places.Add(place);
        }

        return places;
    }

    private static List<BreakFactor> Factors(Hierarchy hierarchy, int first, int last) =>
        MeanShares(hierarchy, 0, first) is { } before && MeanShares(hierarchy, last, hierarchy.Periods) is { } after
            ?
            [
                .. hierarchy.Shape.Leaves.Select(
                    (leaf, k) => new BreakFactor(hierarchy.Series[leaf], before[k], after[k])
                ),
            ]
            : throw new InputException(
                $"The total is about zero on one side of the break at {hierarchy.First + first}, so the lines have "
                    + "no shares there. Move the break, or use overrides."
            );

    private static double[]? MeanShares(Hierarchy hierarchy, int from, int to) =>
        Shares.Mean(hierarchy.Histories.Filled, hierarchy.Shape.Leaves, from, to, width: 1);

    /// <summary>
    /// Scales the leaves in one period and rescales them to the total. A leaf that has closed stays at 0.
    /// </summary>
    private static void Adjust(
        Forecast unadjusted,
        List<BreakFactor> factors,
        int h,
        double total,
        double lasting,
        Matrix mean,
        Matrix scales
    )
    {
        var states = unadjusted.Hierarchy.Histories.States;
        var open = factors.FindAll(factor => states[factor.Series.Index] != SeriesState.Closed);
        int[] leaves = [.. open.Select(factor => factor.Series.Index)];
        var before = unadjusted.Mean[unadjusted.Shape.Roots[0].Index, h];
        var adjusted = new Matrix(mean.Rows, 1);
        var plain = new Matrix(mean.Rows, 1, unadjusted.Mean.Column(h));
        foreach (var (i, factor) in leaves.Zip(open))
            adjusted[i, 0] = factor.Factor * plain[i, 0] ?? factor.ShareAfter * before;

        var sum = adjusted.Values.Sum();
        var rescale = Shares.Split(adjusted, 0, total, leaves) && sum != 0 ? total / sum : 1;
        Shares.Split(plain, 0, total, leaves);
        foreach (var (i, factor) in leaves.Zip(open))
        {
            mean[i, h] = (lasting * adjusted[i, 0]) + ((1 - lasting) * plain[i, 0]);
            scales[i, h] = (lasting * rescale * (factor.Factor ?? 0)) + (1 - lasting);
        }
    }

    /// <summary>
    /// Each leaf's error is scaled as its forecast is, and the leaves then share what is left of the total's error by
    /// their size.
    /// </summary>
    private sealed class BreakMap(Forecast early, int lead, Matrix mean, Matrix scales, double[] totalScales) : ErrorMap
    {
        public override void Apply(Matrix errors, int period)
        {
            var shape = early.Shape;
            var h = period - lead;
            early.Map.Apply(errors, period);
            var rest = new double[errors.Columns];
            Dense.AddScaled(totalScales[h], errors.Row(shape.Roots[0].Index), rest);
            Dense.ScaleRows(errors, i => scales[i, h]);
            foreach (var leaf in shape.Leaves)
                Dense.AddScaled(-1, errors.Row(leaf), rest);

            var size = shape.Leaves.Sum(leaf => Math.Abs(mean[leaf, h]));
            foreach (var leaf in shape.Leaves)
                Dense.AddScaled(size > 0 ? Math.Abs(mean[leaf, h]) / size : 0, rest, errors.Row(leaf));
            shape.SumLeaves(errors);
        }
    }
}
