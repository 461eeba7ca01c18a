using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Smoothing;

/// <summary>
/// n log(sum r^2) for additive errors r = y - mu, plus 2 sum log(mu) for relative ones r = y / mu - 1, with exact
/// derivatives. With q = l + phi b, and u = v = y - mu (additive season) or u = y / s - q, v = y / q - s
/// (multiplicative): mu = q + s or q s; l = q + alpha u; b = phi b + beta u; s = s + gamma v. The derivatives of the
/// states run beside the states, a parameter to a lane.
/// </summary>
internal sealed class EtsDeviance(double[] values, int cycle) : IDeviance
{
    /// <summary>An exact fit would have no finite likelihood, so the mean square of values near 1 stops here.</summary>
    private const double MinSquare = 1e-22;

    private readonly Jacobian _jacobian = new(values.Length, cycle + 5);

    private interface ISwitch
    {
        static abstract bool On { get; }
    }

    public EtsForm Form { get; set; }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> curvature)
    {
        var squares = 0.0;
        var logs = 0.0;
        for (var first = 0; first < point.Length; first += Jacobian.Lanes)
        {
            (squares, logs) = (Form.RelativeErrors, Form.Season == EtsSeason.Multiplicative) switch
            {
                (false, _) => Sweep<No, No>(point, first, gradient),
                (true, false) => Sweep<Yes, No>(point, first, gradient),
                (true, true) => Sweep<Yes, Yes>(point, first, gradient),
            };
            if (!double.IsFinite(squares + logs))
                return double.PositiveInfinity;
        }

        _jacobian.Gram(point.Length, 2 * values.Length / squares, curvature);
        return (values.Length * Math.Log(squares)) + (2 * logs);
    }

    /// <summary>
    /// Runs the recursion once for one block of parameters, and writes their part of the gradient and the Jacobian.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Squares, double Logs) Sweep<TRelative, TProduct>(
        ReadOnlySpan<double> point,
        int first,
        Span<double> gradient
    )
        where TRelative : struct, ISwitch
        where TProduct : struct, ISwitch
    {
        var form = Form;
        var (alpha, beta, gamma, phi) = form.Weights(point);
        Span<double> seasonals = stackalloc double[form.HasSeason ? form.Cycle : 1];
        Span<Vector512<double>> dSeasonals = stackalloc Vector512<double>[seasonals.Length];
        form.FirstSeasonals(point, seasonals);
        for (var s = 0; s < seasonals.Length - 1; s++)
        {
            dSeasonals[s] = Jacobian.Unit(form.FirstSeasonal + s, first);
            dSeasonals[^1] -= dSeasonals[s];
        }

        var dAlpha = Jacobian.Unit(EtsForm.Alpha, first);
        var dLevel = Jacobian.Unit(EtsForm.Level, first);
        Vector512<double> dBeta = default;
        Vector512<double> dGamma = default;
        Vector512<double> dPhi = default;
        Vector512<double> dSlope = default;
        if (form.HasTrend)
        {
            dBeta = (dAlpha * point[EtsForm.BetaShare]) + (Jacobian.Unit(EtsForm.BetaShare, first) * alpha);
            dSlope = Jacobian.Unit(EtsForm.Slope, first);
        }
        if (form.HasSeason)
            dGamma = (Jacobian.Unit(form.GammaShare, first) * (1 - alpha)) - (dAlpha * point[form.GammaShare]);
        if (form.Trend == EtsTrend.Damped)
            dPhi = Jacobian.Unit(EtsForm.Phi, first);

        var series = values;
        var rows = _jacobian.Block(first / Jacobian.Lanes);
        double level = point[EtsForm.Level];
        double slope = form.HasTrend ? point[EtsForm.Slope] : 0;
        double squares = series.Length * MinSquare;
        var product = 1.0;
        var least = 1.0;
        long exponent = 0;
        Vector512<double> weighted = default;
        Vector512<double> plain = default;
        for (int t = 0, slot = 0; t < series.Length; t++, slot = slot + 1 == seasonals.Length ? 0 : slot + 1)
        {
            double y = series[t];
            double s = seasonals[slot];
            double q = level + (phi * slope);
            double mu = TProduct.On ? q * s : q + s;
            double perS = TProduct.On ? 1 / s : 1;
            double perQ = TProduct.On ? 1 / q : 1;
            double u = TProduct.On ? (y * perS) - q : y - s - q;
            double v = TProduct.On ? (y * perQ) - s : u;
            var ds = dSeasonals[slot];
            var dDamped = (dSlope * phi) + (dPhi * slope);
            var dq = dLevel + dDamped;
            var row = TProduct.On ? (dq * perQ) + (ds * perS) : dq + ds;
            var du = TProduct.On ? dq + (ds * (y * perS * perS)) : row;
            var dv = TProduct.On ? (dq * (y * perQ * perQ)) + ds : row;

            dLevel = dq + (dAlpha * u) - (du * alpha);
            dSlope = dDamped + (dBeta * u) - (du * beta);
            dSeasonals[slot] = ds + (dGamma * v) - (dv * gamma);
            level = q + (alpha * u);
            slope = (phi * slope) + (beta * u);
            seasonals[slot] = s + (gamma * v);

            var r = TProduct.On ? u * perQ : u;
            if (TRelative.On)
            {
                if (!TProduct.On)
                {
                    r = u * (1 / mu);
                    row *= 1 / mu;
                }
                plain += row;
                least = double.MinNative(least, TProduct.On ? double.MinNative(q, s) : mu);

                // The product of the means, with its exponent kept apart, stands in for the sum of their logarithms.
                var bits = BitConverter.DoubleToInt64Bits(product * mu);
                exponent = exponent + (bits >> 52) - 1023;
                product = BitConverter.Int64BitsToDouble((bits & ((1L << 52) - 1)) | (1023L << 52));
            }

            rows[t] = row;
            squares += r * r;
            weighted += row * (TRelative.On ? r * (1 + r) : r);
        }

        ((plain * 2) - (weighted * (2 * series.Length / squares))).CopyTo(gradient[first..]);
        return (squares, least > 0 ? Math.Log(product) + (exponent * Math.Log(2)) : double.PositiveInfinity);
    }

    private struct Yes : ISwitch
    {
        public static bool On => true;
    }

    private struct No : ISwitch
    {
        public static bool On => false;
    }
}
