using System.Numerics.Tensors;
using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Engine.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ForecastDashboard.Analysis.Ties;

/// <summary>
/// A value that a run of fine periods must add to. For a balance the run is the one period at its end.
/// </summary>
internal readonly record struct CoarseTotal(Range Periods, double Value);

/// <summary>Temporal benchmarking after Denton and Cholette-Dagum.</summary>
internal static class Denton
{
    /// <summary>
    /// y = s + |s|^lambda u, for the bias-corrected s and the u that meets the totals with the least
    /// (1 - rho^2) u_1^2 + sum (u_t - rho u_t-1)^2. The totals must not overlap.
    /// </summary>
    public static double[] Tie(double[] fine, IReadOnlyList<CoarseTotal> totals, DentonSettings settings)
    {
        if (settings.Rho is not (>= 0 and <= 1) || settings.Lambda is not (>= -3 and <= 3))
            throw new InputException("Rho must be from 0 to 1, and lambda from -3 to 3 (usually 0, 0.5 or 1).");

        var s = Corrected(fine, totals, settings.Bias);

        // Values that are all 0 cannot be scaled to another total, so then all are adjusted by amounts.
        var needsAmounts = totals.Any(total => total.Value != 0 && IsZeroIn(s, total));
        var lambda = needsAmounts ? 0 : settings.Lambda;
        var scale = Array.ConvertAll(s, value => value == 0 && lambda != 0 ? 0 : Math.Pow(Math.Abs(value), lambda));
        List<CoarseTotal> reachable = [.. totals.Where(total => !IsZeroIn(scale, total))];
        var u = Adjustments(s, scale, reachable, settings.Rho);
        return [.. s.Select((value, t) => value + (scale[t] * u[t]))];
    }

    /// <summary>
    /// The settings with the least squared error over past cases, each a fine forecast, its totals and what happened.
    /// </summary>
    public static DentonSettings Search(
        IReadOnlyList<(double[] Fine, IReadOnlyList<CoarseTotal> Totals, double[] Actual)> cases
    )
    {
        var best = DentonSettings.Standard;
        var minError = double.PositiveInfinity;
        foreach (var settings in DentonSettings.Grid)
        {
            var error = cases.Sum(past => SquaredError(Tie(past.Fine, past.Totals, settings), past.Actual));
            if (error < minError * (1 - Rounding.Tolerance))
            {
                best = settings;
                minError = error;
            }
        }

        return best;
    }

    private static bool IsZeroIn(double[] values, CoarseTotal total) =>
        !values.AsSpan(total.Periods).ContainsAnyExcept(0);

    private static double SquaredError(double[] tied, double[] actuals)
    {
        var known = tied.Zip(actuals).Where(pair => !double.IsNaN(pair.Second));
        return known.Sum(pair => (pair.First - pair.Second) * (pair.First - pair.Second));
    }

    private static double[] Corrected(double[] fine, IReadOnlyList<CoarseTotal> totals, BiasCorrection bias)
    {
        // Values that cancel to less than this share of their size give no ratio to correct by.
        const double MinNetShare = 1e-12;
        double[] covered = [.. totals.SelectMany(total => fine[total.Periods])];
        var wanted = totals.Sum(total => total.Value);
        var given = covered.Sum();
        if (bias == BiasCorrection.Additive && covered.Length > 0)
            return Array.ConvertAll(fine, value => value + ((wanted - given) / covered.Length));
        if (bias == BiasCorrection.Multiplicative && Math.Abs(given) > MinNetShare * covered.Sum(Math.Abs))
            return Array.ConvertAll(fine, value => value * (wanted / given));
        return fine;
    }

    /// <summary>
    /// Write u_t = rho u_t-1 + e_t with u_1 = e_1. Each total is then a row of B, the weights on the innovations e. The
    /// later innovations are B'm, for a Lagrange multiplier m of each total. The first innovation is an unknown of its
    /// own, because at rho = 1 it costs nothing.
    /// </summary>
    private static double[] Adjustments(double[] s, double[] scale, List<CoarseTotal> totals, double rho)
    {
        var count = totals.Count;
        var u = new double[s.Length];
        if (count == 0)
            return u;

        var weights = new Matrix(count, s.Length);
        var gaps = Vector<double>.Build.Dense(count + 1);
        foreach (var (k, total) in totals.Index())
        {
            var (first, periods) = total.Periods.GetOffsetAndLength(s.Length);
            var size = scale[total.Periods].Sum();
            var carried = 0.0;
            for (var t = first + periods - 1; t >= 0; t--)
            {
                carried = (rho * carried) + (t >= first ? scale[t] / size : 0);
                weights[k, t] = carried;
            }

            gaps[k] = (total.Value - s[total.Periods].Sum()) / size;
        }

        var solved = NormalEquations(weights, rho).LU().Solve(gaps);
        for (var k = 0; k < count; k++)
            Dense.AddScaled(solved[k], weights.Row(k), u);
        u[0] = solved[count];
        for (var t = 1; t < u.Length; t++)
            u[t] += rho * u[t - 1];
        return u;
    }

    /// <summary>BB' over the later innovations, with a last row and column for the first innovation.</summary>
    private static Matrix<double> NormalEquations(Matrix weights, double rho)
    {
        var count = weights.Rows;
        var system = Matrix<double>.Build.Dense(count + 1, count + 1);
        for (var i = 0; i < count; i++)
        {
            for (var j = 0; j < count; j++)
                system[i, j] = TensorPrimitives.Dot<double>(weights.Row(i)[1..], weights.Row(j)[1..]);
            system[i, count] = weights[i, 0];
            system[count, i] = weights[i, 0];
        }

        system[count, count] = (rho * rho) - 1;
        return system;
    }
}
