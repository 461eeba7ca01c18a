using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Autoregression;

/// <summary>
/// The exact deviance of a regression with seasonal ARMA errors, on values and regressors that are already differenced.
/// </summary>
internal sealed class ArimaDeviance(double[] values, double[][] regressors, int season)
    : LaneDeviance(values.Length, regressors.Length + ArimaOrder.MaxParameters)
{
    public ArimaOrder Order { get; set; }

    private int ArLags => Order.Ar + (Order.SeasonalAr * season);

    private int MaLags => Order.Ma + (Order.SeasonalMa * season);

    private int States => Math.Max(1, Math.Max(ArLags, MaLags));

    /// <summary>
    /// The one-step errors, each scaled to the variance of the innovations, and the forecast of the ARMA part.
    /// </summary>
    public (double[] Errors, double[] Forecast) Run(double[] point, int horizon)
    {
        var rows = new Vector512<double>[values.Length];
        var ar = new Vector512<double>[States];
        var state = new Vector512<double>[States + 1];
        Filter(Array.ConvertAll(point, Vector512.Create), rows, ar, state);
        var forecast = new double[horizon];
        for (var h = 0; h < horizon; h++)
        {
            forecast[h] = state[0][0];
            for (var i = 0; i < ar.Length; i++)
                state[i] = state[i + 1] + (ar[i] * forecast[h]);
        }

        return (Array.ConvertAll(rows, row => row[0]), forecast);
    }

    protected override Vector512<double> Errors(ReadOnlySpan<Vector512<double>> point, Span<Vector512<double>> rows) =>
        Filter(point, rows, stackalloc Vector512<double>[States], stackalloc Vector512<double>[States + 1]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector512<double> Filter(
        ReadOnlySpan<Vector512<double>> point,
        Span<Vector512<double>> rows,
        Span<Vector512<double>> ar,
        Span<Vector512<double>> state
    )
    {
        var own = point[regressors.Length..];
        var constant = Order.Constant ? own[0] : default;
        for (var t = 0; t < rows.Length; t++)
            rows[t] = Vector512.Create(values[t]) - constant;
        for (var k = 0; k < regressors.Length; k++)
        {
            var column = regressors[k];
            for (var t = 0; t < rows.Length; t++)
                rows[t] -= point[k] * column[t];
        }

        Span<Vector512<double>> ma = stackalloc Vector512<double>[MaLags];
        Span<Vector512<double>> covariances = stackalloc Vector512<double>[ar.Length + 1];
        Expand(own, 0, ar);
        Expand(own, 1, ma);
        foreach (ref var theta in ma)
            theta = -theta;
        Innovations.Covariances(ar[..ArLags], ma, covariances);
        return Innovations.Filter(ar, covariances, rows, state);
    }

    /// <summary>Adds up the phi of 1 - sum phi B^j, the product of a polynomial and its seasonal partner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(ReadOnlySpan<Vector512<double>> own, int polynomial, Span<Vector512<double>> product)
    {
        var plain = product[..Order[polynomial]];
        Span<Vector512<double>> seasonal = stackalloc Vector512<double>[Order[polynomial + 2]];
        own.Slice(Order.Start(polynomial), plain.Length).CopyTo(plain);
        own.Slice(Order.Start(polynomial + 2), seasonal.Length).CopyTo(seasonal);
        for (var k = 2; k <= plain.Length; k++)
            Innovations.Extend(plain[..k]);
        for (var k = 2; k <= seasonal.Length; k++)
            Innovations.Extend(seasonal[..k]);

        // The search keeps the plain degree below the season, so no two terms share a lag.
        for (var s = 0; s < seasonal.Length; s++)
        {
            var lag = (s + 1) * season;
            product[lag - 1] = seasonal[s];
            for (var j = 0; j < plain.Length; j++)
                product[lag + j] = -seasonal[s] * plain[j];
        }
    }
}
