using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation.Solving;

namespace ForecastDashboard.Engine.Temporal;

/// <summary>
/// Reconciles across the tree and across time in one least-squares problem. Its unknowns are every series in every fine
/// and coarse period. Its constraints are the hierarchy's in each fine period, and for each series, that a coarse
/// period equals its actuals so far plus its fine periods.
/// </summary>
internal static class CrossTemporal
{
    /// <summary>Fewer complete periods than this say too little to be worth a model.</summary>
    private const int MinPeriods = 4;

    /// <summary>
    /// The coarser frequencies worth forecasting, with the number of their periods that end within the horizon.
    /// </summary>
    public static IEnumerable<(Frequency Frequency, int Horizon)> Frequencies(Hierarchy hierarchy, int horizon)
    {
        foreach (var coarse in hierarchy.Frequency.Coarser())
        {
            var past = hierarchy.Buckets(coarse, 0, hierarchy.Periods).Count;
            var ahead = hierarchy.Buckets(coarse, hierarchy.Periods, hierarchy.Periods + horizon).Count;
            if (past >= MinPeriods && ahead > 0)
                yield return (coarse, ahead);
        }
    }

    /// <summary>
    /// The fine forecast after it has been reconciled with the coarse ones, which are then its roll-ups.
    /// </summary>
    public static Forecast Reconcile(Forecast fine, IReadOnlyList<Forecast> coarse)
    {
        if (coarse.Count == 0)
            return fine.Explained(
                $"{fine.Explanation} There are too few complete longer periods to forecast them too."
            );

        var slots = new List<Slot>();
        foreach (var forecast in coarse)
        {
            var buckets = Outlook.Periods(fine, forecast.Hierarchy.Frequency);
            slots.AddRange(buckets.Select((bucket, k) => new Slot(forecast, k, bucket)));
        }

        var mean = Solve(fine, slots);
        SortedSet<int> tied = [.. slots.Select(slot => slot.Bucket.Last - fine.Hierarchy.Periods)];
        SmoothBalances(fine, mean, [.. tied]);

        if (fine.AddsUp)
            fine.Shape.SumLeaves(mean);
        var names = string.Join(" and ", coarse.Select(forecast => forecast.Hierarchy.Frequency.Noun()));
        var explanation = $"{fine.Explanation} Forecasts by {names} are blended in, so every frequency agrees.";
        return fine.MovedTo(mean).Explained(explanation);
    }

    /// <summary>The fine forecasts of the least-squares solution, series by periods.</summary>
    private static Matrix Solve(Forecast fine, List<Slot> slots)
    {
        var hierarchy = fine.Hierarchy;
        var count = fine.Shape.Count;
        var values = new Matrix(fine.Horizon + slots.Count, count);
        var weights = new Matrix(values.Rows, count);
        var rows = new SparseRows.Builder(values.Values.Length);
        for (var h = 0; h < fine.Horizon; h++)
        {
            for (var i = 0; i < count; i++)
            {
                values[h, i] = fine.Mean[i, h];
                weights[h, i] = fine.Base.Held[i] ? 0 : Weight(fine, i, h);
            }
            for (var row = 0; fine.AddsUp && row < fine.Shape.Constraints.Rows; row++)
            {
                rows.Add(fine.Shape.Constraints, row, 1, h * count);
                rows.EndRow();
            }
        }

        foreach (var (s, (forecast, k, bucket)) in slots.Index())
        {
            for (var i = 0; i < count; i++)
            {
                var (first, length) = hierarchy.Ahead(i, bucket).GetOffsetAndLength(fine.Horizon);

                // A coarse model that never erred must not overrule the fine ones, so it is trusted no more than one of
                // them.
                values[fine.Horizon + s, i] = forecast.Mean[i, k] - hierarchy.Booked(i, bucket);
                weights[fine.Horizon + s, i] = Math.Max(
                    Math.Max(Weight(forecast, i, k), weights[first + length - 1, i]),
                    1e-200
                );
                rows.Add(((fine.Horizon + s) * count) + i, 1);
                for (var h = first; h < first + length; h++)
                    rows.Add((h * count) + i, -1);
                rows.EndRow();
            }
        }

        var projection = new Projection(new ConstraintPattern(rows.Build()), new Weights(weights.Values), []);
        projection.Apply(new Matrix(values.Values.Length, 1, values.Values), passes: 3);
        return values.Transposed().Slice(0, fine.Horizon);
    }

    /// <summary>
    /// Flows are weighed by their one-step error. A balance is the same quantity at each frequency, so by its error at
    /// that date.
    /// </summary>
    private static double Weight(Forecast forecast, int series, int period) =>
        forecast.Hierarchy.KindOf(series) == SeriesKind.Flow
            ? forecast.Base.Variances[series]
            : Math.Max(forecast.Base.Variances[series], Math.Pow(forecast.Base.Fits[series].StdDev[period], 2));

    /// <summary>
    /// Only the period ends of a balance are tied, so the change there is carried in straight lines through the periods
    /// between.
    /// </summary>
    private static void SmoothBalances(Forecast fine, Matrix after, int[] tied)
    {
        var before = fine.Mean;
        for (var i = 0; i < after.Rows; i++)
        {
            if (fine.Hierarchy.KindOf(i) != SeriesKind.Balance)
                continue;
            var from = -1;
            var start = 0.0;
            foreach (var to in tied)
            {
                var end = after[i, to] - before[i, to];
                for (var h = from + 1; h < to; h++)
                    after[i, h] = before[i, h] + start + ((end - start) * (h - from) / (to - from));
                from = to;
                start = end;
            }

            for (var h = from + 1; h < after.Columns; h++)
                after[i, h] = before[i, h] + start;
        }
    }

    /// <summary>
    /// One period of a coarse forecast: its place in that forecast, and the fine periods that it holds.
    /// </summary>
    private sealed record Slot(Forecast Forecast, int Index, Bucket Bucket);
}
