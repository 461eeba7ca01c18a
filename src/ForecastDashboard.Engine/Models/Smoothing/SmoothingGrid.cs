using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Smoothing;

/// <summary>
/// Starting values for exponential smoothing with no season, a candidate to a lane. The errors are linear in the first
/// level and slope, so each candidate is scored at its own best first state.
/// </summary>
internal static class SmoothingGrid
{
    private static Vector512<double> Alphas => Vector512.Create(0.02, 0.08, 0.17, 0.3, 0.45, 0.62, 0.8, 0.97);

    public static SmoothingStart Best(ReadOnlySpan<double> values, EtsTrend trend)
    {
        if (trend == EtsTrend.None)
            return Score(values, 0, 0);
        var best = Score(values, 0.01, trend == EtsTrend.Damped ? 0.975 : 1);
        ReadOnlySpan<(double BetaShare, double Phi)> others =
            trend == EtsTrend.Damped ? [(0.2, 0.92), (0.7, 0.82)] : [(0.15, 1), (0.6, 1)];
        foreach (var (share, phi) in others)
        {
            var other = Score(values, share, phi);
            if (other.Squares < best.Squares)
                best = other;
        }

        return best;
    }

    /// <summary>
    /// Runs the data from a first guess, and beside it a unit of first level (a) and a unit of first slope (b) with no
    /// data.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SmoothingStart Score(ReadOnlySpan<double> values, double betaShare, double phi)
    {
        var alpha = Alphas;
        var beta = alpha * betaShare;
        var level = Vector512.Create(values[0]);
        Vector512<double> slope = default;
        var aLevel = Vector512<double>.One;
        Vector512<double> aSlope = default;
        Vector512<double> bLevel = default;
        var bSlope = Vector512<double>.One;
        Vector512<double> ee = default;
        Vector512<double> ea = default;
        Vector512<double> eb = default;
        Vector512<double> aa = default;
        Vector512<double> ab = default;
        var bb = Vector512.Create(1e-12);
        for (var t = 0; t < values.Length; t++)
        {
            slope *= phi;
            aSlope *= phi;
            bSlope *= phi;
            var mean = level + slope;
            var a = aLevel + aSlope;
            var b = bLevel + bSlope;
            var e = Vector512.Create(values[t]) - mean;
            level = mean + (alpha * e);
            aLevel = a - (alpha * a);
            bLevel = b - (alpha * b);
            slope += beta * e;
            aSlope -= beta * a;
            bSlope -= beta * b;
            ee += e * e;
            ea += e * a;
            eb += e * b;
            aa += a * a;
            ab += a * b;
            bb += b * b;
        }

        var determinant = (aa * bb) - (ab * ab);
        var levelShift = ((ea * bb) - (eb * ab)) / determinant;
        var firstSlope = ((eb * aa) - (ea * ab)) / determinant;
        var squares = ee - (levelShift * ea) - (firstSlope * eb);
        var best = 0;
        for (var lane = 1; lane < Jacobian.Lanes; lane++)
            best = squares[lane] < squares[best] ? lane : best;
        return new SmoothingStart(
            alpha[best],
            betaShare,
            phi,
            values[0] + levelShift[best],
            firstSlope[best],
            squares[best]
        );
    }
}

internal readonly record struct SmoothingStart(
    double Alpha,
    double BetaShare,
    double Phi,
    double Level,
    double Slope,
    double Squares
);
