using ForecastDashboard.Engine.Models.Decomposition;
using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Autoregression;

/// <summary>
/// How often a series is differenced from one period to the next, and from one cycle of <paramref name="Season"/>
/// periods to the next.
/// </summary>
internal readonly record struct Differencing(int Plain, int Seasonal, int Season)
{
    private const double StrongSeason = 0.64;

    /// <summary>The KPSS statistic's 5% point for a stationary level.</summary>
    private const double KpssLimit = 0.463;

    public int Lost => Plain + (Seasonal * Season);

    /// <summary>
    /// A seasonal difference where STL finds a strong season, and then up to two plain ones while the KPSS test asks
    /// for them.
    /// </summary>
    public static Differencing Choose(double[] values, int season)
    {
        var strong =
            season > 1
            && values.Length > 2 * season
            && StlDecomposition.Of(values, season).SeasonalStrength(values) > StrongSeason;
        var rest = strong ? Statistics.Differences(values, season) : values;
        var plain = 0;
        var noise = 1e-20 * Statistics.MeanSquare(values);
        for (; plain < 2 && rest.Length > 3 && Statistics.Variance(rest) > noise && Kpss(rest) > KpssLimit; plain++)
            rest = Statistics.Differences(rest);
        return new(plain, strong ? 1 : 0, season);
    }

    public double[] Apply(ReadOnlySpan<double> values)
    {
        var result = Seasonal > 0 ? Statistics.Differences(values, Season) : values.ToArray();
        for (var d = 0; d < Plain; d++)
            result = Statistics.Differences(result);
        return result;
    }

    /// <summary>The coefficients of (1 - B)^d (1 - B^season)^D, from lag 0.</summary>
    public double[] Polynomial() => Apply([.. new double[Lost], 1, .. new double[Lost]]);

    private static double Kpss(double[] values)
    {
        var n = values.Length;
        var mean = Statistics.Mean(values);
        var running = 0.0;
        var sums = 0.0;
        var longRun = 1.0;
        foreach (var value in values)
        {
            running += value - mean;
            sums += running * running;
        }

        var lags = (int)(3 * Math.Sqrt(n) / 13);
        var correlations = Statistics.Autocorrelations(values, lags);
        for (var lag = 1; lag <= lags; lag++)
            longRun += 2 * (1 - (lag / (lags + 1.0))) * correlations[lag];
        return sums / (n * (n - 1.0) * Statistics.Variance(values) * longRun);
    }
}
