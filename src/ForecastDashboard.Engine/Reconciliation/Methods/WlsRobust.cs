using ForecastDashboard.Engine.Models.Pooling;
using ForecastDashboard.Engine.Reconciliation.Ranges;
using ForecastDashboard.Engine.Reconciliation.Solving;

namespace ForecastDashboard.Engine.Reconciliation.Methods;

/// <summary>
/// Least squares weighted by the variance that each model gives its own forecast. It uses no correlations: through
/// them a gap that is large beside a steady line's residuals is taken for a common shock, and moves every other line.
/// With a diagonal W a gap is only shared out, between the series that it concerns.
/// </summary>
internal sealed class WlsRobust()
    : LeastSquares(
        "wls-robust",
        "Cautious blend (robust WLS)",
        "Blends every level, trusting the surest forecasts most, so that one odd or new line does not upset the rest."
    )
{
    /// <summary>A total that has missed a new leaf is in doubt by this many times what it has missed.</summary>
    private const double MissedLeafDoubt = 4;

    /// <summary>What a total's variance is multiplied by, once the history has two cycles.</summary>
    private const double TotalDoubt = 3;

    /// <summary>A larger crossing is solved by iteration.</summary>
    private const int MaxFactoredSeries = 2_000;

    public override bool NeedsResiduals => true;

    internal override MethodResult Apply(BaseForecast forecast, ReconcileOptions options)
    {
        var shape = forecast.Shape;
        var fillsIn = shape.Structure.Dimensions.Count > 1 && shape.Count > MaxFactoredSeries;
        if (!fillsIn || options.Locks.Count > 0 || shape.Identities.Rows > 0)
            return base.Apply(forecast, options);

        var weights = IterativeProjection.WellConditioned(shape, WeightsFor(forecast).Holding(forecast.Held).Own);
        var projection = new IterativeProjection(shape, weights.Own);
        var mean = forecast.Mean.Copy();
        projection.ApplyWithin(mean, forecast.Bounded(options.NonNegativity));
        return new MethodResult(mean, new IterativeMap(projection)) { Weights = weights };
    }

    protected override Weights WeightsFor(BaseForecast forecast)
    {
        var variances = (double[])forecast.Variances.Clone();
        foreach (var (i, fit) in forecast.Fits.Index())
        {
            // Residuals leave out an odd last actual, which the model's own variance allows for.
            if (fit.StdDev[0] > 0)
                variances[i] = fit.StdDev[0] * fit.StdDev[0];
            if (fit.KeepsShape && forecast.Shape.Series[i].IsLeaf && forecast.Shape.Identities.Rows == 0)
                variances[i] = 0;
        }

        if (forecast.IsOwn)
        {
            WeighTotals(forecast.Hierarchy, variances);
            foreach (var total in forecast.Shape.Totals)
                variances[total] += Math.Pow(MissedLeafDoubt * Missed(forecast, total), 2);
        }

        return new Weights(variances);
    }

    /// <summary>
    /// With two cycles, the leaves have taken in what their totals show, so the totals count for less. With one, each
    /// leaf's season is shrunk, so leaves that swing together err together, and their total counts for more by as much.
    /// </summary>
    private static void WeighTotals(Hierarchy hierarchy, double[] variances)
    {
        var cycles = (double)hierarchy.Periods / hierarchy.Frequency.Season();
        if (cycles < 1)
            return;
        var comovement = cycles < 2 ? new Comovement(hierarchy, excluded: new bool[hierarchy.Periods]) : null;
        foreach (var total in hierarchy.Shape.Totals)
            variances[total] *= comovement is null ? TotalDoubt : Math.Pow(comovement.Of(total), cycles - 2);
    }

    /// <summary>
    /// How much of its new leaves a total's forecast lacks. Where the money has only moved to them from its other
    /// leaves, the total's forecast follows on from its last actual, and it lacks nothing.
    /// </summary>
    private static double Missed(BaseForecast forecast, int total)
    {
        var histories = forecast.Hierarchy.Histories;
        var gap = Math.Abs(histories.Filled.Row(total)[^1] - forecast.Mean[total, 0]);
        return Math.Min(histories.NewLeavesIn(total), gap);
    }
}
