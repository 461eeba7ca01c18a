using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Autoregression;

/// <summary>
/// The exact one-step errors of a stationary ARMA process, a set of parameters to a lane. It is the Kalman filter in
/// Chandrasekhar's form, which costs r a period for r states. With state a, error v = y - a(0), its variance F and c =
/// L(0) / F: a(i) = a(i + 1) + phi(i + 1) y + G(i) v / F; G(i) -= c L(i + 1); L(i) = L(i + 1) - c G(i); F *= 1 - c^2.
/// </summary>
internal static class Innovations
{
    /// <summary>Below this sum of squares L no longer moves the gain.</summary>
    private const double Settled = 1e-17;

    /// <summary>The product of this many variances stays within the range of a double.</summary>
    private const int ProductLength = 256;

    /// <summary>
    /// Replaces each value by v / sqrt(F), and returns the geometric mean of sqrt(F).
    /// </summary>
    /// <param name="ar">phi(1) to phi(r), padded with zeros.</param>
    /// <param name="covariances">The autocovariances at lags 0 to r.</param>
    /// <param name="rows">The values.</param>
    /// <param name="state">r + 1 long; left holding the state for the period after the last.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector512<double> Filter(
        ReadOnlySpan<Vector512<double>> ar,
        ReadOnlySpan<Vector512<double>> covariances,
        Span<Vector512<double>> rows,
        Span<Vector512<double>> state
    )
    {
        var order = ar.Length;
        Span<Vector512<double>> gain = stackalloc Vector512<double>[order + 1];
        Span<Vector512<double>> change = stackalloc Vector512<double>[order + 1];
        state[..(order + 1)].Clear();
        for (var i = 0; i < order; i++)
        {
            var sum = covariances[i + 1];
            for (var j = 0; j < i; j++)
                sum -= ar[j] * covariances[i - j];
            change[i] = sum;
            gain[i] = sum - (ar[i] * covariances[0]);
        }

        ref Vector512<double> a = ref state[0];
        ref Vector512<double> g = ref gain[0];
        ref Vector512<double> l = ref change[0];
        ref Vector512<double> phi = ref MemoryMarshal.GetReference(ar);
        var variance = covariances[0];
        var product = Vector512<double>.One;
        Vector512<double> root = default;
        Vector512<double> inverse = default;
        Vector512<double> factor = Vector512<double>.One;
        var moving = true;
        for (var t = 0; t < rows.Length; t++)
        {
            if (moving)
            {
                root = Vector512<double>.One / Vector512.Sqrt(variance);
                inverse = root * root;
            }

            var y = rows[t];
            var error = y - a;
            var weighted = error * inverse;
            rows[t] = error * root;
            product *= variance;
            if (t % ProductLength == ProductLength - 1)
            {
                factor *= Root(product, rows.Length);
                product = Vector512<double>.One;
            }
            for (nint i = 0; i < order; i++)
                Unsafe.Add(ref a, i) =
                    Unsafe.Add(ref a, i + 1) + (Unsafe.Add(ref phi, i) * y) + (Unsafe.Add(ref g, i) * weighted);
            if (moving && t % 4 == 3)
                moving = IsMoving(change);
            if (!moving)
                continue;

            var c = l * inverse;
            variance -= l * c;
            for (nint i = 0; i < order; i++)
            {
                var next = Unsafe.Add(ref l, i + 1);
                var own = Unsafe.Add(ref g, i);
                Unsafe.Add(ref l, i) = next - (c * own);
                Unsafe.Add(ref g, i) = own - (c * next);
            }
        }

        return factor * Root(product, rows.Length);
    }

    /// <summary>
    /// Writes the autocovariances of (1 - sum phi B^j) y = (1 + sum theta B^j) e, with e of variance 1: those of the
    /// autoregression, by Levinson's recursion run down and up again, convolved with those of the moving average.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Covariances(
        ReadOnlySpan<Vector512<double>> ar,
        ReadOnlySpan<Vector512<double>> ma,
        Span<Vector512<double>> covariances
    )
    {
        Span<Vector512<double>> pure = stackalloc Vector512<double>[covariances.Length + ma.Length];
        Span<Vector512<double>> work = stackalloc Vector512<double>[ar.Length];
        ar.CopyTo(work);
        pure[0] = Vector512<double>.One;
        for (var k = ar.Length - 1; k >= 0; k--)
        {
            var partial = work[k];
            var growth = Vector512<double>.One / (Vector512<double>.One - (partial * partial));
            pure[0] *= growth;
            for (int i = 0, j = k - 1; i <= j; i++, j--)
                (work[i], work[j]) = (
                    (work[i] + (partial * work[j])) * growth,
                    (work[j] + (partial * work[i])) * growth
                );
        }

        for (var lag = 1; lag < pure.Length; lag++)
        {
            if (lag <= ar.Length)
                Extend(work[..lag]);
            Vector512<double> sum = default;
            for (var j = 0; j < Math.Min(lag, ar.Length); j++)
                sum += work[j] * pure[lag - 1 - j];
            pure[lag] = sum;
        }

        covariances.Clear();
        for (var j = 0; j <= ma.Length; j++)
        {
            var weight = j == 0 ? Vector512<double>.One : ma[j - 1];
            for (var i = 0; i + j < ma.Length; i++)
                weight += ma[i] * ma[i + j];
            if (weight == Vector512<double>.Zero)
                continue;
            for (var lag = 0; lag < covariances.Length; lag++)
                covariances[lag] += weight * (j == 0 ? pure[lag] : pure[lag + j] + pure[Math.Abs(lag - j)]);
        }
    }

    /// <summary>
    /// One step of Levinson's recursion: the last entry is a partial autocorrelation, and the others the coefficients
    /// of one order less.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Extend(Span<Vector512<double>> coefficients)
    {
        var partial = coefficients[^1];
        for (int i = 0, j = coefficients.Length - 2; i <= j; i++, j--)
            (coefficients[i], coefficients[j]) = (
                coefficients[i] - (partial * coefficients[j]),
                coefficients[j] - (partial * coefficients[i])
            );
    }

    private static Vector512<double> Root(Vector512<double> product, int periods)
    {
        Span<double> lanes = stackalloc double[Jacobian.Lanes];
        product.CopyTo(lanes);
        foreach (ref var value in lanes)
            value = Math.Pow(value, 0.5 / periods);
        return Vector512.Create<double>(lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsMoving(ReadOnlySpan<Vector512<double>> change)
    {
        Vector512<double> size = default;
        foreach (var value in change)
            size += value * value;
        return Vector512.GreaterThanAny(size, Vector512.Create(Settled));
    }
}
