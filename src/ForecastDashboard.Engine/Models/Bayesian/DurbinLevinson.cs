using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Bayesian;

/// <summary>
/// The best linear predictor of each value of a stationary series from all the values before it, given its
/// autocovariances.
/// </summary>
internal sealed class DurbinLevinson
{
    /// <param name="covariances">The autocovariances from lag 0. There is a predictor for each of them.</param>
    public DurbinLevinson(ReadOnlySpan<double> covariances)
    {
        Coefficients = new double[covariances.Length][];
        Variances = new double[covariances.Length];
        Coefficients[0] = [];
        Variances[0] = covariances[0];
        for (var t = 1; t < covariances.Length; t++)
        {
            var earlier = Coefficients[t - 1];
            var unexplained = covariances[t];
            for (var j = 0; j < earlier.Length; j++)
                unexplained -= earlier[j] * covariances[t - 1 - j];
            var partial = unexplained / Variances[t - 1];

            var next = new double[t];
            for (var j = 0; j < earlier.Length; j++)
                next[j] = earlier[j] - (partial * earlier[^(j + 1)]);
            next[^1] = partial;
            Coefficients[t] = next;
            Variances[t] = Variances[t - 1] * (1 - (partial * partial));
        }
    }

    /// <summary>Row t holds the weights of the values 1, 2 ... t periods before value t.</summary>
    public double[][] Coefficients { get; }

    /// <summary>The variance of each predictor's error.</summary>
    public double[] Variances { get; }

    /// <summary>
    /// Fills the first so many places of a series that runs from newest to oldest with its forecasts. Past the last
    /// predictor, that one is used again.
    /// </summary>
    public void Extend(Span<double> newestFirst, int horizon)
    {
        for (var place = horizon - 1; place >= 0; place--)
        {
            var known = newestFirst[(place + 1)..];
            newestFirst[place] = SmallCholesky.Dot(
                Coefficients[Math.Min(known.Length, Coefficients.Length - 1)],
                known
            );
        }
    }

    /// <summary>Writes each value less its prediction.</summary>
    public void Innovations(ReadOnlySpan<double> values, Span<double> innovations)
    {
        for (var t = 0; t < values.Length; t++)
        {
            var weights = Coefficients[t];
            var error = values[t];
            for (var j = 0; j < weights.Length; j++)
                error -= weights[j] * values[t - 1 - j];
            innovations[t] = error;
        }
    }
}
