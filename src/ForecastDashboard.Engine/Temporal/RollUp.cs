using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation.Ranges;

namespace ForecastDashboard.Engine.Temporal;

/// <summary>
/// A coarse period and the fine ones it holds, counted from a hierarchy's first period. The count may start below 0.
/// </summary>
internal readonly record struct Bucket(Period Period, int First, int Last)
{
    public int Length => Last - First + 1;
}

/// <summary>Gathers fine periods into coarse ones: flows add, and balances take the period's end.</summary>
internal static class RollUp
{
    /// <summary>The known values added, or the last value; NaN if there is none.</summary>
    public static double Combine(this SeriesKind kind, ReadOnlySpan<double> values)
    {
        if (kind == SeriesKind.Balance)
            return values.IsEmpty ? double.NaN : values[^1];
        var sum = double.NaN;
        foreach (var value in values)
        {
            if (!double.IsNaN(value))
                sum = double.IsNaN(sum) ? value : sum + value;
        }

        return sum;
    }

    public static Bucket BucketOf(this Hierarchy hierarchy, Period coarse)
    {
        if (!hierarchy.Frequency.NestsIn(coarse.Frequency))
            throw new InputException(
                $"The data is by {hierarchy.Frequency.Noun()}, so it has no {coarse.Frequency.Noun()}s. "
                    + $"Choose {hierarchy.Frequency.Noun()}s or a longer period."
            );
        int Start(Period period) => period.FirstPart(hierarchy.Frequency, hierarchy.Calendar) - hierarchy.First;
        return new Bucket(coarse, Start(coarse), Start(coarse + 1) - 1);
    }

    /// <summary>The coarse period that holds the fine one at this index.</summary>
    public static Bucket BucketAt(this Hierarchy hierarchy, int index, Frequency coarse) =>
        hierarchy.BucketOf(
            !hierarchy.Frequency.NestsIn(coarse)
                ? Period.Containing(hierarchy.First.Start, coarse)
                : (hierarchy.First + index).Within(coarse, hierarchy.Calendar)
        );

    /// <summary>
    /// The coarse periods that end at an index from <paramref name="from"/> up to <paramref name="to"/>, less any flow
    /// that began before the data.
    /// </summary>
    public static List<Bucket> Buckets(this Hierarchy hierarchy, Frequency coarse, int from, int to)
    {
        var buckets = new List<Bucket>();
        for (
            var bucket = hierarchy.BucketAt(from, coarse);
            bucket.Last < to;
            bucket = hierarchy.BucketOf(bucket.Period + 1)
        )
        {
            if (bucket.First >= 0 || hierarchy.Kind == SeriesKind.Balance)
                buckets.Add(bucket with { First = Math.Max(bucket.First, 0) });
        }

        return buckets;
    }

    /// <summary>A series' actual in a coarse period, so far; NaN where it has none.</summary>
    public static double ActualIn(this Hierarchy hierarchy, int series, Bucket bucket)
    {
        var first = Math.Clamp(bucket.First, 0, hierarchy.Periods);
        var end = Math.Clamp(bucket.Last + 1, 0, hierarchy.Periods);
        return hierarchy.KindOf(series).Combine(hierarchy.Values.Row(series)[first..end]);
    }

    /// <summary>
    /// What the actuals already contribute to a coarse period that ends after them: their sum for a flow, and nothing
    /// for a balance.
    /// </summary>
    public static double Booked(this Hierarchy hierarchy, int series, Bucket bucket)
    {
        var sum = hierarchy.KindOf(series) == SeriesKind.Flow ? hierarchy.ActualIn(series, bucket) : 0;
        return double.IsNaN(sum) ? 0 : sum;
    }

    /// <summary>
    /// The forecast periods that make up the rest of a coarse period, counted from the first forecast.
    /// </summary>
    public static Range Ahead(this Hierarchy hierarchy, int series, Bucket bucket) =>
        hierarchy.Ahead(hierarchy.KindOf(series), bucket);

    /// <summary>The same, for any series of a kind.</summary>
    public static Range Ahead(this Hierarchy hierarchy, SeriesKind kind, Bucket bucket)
    {
        var first = kind == SeriesKind.Flow ? bucket.First : bucket.Last;
        return Math.Max(first - hierarchy.Periods, 0)..(bucket.Last - hierarchy.Periods + 1);
    }

    /// <summary>A coarse period's actuals so far plus the given forecast of the rest.</summary>
    public static double Landing(this Hierarchy hierarchy, int series, Bucket bucket, ReadOnlySpan<double> forecast) =>
        bucket.Last < hierarchy.Periods
            ? hierarchy.ActualIn(series, bucket)
            : hierarchy.Booked(series, bucket)
                + hierarchy.KindOf(series).Combine(forecast[hierarchy.Ahead(series, bucket)]);

    /// <summary>
    /// The complete coarse periods as a hierarchy to fit models to, with gaps filled; null if there are none.
    /// </summary>
    public static Hierarchy? RolledUp(this Hierarchy hierarchy, Frequency coarse)
    {
        if (coarse == hierarchy.Frequency)
            return hierarchy;
        var buckets = hierarchy.Buckets(coarse, 0, hierarchy.Periods);
        if (buckets.Count == 0)
            return null;

        var values = new Matrix(hierarchy.Series.Count, buckets.Count);
        foreach (var leaf in hierarchy.Shape.Leaves)
        {
            foreach (var (k, bucket) in buckets.Index())
            {
                values[leaf, k] =
                    bucket.Last < hierarchy.Histories.Start(leaf)
                        ? double.NaN
                        : hierarchy
                            .KindOf(leaf)
                            .Combine(hierarchy.Histories.Filled.Row(leaf).Slice(bucket.First, bucket.Length));
            }
        }

        return new Hierarchy(hierarchy.Shape, buckets[0].Period, values, hierarchy.Kind, hierarchy.Calendar);
    }

    /// <summary>
    /// The distribution of a period that ends within the horizon. Over several forecast periods it comes from the
    /// sample paths.
    /// </summary>
    public static Distribution DistributionIn(this Forecast forecast, int series, Bucket bucket)
    {
        var hierarchy = forecast.Hierarchy;
        var (first, count) = hierarchy.Ahead(series, bucket).GetOffsetAndLength(forecast.Horizon);
        var booked = hierarchy.Booked(series, bucket);
        if (count == 1 && booked == 0)
            return forecast.DistributionOf(series, first);
        return new SampledDistribution(
            hierarchy.Landing(series, bucket, forecast.Mean.Row(series)),
            hierarchy.Landings(series, bucket, forecast.Paths.Of(series))
        );
    }

    /// <summary><see cref="Landing"/> for each of a series' paths.</summary>
    public static double[] Landings(this Hierarchy hierarchy, int series, Bucket bucket, Matrix paths)
    {
        var sums = new double[paths.Columns];
        Array.Fill(sums, hierarchy.Booked(series, bucket));
        var (first, count) = hierarchy.Ahead(series, bucket).GetOffsetAndLength(paths.Rows);
        for (var h = first; h < first + count; h++)
            Dense.AddScaled(1, paths.Row(h), sums);
        return sums;
    }
}
