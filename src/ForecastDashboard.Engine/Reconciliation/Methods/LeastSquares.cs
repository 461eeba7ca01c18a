using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Reconciliation.Ranges;
using ForecastDashboard.Engine.Reconciliation.Solving;

namespace ForecastDashboard.Engine.Reconciliation.Methods;

/// <summary>y = b - W C' (C W C')^-1 C b. The methods differ only in W.</summary>
internal abstract class LeastSquares(string name, string title, string description)
    : Reconciler(name, title, description)
{
    internal override MethodResult Apply(BaseForecast forecast, ReconcileOptions options)
    {
        var shape = forecast.Shape;
        var weights = WeightsFor(forecast).Holding(forecast.Held);
        var projection = new Projection(shape.Pattern, weights, []);
        var mean = projection.Apply(forecast.Mean.Copy(), passes: 3);
        shape.SumLeaves(mean);
        return new MethodResult(mean, new ProjectionMap(shape, projection, forecast.Horizon))
        {
            LeastSquares = (weights, projection),
        };
    }

    protected abstract Weights WeightsFor(BaseForecast forecast);
}

internal sealed class Ols()
    : LeastSquares(
        "ols",
        "Equal blend (OLS)",
        "Blends every level, moving all forecasts as little as possible and trusting each the same."
    )
{
    protected override Weights WeightsFor(BaseForecast forecast) => Weights.Equal(forecast.Shape.Count);
}

internal sealed class WlsStruct()
    : LeastSquares(
        "wls-struct",
        "Blend by size (WLS structural)",
        "Blends every level, letting a total move more the more lines it has."
    )
{
    public override string? WhyNot(Hierarchy hierarchy) => NeedsOneSetOfLeaves(hierarchy);

    protected override Weights WeightsFor(BaseForecast forecast) =>
        new([
            .. forecast.Shape.Series.Select(series =>
                (double)Math.Max(1, forecast.Shape.Summing.Indices(series.Index).Length)
            ),
        ]);
}

internal sealed class WlsVar()
    : LeastSquares(
        "wls-var",
        "Blend by past error (WLS variance)",
        "Blends every level, trusting the forecasts that have erred least."
    )
{
    public override bool NeedsResiduals => true;

    protected override Weights WeightsFor(BaseForecast forecast) => new(forecast.Variances);
}

internal sealed class MinTShrink(string name, string title, string description) : LeastSquares(name, title, description)
{
    public override bool NeedsResiduals => true;

    protected override Weights WeightsFor(BaseForecast forecast) => forecast.Residuals.Shrunk(forecast.Variances);
}

internal sealed class MinTSample()
    : LeastSquares(
        "mint-sample",
        "Optimal blend, unshrunk (MinT sample)",
        "Like the optimal blend, but takes past correlations at face value. It needs more periods than series."
    )
{
    public override bool NeedsResiduals => true;

    public override string? WhyNot(Hierarchy hierarchy) =>
        hierarchy.Shape.Totals.Length == 0
            ? null
            : TooFew(hierarchy.Histories.States.Count(state => state == SeriesState.Active), hierarchy.Periods);

    internal override string? WhyNot(BaseForecast forecast) =>
        forecast.Shape.Totals.Length == 0 ? null : TooFew(forecast.Residuals.ObservedCount, forecast.Residuals.Periods);

    protected override Weights WeightsFor(BaseForecast forecast) => forecast.Residuals.Sample(forecast.Variances);

    private static string? TooFew(int series, int periods)
    {
        if (series <= periods)
            return null;
        var noun = periods == 1 ? "period" : "periods";
        Phrase cause = $"mint-sample cannot estimate how {series:N0} series err together from {periods:N0} {noun}";
        return $"{cause}: it needs at least as many periods as series. Use mint-shrink.";
    }
}
