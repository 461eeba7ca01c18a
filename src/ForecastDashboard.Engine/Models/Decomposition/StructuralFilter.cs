using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Decomposition;

/// <summary>
/// The Kalman filter and smoother of the basic structural model, with noise of variance 1. The state is the level, the
/// slope and the last season - 1 seasonal values, newest first. The horizon is filtered as periods with no value.
/// </summary>
internal sealed class StructuralFilter
{
    private const double DiffusePrior = 1e6;

    private readonly double[] _values;
    private readonly double[] _steps;
    private readonly double[] _variances;
    private readonly double[][] _gains;
    private readonly double _prior;
    private readonly int _states;

    public StructuralFilter(double[] values, int season, double[] steps, int horizon)
    {
        _values = values;
        _steps = steps;
        _states = season + 1;
        _prior = DiffusePrior * (1 + steps.Sum());
        Predictions = new double[values.Length + horizon];
        _variances = new double[values.Length + horizon];
        _gains = new double[values.Length][];
        var state = new double[_states];
        double[][] covariance =
        [
            .. Enumerable.Range(0, _states).Select(i => Statistics.Tabulate(_states, j => i == j ? _prior : 0)),
        ];
        for (var t = 0; t < Predictions.Length; t++)
        {
            var shared = Array.ConvertAll(covariance, Observe);
            Predictions[t] = Observe(state);
            _variances[t] = Observe(shared) + 1;
            if (t < values.Length)
            {
                var gain = Statistics.Times(shared, 1 / _variances[t]);
                _gains[t] = gain;
                for (var i = 0; i < _states; i++)
                {
                    state[i] += gain[i] * (values[t] - Predictions[t]);
                    for (var j = 0; j < _states; j++)
                        covariance[i][j] -= gain[i] * shared[j];
                }
            }

            Advance(state);
            Advance(covariance);
        }
    }

    /// <summary>Each period's forecast from the values before it.</summary>
    public double[] Predictions { get; }

    /// <summary>The first periods only pin down the state, and have none.</summary>
    public double[] Residuals() =>
        Statistics.Tabulate(_values.Length, t => t < _states ? double.NaN : _values[t] - Predictions[t]);

    public double[] ForecastSpread()
    {
        var noise = Statistics.MeanSquare([.. Residuals().Select((error, t) => error / Math.Sqrt(_variances[t]))]);
        return Array.ConvertAll(_variances[_values.Length..], variance => Math.Sqrt(noise * variance));
    }

    public double[] PsiWeights()
    {
        double[] effect = [.. _gains[^1]];
        var psiWeights = Statistics.Repeat(1, Predictions.Length - _values.Length);
        for (var j = 1; j < psiWeights.Length; j++)
        {
            Advance(effect);
            psiWeights[j] = Observe(effect);
        }

        return psiWeights;
    }

    /// <summary>The level and the season given every value, by Durbin and Koopman's fast state smoother.</summary>
    public (double[] Level, double[] Season) Smooth()
    {
        var scores = new double[_values.Length + 1][];
        scores[^1] = new double[_states];
        for (var t = _values.Length - 1; t >= 0; t--)
        {
            var score = Retreat(scores[t + 1]);
            scores[t] = score;
            var surprise = ((_values[t] - Predictions[t]) / _variances[t]) - SmallCholesky.Dot(_gains[t], score);
            score[0] += surprise;
            if (_states > 2)
                score[2] += surprise;
        }

        var state = Statistics.Times(scores[0], _prior);
        var level = new double[Predictions.Length];
        var season = new double[Predictions.Length];
        for (var t = 0; t < level.Length; t++)
        {
            level[t] = state[0];
            season[t] = Observe(state) - state[0];
            Advance(state);
            for (var k = 0; k < Math.Min(3, _states) && t < _values.Length; k++)
                state[k] += _steps[k] * scores[t + 1][k];
        }

        return (level, season);
    }

    private static double Observe(double[] state) => state[0] + (state.Length > 2 ? state[2] : 0);

    /// <summary>T x, in place.</summary>
    private static void Advance(double[] state)
    {
        state[0] += state[1];
        var sum = 0.0;
        for (var i = state.Length - 1; i >= 2; i--)
        {
            sum += state[i];
            state[i] = i > 2 ? state[i - 1] : -sum;
        }
    }

    /// <summary>T' x.</summary>
    private static double[] Retreat(double[] score)
    {
        var earlier = new double[score.Length];
        earlier[0] = score[0];
        earlier[1] = score[0] + score[1];
        for (var i = 2; i < score.Length; i++)
            earlier[i] = (i + 1 < score.Length ? score[i + 1] : 0) - score[2];
        return earlier;
    }

    /// <summary>T P T' + Q, in place.</summary>
    private void Advance(double[][] covariance)
    {
        Array.ForEach(covariance, Advance);
        for (var i = 0; i < _states; i++)
        {
            for (var j = 0; j < i; j++)
                (covariance[i][j], covariance[j][i]) = (covariance[j][i], covariance[i][j]);
        }

        Array.ForEach(covariance, Advance);
        for (var k = 0; k < Math.Min(3, _states); k++)
            covariance[k][k] += _steps[k];
    }
}
