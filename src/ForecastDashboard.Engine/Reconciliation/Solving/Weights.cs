using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Solving;

/// <summary>
/// W = diag(Own) + Shared Shared'. A series whose own weight is 0 has no shared part either, and never moves.
/// </summary>
internal sealed record Weights(double[] Own, Matrix? Shared = null)
{
    public static Weights Equal(int count) => new([.. Enumerable.Repeat(1.0, count)]);

    /// <summary>The same weights with these series unable to move.</summary>
    public Weights Holding(bool[] held)
    {
        if (!held.Contains(true))
            return this;
        double[] own = [.. Own.Select((weight, i) => held[i] ? 0 : weight)];
        var shared = Shared is null ? null : Dense.ScaleRows(Shared.Copy(), i => held[i] ? 0 : 1);
        return new Weights(own, shared);
    }

    /// <summary>W x.</summary>
    public Matrix Times(Matrix x)
    {
        var own = Dense.ScaleRows(x.Copy(), i => Own[i]);
        return Shared is null ? own : Dense.AddProduct(Shared, Dense.MultiplyTransposed(Shared, x), own);
    }
}
