using ForecastDashboard.Engine.Models.Bayesian;
using MathNet.Numerics.LinearAlgebra;

namespace ForecastDashboard.Engine.Tests;

public sealed class BayesianTests
{
    [Theory]
    [InlineData(4, 7)]
    [InlineData(12, 16)]
    public void The_grid_gives_the_posterior_that_dense_matrices_give(int season, int periods)
    {
        const int Horizon = 3;
        var changes = Simulated.Noisy(periods, t => 1 + (3 * Simulated.Wave(t, season)), 1);
        var values = Vector<double>.Build.Dense(changes);
        var sum = Vector<double>.Build.Dense(Horizon);
        var evidence = 0.0;
        foreach (var mix in VariancePrior.For(season))
        {
            var lags = new ChangeCovariance(season).Of(mix.Variances, periods + Horizon);
            var past = Matrix<double>.Build.Dense(periods, periods, (i, j) => lags[Math.Abs(i - j)]).Cholesky();
            var ahead = Matrix<double>.Build.Dense(Horizon, periods, (h, t) => lags[periods + h - t]);
            var solved = past.Solve(values);
            var likelihood = 1 / Math.Sqrt(past.Determinant * Math.Pow(values * solved, periods));
            var weight = mix.Prior * Math.Pow(2, mix.SeasonRank) * likelihood;
            sum += weight * ahead * solved;
            evidence += weight;
        }

        var posterior = VarianceGrid.For(season).Given(changes, seasonOdds: 2, Horizon);

        // The grid leaves the least likely mixes out of its means, though not out of its evidence.
        Assert.Equal(-2 * Math.Log(evidence), posterior.Deviance, 1e-6);
        Assert.All(posterior.Changes.Zip(sum / evidence), pair => Assert.Equal(pair.Second, pair.First, 0.03));
    }
}
