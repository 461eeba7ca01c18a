using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Ranges;

/// <summary>Works some series out from others along each joint sample path, so that their ranges follow.</summary>
internal interface IPathRules
{
    /// <summary>Whether a series' paths can differ from those drawn.</summary>
    bool Affects(int series);

    /// <summary>Reworks paths in place. It is called from several threads at once.</summary>
    /// <param name="paths">For each period, series by paths.</param>
    /// <param name="mean">Series by periods: the forecast about which they were drawn.</param>
    void Apply(Matrix[] paths, Matrix mean);
}
