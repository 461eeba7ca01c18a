using System.Runtime.CompilerServices;
using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Decomposition;

/// <summary>
/// A series split by loess into a trend and a season that may change slowly (Cleveland and others, 1990).
/// </summary>
internal sealed record StlDecomposition(double[] Trend, double[] Season)
{
    /// <summary>How many cycles each seasonal value is smoothed over.</summary>
    private const int SeasonWindow = 11;

    /// <summary>Needs two full cycles.</summary>
    public static StlDecomposition Of(double[] values, int season)
    {
        var n = values.Length;
        var trend = new double[n];
        double[] seasonal = [];
        var cycles = new double[n + (2 * season)];
        var subseries = new double[(n / season) + 1];
        for (var pass = 0; pass < 2; pass++)
        {
            for (var slot = 0; slot < season; slot++)
            {
                var count = 0;
                for (var t = slot; t < n; t += season)
                    subseries[count++] = values[t] - trend[t];
                for (var k = -1; k <= count; k++)
                    cycles[((k + 1) * season) + slot] = Loess(
                        subseries.AsSpan(0, count),
                        SeasonWindow,
                        k,
                        sloped: false
                    );
            }

            seasonal = Statistics.Add(
                cycles.AsSpan(season, n),
                Smooth(Running(Running(Running(cycles, season), season), 3), season | 1),
                -1
            );
            trend = Smooth(
                Statistics.Add(values, seasonal, -1),
                (int)Math.Ceiling(1.5 * season / (1 - (1.5 / SeasonWindow))) | 1
            );
        }

        return new(trend, seasonal);
    }

    /// <summary>Local lines, fitted at every tenth of the window and joined straight.</summary>
    public static double[] Smooth(double[] values, int window)
    {
        var smooth = new double[values.Length];
        var jump = (window + 9) / 10;
        smooth[0] = Loess(values, window, 0, sloped: true);
        for (var from = 0; from < values.Length - 1; from += jump)
        {
            var to = Math.Min(from + jump, values.Length - 1);
            smooth[to] = Loess(values, window, to, sloped: true);
            for (var t = from + 1; t < to; t++)
                smooth[t] = smooth[from] + ((smooth[to] - smooth[from]) * (t - from) / (to - from));
        }

        return smooth;
    }

    /// <summary>The share of the detrended variance that the season explains.</summary>
    public double SeasonalStrength(double[] values)
    {
        var detrended = Statistics.Add(values, Trend, -1);
        var whole = Statistics.Variance(detrended);
        return whole > 1e-20 * Statistics.MeanSquare(values)
            ? 1 - (Statistics.Variance(Statistics.Add(detrended, Season, -1)) / whole)
            : 0;
    }

    private static double[] Running(double[] values, int length)
    {
        var means = new double[values.Length - length + 1];
        means[0] = Statistics.Mean(values.AsSpan(0, length));
        for (var t = 1; t < means.Length; t++)
            means[t] = means[t - 1] + ((values[t + length - 1] - values[t - 1]) / length);
        return means;
    }

    /// <summary>The tricube-weighted mean or line through the nearest values, at one place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Loess(ReadOnlySpan<double> values, int window, int place, bool sloped)
    {
        var count = Math.Min(window, values.Length);
        var first = Math.Clamp(place - (window / 2), 0, values.Length - count);
        var perReach = 1.0 / (Math.Max(place - first, first + count - 1 - place) + ((window - count) / 2));
        var w = 0.0;
        var wx = 0.0;
        var wxx = 0.0;
        var wy = 0.0;
        var wxy = 0.0;
        for (var t = first; t < first + count; t++)
        {
            double x = t - place;
            double near = 1 - Math.Abs(x * x * x * perReach * perReach * perReach);
            double weight = near * near * near;
            w += weight;
            wx += weight * x;
            wxx += weight * x * x;
            wy += weight * values[t];
            wxy += weight * x * values[t];
        }

        var determinant = (w * wxx) - (wx * wx);
        return sloped && determinant > 1e-9 ? ((wy * wxx) - (wxy * wx)) / determinant : wy / w;
    }
}
