using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Pooling;

/// <summary>
/// How far the leaves of a total swing together: the variance of its changes, over what that would be if they were
/// unrelated. Noise is a leaf's own, so a high figure is evidence of a season before any period has come round twice.
/// </summary>
internal sealed class Comovement
{
    private const double Max = 8;

    private readonly Hierarchy _hierarchy;
    private readonly double[] _variances;

    /// <param name="hierarchy">The series.</param>
    /// <param name="excluded">The periods that do not count.</param>
    public Comovement(Hierarchy hierarchy, bool[] excluded)
    {
        _hierarchy = hierarchy;
        var filled = hierarchy.Histories.Filled;
        int[] counted = [.. Enumerable.Range(1, hierarchy.Periods - 1).Where(t => !excluded[t] && !excluded[t - 1])];
        double VarianceOf(int series) =>
            Statistics.Variance(Array.ConvertAll(counted, t => filled[series, t] - filled[series, t - 1]));
        _variances = Statistics.Tabulate(hierarchy.Series.Count, VarianceOf);
    }

    /// <summary>At least 1, which is a leaf's.</summary>
    public double Of(int series)
    {
        var unrelated = 0.0;
        foreach (var leaf in _hierarchy.Shape.Summing.Indices(series))
            unrelated += _variances[leaf];
        return unrelated > 0 ? Math.Clamp(_variances[series] / unrelated, 1, Max) : 1;
    }
}
