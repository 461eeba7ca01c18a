using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Pooling;

/// <summary>Picks series to stand for a data set.</summary>
internal static class Sample
{
    /// <summary>
    /// At most so many active series, evenly spaced by size. The choice depends on their values alone, not on names or
    /// row order.
    /// </summary>
    public static int[] Of(Hierarchy hierarchy, int maxCount)
    {
        var filled = hierarchy.Histories.Filled;
        var active = hierarchy
            .Series.Where(series => hierarchy.Histories.States[series.Index] == SeriesState.Active)
            .Select(series => (series.Index, series.IsLeaf, Size: Statistics.MeanAbsolute(filled.Row(series.Index))))
            .ToArray();
        Array.Sort(active, (a, b) =>
        {
            var bySize = (a.Size, a.IsLeaf).CompareTo((b.Size, b.IsLeaf));
            return bySize != 0 ? bySize : filled.Row(a.Index).SequenceCompareTo(filled.Row(b.Index));
        });
        var count = Math.Min(maxCount, active.Length);
        return [.. Enumerable.Range(0, count).Select(k => active[(int)((k + 0.5) * active.Length / count)].Index)];
    }
}
