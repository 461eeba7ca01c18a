using System.Numerics.Tensors;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>
/// Tells a total that sets income against costs from one that only adds, whichever sign costs are kept with.
/// </summary>
internal static class Profits
{
    /// <summary>
    /// A total is a profit where its smaller side is at least this share of its larger. Rebates are less.
    /// </summary>
    private const double MinOffset = 0.25;

    /// <summary>Slices stand for a profit where their offset is at least this share of the whole's.</summary>
    private const double MinLikeness = 0.5;

    public static bool Subtracts(this Hierarchy hierarchy, Series series) =>
        hierarchy.Shape.Summing.Values(series.Index) is { IsEmpty: false } weights && TensorPrimitives.Min(weights) < 0;

    public static bool IsProfit(this Hierarchy hierarchy, Series series) =>
        hierarchy.Subtracts(series) || OffsetOf(hierarchy, [series]) >= MinOffset;

    /// <summary>
    /// Whether some slices of a line, taken together, are the same kind of thing as the whole. The cost centre that
    /// books the tax has a pretax profit, but with costs alone in it, so that is not the profit that is taxed.
    /// </summary>
    public static bool StandFor(this Hierarchy hierarchy, IEnumerable<Series> slices, Series whole)
    {
        var offset = OffsetOf(hierarchy, [whole]);
        return offset < MinOffset || OffsetOf(hierarchy, slices) >= MinLikeness * offset;
    }

    /// <summary>
    /// The smaller over the larger of what the leaves added and what they took away, in the last year.
    /// </summary>
    private static double OffsetOf(Hierarchy hierarchy, IEnumerable<Series> totals)
    {
        var year = Math.Min(hierarchy.Periods, hierarchy.Frequency.PerYear());
        var added = 0.0;
        var taken = 0.0;
        foreach (var total in totals)
        {
            var leaves = hierarchy.Shape.Summing.Indices(total.Index);
            var weights = hierarchy.Shape.Summing.Values(total.Index);
            for (var p = 0; p < leaves.Length; p++)
            {
                var amount = weights[p] * SeriesKind.Flow.Combine(hierarchy.Values.Row(leaves[p])[^year..]);
                added += amount > 0 ? amount : 0;
                taken -= amount < 0 ? amount : 0;
            }
        }

        return added == 0 || taken == 0 ? 0 : Math.Min(added, taken) / Math.Max(added, taken);
    }
}
