using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Bayesian;

/// <summary>
/// A level, a trend and a season whose variances are averaged over, not estimated. One or two cycles cannot estimate
/// them, but they can weigh a few hundred candidates, so the season comes in by degrees as the evidence for it grows.
/// </summary>
internal sealed class BayesianStructural
{
    /// <summary>A line that falls below this share of its mean is too uneven for logarithms.</summary>
    private const double MinShareForLogs = 0.2;

    /// <summary>By how much deviance plain values must fit better than their logarithms.</summary>
    private const double PlainHandicap = 12;

    /// <summary>The model forecasts so many cycles. Each later one adds this share of the growth of the last.</summary>
    private const int CyclesForecast = 2;
    private const double GrowthKept = 0.9;

    private readonly FitInput _input;
    private readonly double[] _recent;
    private readonly bool _logs;
    private readonly double[] _changes;
    private readonly double[] _ahead;
    private readonly double[] _covariances;
    private readonly DurbinLevinson _predictor;

    /// <summary>For the values in their own units, so that the two scales can be compared.</summary>
    private readonly double _deviance;

    private BayesianStructural(FitInput input, double[] recent, bool logs, double seasonOdds)
    {
        _input = input;
        _recent = recent;
        _logs = logs;
        _changes = Statistics.Differences(logs ? Array.ConvertAll(recent, Math.Log) : recent);

        var grid = VarianceGrid.For(input.Season);
        var posterior = grid.Given(_changes, seasonOdds, Math.Min(input.Horizon, CyclesForecast * input.Season));
        _ahead = posterior.Changes;
        _deviance = posterior.Deviance + (logs ? 2 * recent.Skip(1).Sum(Math.Log) : 0);
        _covariances = grid.Covariance.Of(posterior.Variances, _changes.Length + input.Horizon);
        _predictor = new DurbinLevinson(_covariances.AsSpan(0, _changes.Length));
    }

    /// <param name="input">A series with a season of at least 2 periods.</param>
    /// <param name="seasonOdds">
    /// How much likelier a strong season is than in a series of which nothing is known.
    /// </param>
    public static SeriesFit Fit(FitInput input, double seasonOdds)
    {
        var window = VarianceGrid.For(input.Season).MaxChanges + 1;
        var recent = input.Values[Math.Max(0, input.Count - window)..];
        if (Statistics.MeanSquare(Statistics.Differences(recent)) <= 1e-24 * Statistics.MeanSquare(recent))
            return new Naive().Fit(input);

        var logs = input.IsPositive && Statistics.Min(recent) > MinShareForLogs * Statistics.Mean(recent);
        var model = new BayesianStructural(input, recent, logs, seasonOdds);
        if (!logs || !model.ScaleMatters())
            return model.Forecast();

        // Growth by equal amounts is not to be carried on as growth by equal shares.
        var plain = new BayesianStructural(input, recent, logs: false, seasonOdds);
        return (plain._deviance + PlainHandicap < model._deviance ? plain : model).Forecast();
    }

    /// <summary>Whether logarithms bend a straight line over the series' range by more than its noise.</summary>
    private bool ScaleMatters()
    {
        var bend = Math.Pow(Math.Log(_recent.Max() / _recent.Min()), 2) / 8;
        return bend > Math.Sqrt(_predictor.Variances[^1]);
    }

    private SeriesFit Forecast()
    {
        var mean = Mean();
        var (stdDev, psiWeights) = Uncertainty();
        return new SeriesFit
        {
            Model = "Bayesian structural",
            Description = "Weighs many mixes of level, trend and season by how well each explains the history.",
            Mean = mean,
            StdDev = _logs ? Statistics.Times(stdDev, Array.ConvertAll(mean, Math.Abs)) : stdDev,
            Persistence = psiWeights,
            Residuals = Residuals(stdDev[0]),
        };
    }

    private double[] Mean()
    {
        var season = _input.Season;
        var mean = new double[_input.Horizon];
        var change = 0.0;
        for (var h = 0; h < _ahead.Length; h++)
        {
            change += _ahead[h];
            mean[h] = _logs ? _recent[^1] * Math.Exp(change) : _recent[^1] + change;
        }

        for (var h = _ahead.Length; h < mean.Length; h++)
            mean[h] = mean[h - season] + (GrowthKept * (mean[h - season] - mean[h - (2 * season)]));
        return mean;
    }

    /// <summary>
    /// With S(h) the sum of the next h + 1 changes, the variance of its error is Var S(h) less what the innovations
    /// explain of it. A psi weight is the covariance of that error with the first, over the variance of the first.
    /// </summary>
    private (double[] StdDev, double[] PsiWeights) Uncertainty()
    {
        var n = _changes.Length;
        var stdDev = new double[_input.Horizon];
        var withFirst = new double[_input.Horizon];
        var withChanges = new double[n];
        var withInnovations = new double[n];
        var precisions = Array.ConvertAll(_predictor.Variances, variance => 1 / variance);
        double[] firstWeights = [];
        var priorVariance = 0.0;
        var lagged = 0.0;
        for (var h = 0; h < stdDev.Length; h++)
        {
            lagged += h > 0 ? _covariances[h] : 0;
            priorVariance += _covariances[0] + (2 * lagged);
            for (var t = 0; t < n; t++)
                withChanges[t] += _covariances[n + h - t];
            _predictor.Innovations(withChanges, withInnovations);

            var weights = Statistics.Times(withInnovations, precisions);
            if (h == 0)
                firstWeights = weights;
            stdDev[h] = Math.Sqrt(Math.Max(priorVariance - SmallCholesky.Dot(weights, withInnovations), 0));
            withFirst[h] = _covariances[0] + lagged - SmallCholesky.Dot(firstWeights, withInnovations);
        }

        return (stdDev, Array.ConvertAll(withFirst, covariance => covariance / withFirst[0]));
    }

    /// <summary>
    /// Errors in the first cycle are mostly the season, which was not known yet. So each is brought to the size that it
    /// would have with what is known now.
    /// </summary>
    private double[] Residuals(double oneStepStdDev)
    {
        var innovations = new double[_changes.Length];
        _predictor.Innovations(_changes, innovations);
        var residuals = Statistics.Repeat(double.NaN, _input.Count);
        for (var t = 1; t <= innovations.Length; t++)
        {
            var error = innovations[^t] * oneStepStdDev / Math.Sqrt(_predictor.Variances[^t]);
            residuals[^t] = _logs ? error * _recent[^t] : error;
        }

        return residuals;
    }
}
