using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Insights;

/// <summary>The longer period in which a horizon ends.</summary>
/// <param name="Period">That period.</param>
/// <param name="HorizonToFinish">The horizon that ends exactly with it.</param>
/// <param name="IsFirstAhead">Whether the forecast also starts in it, and so finishes no earlier one.</param>
internal sealed record HorizonEnd(Period Period, int HorizonToFinish, bool IsFirstAhead)
{
    public static HorizonEnd Of(Hierarchy hierarchy, int horizon, Frequency coarse)
    {
        var bucket = hierarchy.BucketAt(hierarchy.Periods + horizon - 1, coarse);
        return new(bucket.Period, bucket.Last - hierarchy.Periods + 1, bucket.First <= hierarchy.Periods);
    }
}
