using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation.Ranges;
using ForecastDashboard.Engine.Reconciliation.Solving;

namespace ForecastDashboard.Engine.Reconciliation;

/// <summary>What a method gives.</summary>
/// <param name="Mean">Series by periods.</param>
/// <param name="Map">How base errors become reconciled errors.</param>
internal sealed record MethodResult(Matrix Mean, ErrorMap Map)
{
    /// <summary>The method's W and its projection, if it is a least-squares one.</summary>
    public (Weights Weights, Projection Projection)? LeastSquares { get; init; }

    /// <summary>The method's W, where it was solved without a projection that can be used again.</summary>
    public Weights? Weights { get; init; }

    /// <summary>Fallbacks, by series.</summary>
    public IReadOnlyList<(int Series, string Note)> Notes { get; init; } = [];
}
