using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ForecastDashboard.Engine.Models.Estimation;

/// <summary>
/// n log(sum r^2), for errors r that a model works out for eight sets of parameters at once. Each lane nudges one
/// parameter and one lane nudges none, so a single pass gives the value and its derivatives.
/// </summary>
internal abstract class LaneDeviance(int periods, int maxParameters) : IDeviance
{
    private const double Nudge = 1e-7;

    /// <summary>An exact fit would have no finite likelihood, so the mean square of values near 1 stops here.</summary>
    private const double MinSquare = 1e-20;

    private readonly Jacobian _jacobian = new(periods, maxParameters + 1);
    private readonly double[] _errors = new double[periods];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> curvature)
    {
        Span<Vector512<double>> lanes = stackalloc Vector512<double>[point.Length];
        var (last, plainLane) = Math.DivRem(point.Length, Jacobian.Lanes);
        var errors = _errors;
        var squares = errors.Length * MinSquare;
        for (var block = last; block >= 0; block--)
        {
            var first = block * Jacobian.Lanes;
            for (var i = 0; i < lanes.Length; i++)
                lanes[i] = Vector512.Create(point[i]) + (Jacobian.Unit(i, first) * Nudge);
            var rows = _jacobian.Block(block);
            var factor = Errors(lanes, rows);
            if (block == last)
            {
                var plainFactor = factor[plainLane];
                for (var t = 0; t < errors.Length; t++)
                {
                    errors[t] = Jacobian.Lane(ref rows[t], plainLane) * plainFactor;
                    squares += errors[t] * errors[t];
                }
            }

            if (!double.IsFinite(squares) || !Vector512.LessThanAll(factor, Vector512.Create(double.MaxValue)))
                return double.PositiveInfinity;
            if (first == point.Length)
                continue;

            Vector512<double> sum = default;
            for (var t = 0; t < errors.Length; t++)
            {
                var slope = ((rows[t] * factor) - Vector512.Create(errors[t])) * (1 / Nudge);
                rows[t] = slope;
                sum += slope * errors[t];
            }

            (sum * (2 * errors.Length / squares)).CopyTo(gradient[first..]);
        }

        _jacobian.Gram(point.Length, 2 * errors.Length / squares, curvature);
        return errors.Length * Math.Log(squares);
    }

    /// <summary>Writes each period's error, and returns what to multiply them all by.</summary>
    protected abstract Vector512<double> Errors(ReadOnlySpan<Vector512<double>> point, Span<Vector512<double>> rows);
}
