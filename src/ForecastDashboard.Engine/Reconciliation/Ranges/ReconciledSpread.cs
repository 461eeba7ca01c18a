using System.Numerics.Tensors;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Ranges;

internal static class ReconciledSpread
{
    /// <summary>
    /// The root of the diagonal of P D R D P', series by periods. R is a diagonal plus L L', so this is the map's own
    /// variances for the diagonal, plus the row sums of squares of P D L.
    /// </summary>
    public static Matrix Compute(BaseForecast forecast, ErrorMap map, int lead, int horizon)
    {
        var fits = forecast.Fits;
        if (map == ErrorMap.Identity)
            return Matrix.FromRows(fits.Count, horizon, i => fits[i].StdDev[lead..]);

        var residuals = forecast.Residuals;
        var stdDev = new Matrix(fits.Count, horizon);
        Cores.For(horizon, h =>
        {
            double[] spread = [.. fits.Select(fit => fit.StdDev[lead + h])];
            var own = map.Variances([.. spread.Select((value, i) => value * value * residuals.OwnShare(i))], lead + h);
            var shared = Dense.ScaleRows(residuals.Loadings.Copy(), i => spread[i]);
            if (shared.Columns > 0)
                map.Apply(shared, lead + h);
            for (var i = 0; i < fits.Count; i++)
                stdDev[i, h] = Math.Sqrt(Math.Max(own[i], 0) + TensorPrimitives.SumOfSquares<double>(shared.Row(i)));
        });
        return stdDev;
    }
}
