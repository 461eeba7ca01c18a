using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Models.Bayesian;

/// <summary>What a series' changes imply.</summary>
/// <param name="Variances">The posterior mean of each source's variance.</param>
/// <param name="Changes">The posterior mean of each change to come.</param>
/// <param name="Deviance">Minus twice the logarithm of the marginal likelihood, less a constant.</param>
internal sealed record Posterior(double[] Variances, double[] Changes, double Deviance);

/// <summary>
/// Weighs every mix of <see cref="VariancePrior"/> by how likely it makes a series' changes. The changes are stationary
/// under each, so the predictors depend only on the season, and are worked out once for every series.
/// </summary>
internal sealed class VarianceGrid
{
    /// <summary>A mix with less than this share of the weight is left out of the means.</summary>
    private const double Negligible = 2e-4;

    private static readonly ConcurrentDictionary<int, Lazy<VarianceGrid>> BySeason = [];

    private readonly List<VarianceMix> _mixes;
    private readonly DurbinLevinson[] _predictors;

    /// <summary>The predictors' coefficients in the order of their use, a mix to a lane.</summary>
    private readonly Vector<double>[][] _lanes;

    /// <summary>Mixes by periods: the sum of the logarithms of the predictors' variances so far.</summary>
    private readonly Matrix _logDeterminants;

    private VarianceGrid(int season)
    {
        Covariance = new ChangeCovariance(season);
        MaxChanges = Math.Max(40, (3 * season / 2) + 2);
        _mixes = VariancePrior.For(season);
        _predictors = [.. _mixes.Select(mix => new DurbinLevinson(Covariance.Of(mix.Variances, MaxChanges + 1)))];
        _lanes = [.. _predictors.Chunk(Vector<double>.Count).Select(Interleave)];
        _logDeterminants = new Matrix(_mixes.Count, MaxChanges + 1);
        foreach (var (mix, predictor) in _predictors.Index())
        {
            for (var t = 0; t < MaxChanges; t++)
                _logDeterminants[mix, t + 1] = _logDeterminants[mix, t] + Math.Log(predictor.Variances[t]);
        }
    }

    public ChangeCovariance Covariance { get; }

    /// <summary>How many of the latest changes are looked at.</summary>
    public int MaxChanges { get; }

    public static VarianceGrid For(int season) => BySeason.GetOrAdd(season, _ => new(() => new(season))).Value;

    /// <param name="changes">At most <see cref="MaxChanges"/>, and not all 0.</param>
    /// <param name="seasonOdds">What the prior of each rank of season is multiplied by, over the rank below.</param>
    /// <param name="horizon">How many changes to forecast.</param>
    public Posterior Given(double[] changes, double seasonOdds, int horizon)
    {
        var squares = WeightedSquares(changes);
        var (weights, deviance) = Weights(squares, changes.Length, seasonOdds);
        var variances = new double[ChangeCovariance.Sources];
        var ahead = new double[horizon];
        var newestFirst = new double[horizon + changes.Length];
        changes.CopyTo(newestFirst, horizon);
        Array.Reverse(newestFirst, horizon, changes.Length);
        for (var mix = 0; mix < weights.Length; mix++)
        {
            if (weights[mix] == 0)
                continue;
            Dense.AddScaled(weights[mix] * squares[mix] / changes.Length, _mixes[mix].Variances, variances);
            _predictors[mix].Extend(newestFirst, horizon);
            Dense.AddScaled(weights[mix], newestFirst.AsSpan(0, horizon), ahead);
        }

        Array.Reverse(ahead);
        return new Posterior(variances, ahead, deviance);
    }

    /// <summary>For each period, its predictor's coefficients and then the reciprocal of its variance.</summary>
    private Vector<double>[] Interleave(DurbinLevinson[] predictors)
    {
        var lanes = new List<Vector<double>>();
        var values = new double[Vector<double>.Count];
        for (var t = 0; t < MaxChanges; t++)
        {
            for (var j = 0; j <= t; j++)
            {
                for (var lane = 0; lane < predictors.Length; lane++)
                    values[lane] = j < t ? predictors[lane].Coefficients[t][j] : 1 / predictors[lane].Variances[t];
                lanes.Add(new Vector<double>(values));
            }
        }

        return [.. lanes];
    }

    /// <summary>Each mix's sum of squared one-step errors over their variances. No sum crosses lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] WeightedSquares(double[] changes)
    {
        var squares = new double[_lanes.Length * Vector<double>.Count];
        for (var block = 0; block < _lanes.Length; block++)
        {
            var lanes = _lanes[block];
            var sum = Vector<double>.Zero;
            var at = 0;
            for (var t = 0; t < changes.Length; t++)
            {
                var error = new Vector<double>(changes[t]);
                for (var earlier = t - 1; earlier >= 0; earlier--)
                    error -= lanes[at++] * changes[earlier];
                sum += error * error * lanes[at++];
            }

            sum.CopyTo(squares, block * Vector<double>.Count);
        }

        return squares;
    }

    /// <summary>The posterior, with the scale integrated out: prior / sqrt(determinant * squares^periods).</summary>
    private (double[] Weights, double Deviance) Weights(double[] squares, int periods, double seasonOdds)
    {
        var logOdds = Math.Log(seasonOdds);
        var weights = new double[_mixes.Count];
        for (var mix = 0; mix < weights.Length; mix++)
        {
            var deviance = (periods * Math.Log(squares[mix])) + _logDeterminants[mix, periods];
            weights[mix] = (_mixes[mix].SeasonRank * logOdds) - (deviance / 2);
        }

        var best = weights.Max();
        for (var mix = 0; mix < weights.Length; mix++)
            weights[mix] = _mixes[mix].Prior * Math.Exp(weights[mix] - best);
        var whole = weights.Sum();
        weights = Array.ConvertAll(weights, weight => weight < Negligible * whole ? 0 : weight);
        return (Statistics.Times(weights, 1 / weights.Sum()), -2 * (best + Math.Log(whole)));
    }
}
