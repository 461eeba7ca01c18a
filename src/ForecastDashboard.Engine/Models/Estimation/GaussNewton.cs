using System.Runtime.CompilerServices;

namespace ForecastDashboard.Engine.Models.Estimation;

/// <summary>Minus twice a log-likelihood, as a function of a model's parameters.</summary>
internal interface IDeviance
{
    /// <summary>
    /// The value, or infinity where the point is not allowed. Writes the gradient, and the lower triangle of a positive
    /// approximation to the Hessian in rows <see cref="Jacobian.Width"/> apart.
    /// </summary>
    double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> curvature);
}

/// <summary>Damped Gauss-Newton steps inside a box. It always leaves the best point that it has seen.</summary>
internal static class GaussNewton
{
    private const int MaxEvaluations = 60;

    /// <summary>
    /// Stops when a step promises less than <paramref name="tolerance"/>, or when several steps like it would still
    /// leave the value above <paramref name="worthwhile"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Minimise(
        IDeviance deviance,
        Span<double> point,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        double tolerance,
        double worthwhile = double.PositiveInfinity
    )
    {
        var n = point.Length;
        var width = Jacobian.Width(point.Length);
        Span<double> gradient = stackalloc double[width];
        Span<double> curvature = stackalloc double[width * width];
        Span<double> step = stackalloc double[n];
        Span<double> trial = stackalloc double[n];
        Span<double> work = stackalloc double[n * n];
        var value = deviance.Evaluate(point, gradient, curvature);
        var damping = 1e-3;
        for (var evaluations = 1; evaluations < MaxEvaluations && double.IsFinite(value); )
        {
            if (!Step(point, lower, upper, gradient, curvature, damping, step, work))
                break;
            var slope = SmallCholesky.Dot(step, gradient);
            if (-slope < 2 * tolerance || (evaluations > 2 && value + (4 * slope) > worthwhile))
                break;

            for (var length = 1.0; ; )
            {
                for (var i = 0; i < n; i++)
                    trial[i] = Math.Clamp(point[i] + (length * step[i]), lower[i], upper[i]);
                var tried = deviance.Evaluate(trial, gradient, curvature);
                evaluations++;
                if (tried < value)
                {
                    damping = length == 1 ? Math.Max(damping / 5, 1e-7) : Math.Min(damping * 6, 1);
                    value = tried;
                    trial.CopyTo(point);
                    break;
                }

                // The lowest point of the parabola through the two values and the slope.
                length *= double.IsFinite(tried)
                    ? Math.Clamp(-slope * length / (2 * (tried - value - (slope * length))), 0.1, 0.5)
                    : 0.3;
                if (-slope * length < tolerance || evaluations >= MaxEvaluations)
                    return value;
            }
        }

        return value;
    }

    /// <summary>
    /// Minimises the quadratic model inside the box, by fixing each parameter at the first bound that it meets.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Step(
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        ReadOnlySpan<double> gradient,
        ReadOnlySpan<double> curvature,
        double damping,
        Span<double> step,
        Span<double> work
    )
    {
        var n = point.Length;
        var width = gradient.Length;
        Span<int> free = stackalloc int[n];
        Span<double> move = stackalloc double[n];
        Span<double> pull = stackalloc double[n];
        var count = 0;
        for (var i = 0; i < n; i++)
        {
            var held =
                (point[i] <= lower[i] + 1e-12 && gradient[i] >= 0)
                || (point[i] >= upper[i] - 1e-12 && gradient[i] <= 0);
            if (!held && curvature[(i * width) + i] > 0)
            {
                pull[count] = -gradient[i];
                free[count] = i;
                count++;
            }
        }

        step.Clear();
        while (count > 0)
        {
            if (!FactorDamped(curvature, width, free[..count], damping, work))
                return false;
            pull.CopyTo(move);
            SmallCholesky.Solve(work, move[..count]);

            var share = 1.0;
            var blocked = -1;
            for (var a = 0; a < count; a++)
            {
                var room = (move[a] > 0 ? upper[free[a]] : lower[free[a]]) - point[free[a]] - step[free[a]];
                if (Math.Abs(room) < share * Math.Abs(move[a]))
                {
                    share = Math.Abs(room / move[a]);
                    blocked = a;
                }
            }

            for (var a = 0; a < count; a++)
            {
                step[free[a]] += share * move[a];
                pull[a] *= 1 - share;
            }
            if (blocked < 0)
                break;
            free[(blocked + 1)..count].CopyTo(free[blocked..]);
            pull[(blocked + 1)..count].CopyTo(pull[blocked..]);
            count--;
        }

        return true;
    }

    /// <summary>Factors the curvature among the free parameters, with its diagonal raised by the damping.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool FactorDamped(
        ReadOnlySpan<double> curvature,
        int width,
        ReadOnlySpan<int> free,
        double damping,
        Span<double> factor
    )
    {
        var count = free.Length;
        for (var a = 0; a < count; a++)
        {
            for (var b = 0; b <= a; b++)
                factor[(a * count) + b] = curvature[(free[a] * width) + free[b]];
            factor[(a * count) + a] *= 1 + damping;
        }

        return SmallCholesky.Factor(factor, count);
    }
}
