using System.Runtime.Intrinsics;
using ForecastDashboard.Engine.Models.Autoregression;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Smoothing;
using MathNet.Numerics.LinearAlgebra;
using static ForecastDashboard.Engine.Tests.Simulated;

namespace ForecastDashboard.Engine.Tests;

/// <summary>The vector kernels against plain statements of the same likelihoods.</summary>
public sealed class KernelTests
{
    [Fact]
    public void The_ETS_deviance_and_its_gradient_equal_the_plain_recursion_for_every_form()
    {
        var values = Noisy(60, t => Sales(t) / 200, 0.03);
        var forms =
            from relative in (bool[])[false, true]
            from trend in Enum.GetValues<EtsTrend>()
            from season in Enum.GetValues<EtsSeason>()
            where relative || season != EtsSeason.Multiplicative
            select new EtsForm(relative, trend, season, season == EtsSeason.None ? 1 : 12);
        Assert.All(forms, form =>
        {
            double[] point =
            [
                0.3,
                1,
                .. form.HasTrend ? (double[])[0.2, 0.004] : [],
                .. form.Trend == EtsTrend.Damped ? (double[])[0.9] : [],
                .. form.HasSeason
                    ? Statistics.Tabulate(12, s =>
                        s == 0 ? 0.1 : (form.Season == EtsSeason.Additive ? 0 : 1) + (0.1 * Wave(s - 1))
                    )
                    : [],
            ];
            var width = Jacobian.Width(point.Length);
            var gradient = new double[width];

            var deviance = new EtsDeviance(values, 12) { Form = form }.Evaluate(
                point,
                gradient,
                new double[width * width]
            );

            Assert.Equal(PlainEts(form, point, values), deviance, 1e-9);
            double Nudged(int i, double by) =>
                PlainEts(form, Statistics.Tabulate(point.Length, k => point[k] + (k == i ? by : 0)), values);
            for (var i = 0; i < point.Length; i++)
                Assert.Equal((Nudged(i, 1e-6) - Nudged(i, -1e-6)) / 2e-6, gradient[i], 1e-3);
        });
    }

    [Fact]
    public void The_ARMA_deviance_equals_that_of_the_dense_covariance_matrix()
    {
        var values = Noisy(40, _ => 0, 1);

        // (1 - 0.6 B)(1 - 0.3 B^4) y = (1 + 0.4 B)(1 - 0.5 B^4) e, written as an infinite moving average.
        double[] ar = [0.6, 0, 0, 0.3, -0.18],
            ma = [1, 0.4, 0, 0, -0.5, -0.2],
            psi = new double[400];
        for (var j = 0; j < psi.Length; j++)
            psi[j] = ma.ElementAtOrDefault(j) + ar.Take(j).Select((phi, i) => phi * psi[j - 1 - i]).Sum();
        var dense = Matrix<double>
            .Build.Dense(40, 40, (s, t) => psi.Zip(psi.Skip(Math.Abs(s - t)), (a, b) => a * b).Sum())
            .Cholesky();
        var y = MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(values);

        var deviance = new ArimaDeviance(values, [], 4) { Order = new(1, 1, 1, 1, false) }.Evaluate(
            [0.6, -0.4, 0.3, 0.5],
            new double[8],
            new double[64]
        );

        Assert.Equal((40 * Math.Log(y * dense.Solve(y))) + dense.DeterminantLn, deviance, 1e-8);
    }

    [Fact]
    public void The_product_of_variances_survives_a_long_series()
    {
        var factor = Innovations.Filter(
            new Vector512<double>[1],
            [Vector512.Create(4.0), default],
            new Vector512<double>[5000],
            new Vector512<double>[2]
        );

        Assert.Equal(2, factor[0], 1e-12);
    }

    private static double PlainEts(EtsForm form, double[] point, double[] values)
    {
        var (alpha, beta, gamma, phi) = form.Weights(point);
        var seasonals = new double[form.Cycle];
        form.FirstSeasonals(point, seasonals);
        double level = point[EtsForm.Level],
            slope = form.HasTrend ? point[EtsForm.Slope] : 0,
            squares = 0,
            logs = 0;
        foreach (var (t, y) in values.Index())
        {
            var (trend, season, product) = (
                level + (phi * slope),
                seasonals[t % form.Cycle],
                form.Season == EtsSeason.Multiplicative
            );
            var mean = product ? trend * season : trend + season;
            var error = y - mean;
            squares += Math.Pow(form.RelativeErrors ? error / mean : error, 2);
            logs += form.RelativeErrors ? Math.Log(mean) : 0;
            level = trend + (alpha * error / (product ? season : 1));
            slope = (phi * slope) + (beta * error / (product ? season : 1));
            seasonals[t % form.Cycle] += gamma * error / (product ? trend : 1);
        }

        return (values.Length * Math.Log(squares)) + (2 * logs);
    }
}
