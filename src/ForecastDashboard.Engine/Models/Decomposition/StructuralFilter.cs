using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Decomposition;

/// <summary>
/// The Kalman filter and smoother of the basic structural model, with noise of variance 1. The state is the level, the slope and
/// the last season - 1 seasonal values, newest first. The horizon is filtered as periods with no value.
/// </summary>
internal sealed class StructuralFilter
{
    private const double Vague = 1e6;

    private readonly double[] _values;
    private readonly double[] _steps;
    private readonly double[] _variances;
    private readonly double[][] _gains;
    private readonly double _prior;
    private readonly int _states;

    public StructuralFilter(double[] values, int season, double[] steps, int horizon)
    {
        (_values, _steps, _states, _prior) = (values, steps, season + 1, Vague * (1 + steps.Sum()));
        (Predictions, _variances, _gains) = (
            new double[values.Length + horizon],
            new double[values.Length + horizon],
            new double[values.Length][]
        );
        var state = new double[_states];
        double[][] doubt =
        [
            .. Enumerable.Range(0, _states).Select(i => Statistics.Tabulate(_states, j => i == j ? _prior : 0)),
        ];
        for (var t = 0; t < Predictions.Length; t++)
        {
            var shared = Array.ConvertAll(doubt, Observe);
            (Predictions[t], _variances[t]) = (Observe(state), Observe(shared) + 1);
            if (t < values.Length)
            {
                var gain = _gains[t] = Statistics.Times(shared, 1 / _variances[t]);
                for (var i = 0; i < _states; i++)
                {
                    state[i] += gain[i] * (values[t] - Predictions[t]);
                    for (var j = 0; j < _states; j++)
                        doubt[i][j] -= gain[i] * shared[j];
                }
            }

            Advance(state);
            Advance(doubt);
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

    public double[] Persistence()
    {
        double[] effect = [.. _gains[^1]],
            persistence = Statistics.Repeat(1, Predictions.Length - _values.Length);
        for (var j = 1; j < persistence.Length; j++)
        {
            Advance(effect);
            persistence[j] = Observe(effect);
        }

        return persistence;
    }

    /// <summary>The level and the season given every value, by Durbin and Koopman's fast state smoother.</summary>
    public (double[] Level, double[] Season) Smooth()
    {
        var pulls = new double[_values.Length + 1][];
        pulls[^1] = new double[_states];
        for (var t = _values.Length - 1; t >= 0; t--)
        {
            var pull = pulls[t] = Retreat(pulls[t + 1]);
            var surprise = ((_values[t] - Predictions[t]) / _variances[t]) - SmallCholesky.Dot(_gains[t], pull);
            pull[0] += surprise;
            if (_states > 2)
                pull[2] += surprise;
        }

        double[] state = Statistics.Times(pulls[0], _prior),
            level = new double[Predictions.Length],
            season = new double[Predictions.Length];
        for (var t = 0; t < level.Length; t++)
        {
            (level[t], season[t]) = (state[0], Observe(state) - state[0]);
            Advance(state);
            for (var k = 0; k < Math.Min(3, _states) && t < _values.Length; k++)
                state[k] += _steps[k] * pulls[t + 1][k];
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
            (sum, state[i]) = (sum + state[i], i > 2 ? state[i - 1] : -sum - state[i]);
    }

    /// <summary>T' x.</summary>
    private static double[] Retreat(double[] pull) => Statistics.Tabulate(pull.Length, i => i == 0 ? pull[0]
            : i == 1 ? pull[0] + pull[1]
            : (i + 1 < pull.Length ? pull[i + 1] : 0) - pull[2]);

    /// <summary>T P T' + Q, in place.</summary>
    private void Advance(double[][] doubt)
    {
        Array.ForEach(doubt, Advance);
        for (var i = 0; i < _states; i++)
        {
            for (var j = 0; j < i; j++)
                (doubt[i][j], doubt[j][i]) = (doubt[j][i], doubt[i][j]);
        }

        Array.ForEach(doubt, Advance);
        for (var k = 0; k < Math.Min(3, _states); k++)
            doubt[k][k] += _steps[k];
    }
}
