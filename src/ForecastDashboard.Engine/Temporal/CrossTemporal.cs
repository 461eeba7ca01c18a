using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation.Solving;

namespace ForecastDashboard.Engine.Temporal;

/// <summary>
/// Reconciles across the tree and across time in one least-squares problem. Its unknowns are every series in every fine
/// and coarse period. Its constraints are the hierarchy's in each fine period, and for each series, that a coarse period
/// equals its actuals so far plus its fine periods.
/// </summary>
internal static class CrossTemporal
{
    /// <summary>Fewer complete periods than this say too little to be worth a model.</summary>
    private const int FewestPeriods = 4;

    /// <summary>The coarser frequencies worth forecasting, with the number of their periods that end within the horizon.</summary>
    public static IEnumerable<(Frequency Frequency, int Horizon)> Frequencies(Hierarchy hierarchy, int horizon) =>
        hierarchy
            .Frequency.Coarser()
            .Where(coarse => hierarchy.Buckets(coarse, 0, hierarchy.Periods).Count >= FewestPeriods)
            .Select(coarse =>
                (
                    Frequency: coarse,
                    Horizon: hierarchy.Buckets(coarse, hierarchy.Periods, hierarchy.Periods + horizon).Count
                )
            )
            .Where(entry => entry.Horizon > 0);

    /// <summary>The fine forecast after it has been reconciled with the coarse ones, which are then its roll-ups.</summary>
    public static Forecast Reconcile(Forecast fine, IReadOnlyList<Forecast> coarse)
    {
        if (coarse.Count == 0)
            return fine.Explained(
                $"{fine.Explanation} There are too few complete longer periods to forecast them too."
            );

        var (hierarchy, count) = (fine.Hierarchy, fine.Shape.Count);
        var slots = coarse
            .SelectMany(forecast =>
                Outlook
                    .Periods(fine, forecast.Hierarchy.Frequency)
                    .Select((bucket, k) => (Forecast: forecast, Index: k, Bucket: bucket))
            )
            .ToList();
        var values = new Matrix(fine.Horizon + slots.Count, count);
        var weights = new Matrix(values.Rows, count);
        var rows = new SparseRows.Builder(values.Values.Length);
        for (var h = 0; h < fine.Horizon; h++)
        {
            for (var i = 0; i < count; i++)
                (values[h, i], weights[h, i]) = (fine.Mean[i, h], fine.Base.Held[i] ? 0 : Weight(fine, i, h));
            for (var row = 0; fine.AddsUp && row < fine.Shape.Constraints.Rows; row++)
            {
                rows.Add(fine.Shape.Constraints, row, 1, h * count);
                rows.EndRow();
            }
        }

        foreach (var (s, (forecast, k, bucket)) in slots.Index())
        {
            var (first, length) = hierarchy.Ahead(bucket).GetOffsetAndLength(fine.Horizon);
            for (var i = 0; i < count; i++)
            {
                // A coarse model that never erred must not overrule the fine ones, so it is trusted no more than one of them.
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

        new Projection(new ConstraintPattern(rows.Build()), new Weights(weights.Values), []).Apply(
            new Matrix(values.Values.Length, 1, values.Values),
            passes: 3
        );
        var mean = values.Transposed().Slice(0, fine.Horizon);
        if (hierarchy.Kind == SeriesKind.Balance)
            Smooth(fine.Mean, mean, [.. slots.Select(slot => slot.Bucket.Last - hierarchy.Periods).Distinct().Order()]);
        if (fine.AddsUp)
            fine.Shape.SumLeaves(mean);

        var names = string.Join(" and ", coarse.Select(forecast => forecast.Hierarchy.Frequency.Noun()));
        return fine.MovedTo(mean)
            .Explained($"{fine.Explanation} Forecasts by {names} are blended in, so every frequency agrees.");
    }

    /// <summary>Flows are weighed by their one-step error. A balance is the same quantity at each frequency, so by its error at that date.</summary>
    private static double Weight(Forecast forecast, int series, int period) =>
        forecast.Hierarchy.Kind == SeriesKind.Flow
            ? forecast.Base.Variances[series]
            : Math.Max(forecast.Base.Variances[series], Math.Pow(forecast.Base.Fits[series].StdDev[period], 2));

    /// <summary>Only the period ends of a balance are tied, so the change there is carried in straight lines through the periods between.</summary>
    private static void Smooth(Matrix before, Matrix after, int[] tied)
    {
        for (var i = 0; i < after.Rows; i++)
        {
            var (from, start) = (-1, 0.0);
            foreach (var to in tied)
            {
                var end = after[i, to] - before[i, to];
                for (var h = from + 1; h < to; h++)
                    after[i, h] = before[i, h] + start + ((end - start) * (h - from) / (to - from));
                (from, start) = (to, end);
            }

            for (var h = from + 1; h < after.Columns; h++)
                after[i, h] = before[i, h] + start;
        }
    }
}
