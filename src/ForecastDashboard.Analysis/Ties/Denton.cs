using ForecastDashboard.Engine.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ForecastDashboard.Analysis.Ties;

/// <summary>How a fine forecast's overall level is corrected before it is tied to coarse totals.</summary>
internal enum BiasCorrection
{
    None,
    Additive,
    Multiplicative,
}

/// <param name="Rho">From 0 to 1: how slowly the adjustment may change. 1 is Denton's method.</param>
/// <param name="Lambda">0 adjusts by amounts, 1 in proportion, and 0.5 with a rho of 0 prorates.</param>
/// <param name="Bias">The correction of the level.</param>
internal sealed record DentonSettings(double Rho, double Lambda, BiasCorrection Bias)
{
    /// <summary>Proportional and smooth. A search leaves it only for something better.</summary>
    public static DentonSettings Standard { get; } = new(0.9, 1, BiasCorrection.Multiplicative);

    public static DentonSettings Prorating { get; } = new(0, 0.5, BiasCorrection.None);

    /// <summary>The settings that a search tries, the standard ones first.</summary>
    public static IReadOnlyList<DentonSettings> Grid { get; } =
    [
        .. (
            from rho in Enumerable.Range(0, 11)
            from lambda in Enumerable.Range(0, 3)
            from bias in Enum.GetValues<BiasCorrection>()
            select new DentonSettings((10 - rho) / 10.0, (2 - lambda) / 2.0, bias)
        )
            .Prepend(Standard)
            .Distinct(),
    ];

    public override string ToString() =>
        FormattableString.Invariant(
            $"rho {Rho}, lambda {Lambda}, {(Bias == BiasCorrection.None ? "no" : Bias.ToString().ToLowerInvariant())} bias correction"
        );
}

/// <summary>A value that a run of fine periods must add to. For a balance the run is the one period at its end.</summary>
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
        var lambda = totals.Any(total => total.Value != 0 && !s.AsSpan(total.Periods).ContainsAnyExcept(0))
            ? 0
            : settings.Lambda;
        var scale = Array.ConvertAll(s, value => value == 0 && lambda != 0 ? 0 : Math.Pow(Math.Abs(value), lambda));
        var u = Adjustments(
            s,
            scale,
            [.. totals.Where(total => scale.AsSpan(total.Periods).ContainsAnyExcept(0))],
            settings.Rho
        );
        return [.. s.Select((value, t) => value + (scale[t] * u[t]))];
    }

    /// <summary>The settings with the least squared error over past cases, each a fine forecast, its totals and what happened.</summary>
    public static DentonSettings Search(
        IReadOnlyList<(double[] Fine, IReadOnlyList<CoarseTotal> Totals, double[] Actual)> cases
    )
    {
        var (best, least) = (DentonSettings.Standard, double.PositiveInfinity);
        foreach (var settings in DentonSettings.Grid)
        {
            var error = cases.Sum(past =>
                Tie(past.Fine, past.Totals, settings)
                    .Zip(past.Actual, (tied, actual) => double.IsNaN(actual) ? 0 : (tied - actual) * (tied - actual))
                    .Sum()
            );
            if (error < least * (1 - 1e-9))
                (best, least) = (settings, error);
        }

        return best;
    }

    private static double[] Corrected(double[] fine, IReadOnlyList<CoarseTotal> totals, BiasCorrection bias)
    {
        double[] covered = [.. totals.SelectMany(total => fine[total.Periods])];
        double wanted = totals.Sum(total => total.Value),
            given = covered.Sum();
        return bias switch
        {
            BiasCorrection.Additive when covered.Length > 0 => Array.ConvertAll(fine, value =>
                value + ((wanted - given) / covered.Length)
            ),
            BiasCorrection.Multiplicative when Math.Abs(given) > 1e-12 * covered.Sum(Math.Abs) => Array.ConvertAll(
                fine,
                value => value * (wanted / given)
            ),
            _ => fine,
        };
    }

    /// <summary>
    /// Write u_t = rho u_t-1 + e_t with u_1 = e_1, so that each total is a row b of weights on e. Beyond the first, e = B'm,
    /// and the first has its own unknown because at rho = 1 it is free.
    /// </summary>
    private static double[] Adjustments(double[] s, double[] scale, List<CoarseTotal> totals, double rho)
    {
        var (count, length) = (totals.Count, s.Length);
        var u = new double[length];
        if (count == 0)
            return u;

        var rows = new Matrix(count, length);
        var wanted = Vector<double>.Build.Dense(count + 1);
        foreach (var (k, total) in totals.Index())
        {
            var (first, periods) = total.Periods.GetOffsetAndLength(length);
            var size = scale[total.Periods].Sum();
            for (var (t, carried) = (first + periods - 1, 0.0); t >= 0; t--)
                rows[k, t] = carried = (rho * carried) + (t >= first ? scale[t] / size : 0);
            wanted[k] = (total.Value - s[total.Periods].Sum()) / size;
        }

        var solved = Matrix<double>
            .Build.Dense(count + 1, count + 1, (i, j) => (i < count, j < count) switch
                {
                    (true, true) => System.Numerics.Tensors.TensorPrimitives.Dot<double>(
                        rows.Row(i)[1..],
                        rows.Row(j)[1..]
                    ),
                    (false, false) => (rho * rho) - 1,
                    _ => rows[Math.Min(i, j), 0],
                })
            .LU()
            .Solve(wanted);

        for (var k = 0; k < count; k++)
            Dense.AddScaled(solved[k], rows.Row(k), u);
        u[0] = solved[count];
        for (var t = 1; t < length; t++)
            u[t] += rho * u[t - 1];
        return u;
    }
}
