using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Smoothing;

/// <summary>Runs an estimated form through its series and on over the horizon.</summary>
internal static class EtsForecast
{
    public static SeriesFit Of(EtsEstimate estimate, FitInput input)
    {
        var form = estimate.Form;
        var n = input.Count;
        var (alpha, beta, gamma, phi) = form.Weights(estimate.Point);
        var product = form.Season == EtsSeason.Multiplicative;
        var seasonals = new double[form.Cycle];
        form.FirstSeasonals(estimate.Point, seasonals);

        double level = estimate.Point[EtsForm.Level];
        double slope = form.HasTrend ? estimate.Point[EtsForm.Slope] : 0;
        var squares = 0.0;
        var residuals = new double[n];
        var mean = new double[input.Horizon];
        var factors = new double[input.Horizon];
        for (int t = 0, slot = 0; t < n + input.Horizon; t++, slot = slot + 1 == form.Cycle ? 0 : slot + 1)
        {
            double q = level + (phi * slope);
            double s = seasonals[slot];
            double mu = product ? q * s : q + s;
            var error = t < n ? (input.Values[t] / estimate.Scale) - mu : 0;
            double u = product && t < n ? error / s : error;
            double v = product && t < n ? error / q : error;
            level = q + (alpha * u);
            slope = (phi * slope) + (beta * u);
            seasonals[slot] = s + (gamma * v);
            if (t >= n)
            {
                mean[t - n] = mu * estimate.Scale;
                factors[t - n] = product ? s : 1;
            }
            else
            {
                residuals[t] = error * estimate.Scale;
                squares += form.RelativeErrors ? error * error / (mu * mu) : error * error;
            }
        }

        var psiWeights = PsiWeights(estimate, input.Horizon);
        var variance = squares / (n - form.Parameters);
        return new SeriesFit
        {
            Model = form.Name,
            Description = Describe(form),
            Mean = mean,
            StdDev = form.RelativeErrors
                ? RelativeSpread(mean, factors, psiWeights, variance)
                : Spread.Of(psiWeights, Math.Sqrt(variance) * estimate.Scale),
            Persistence = psiWeights,
            Residuals = residuals,
        };
    }

    private static double[] PsiWeights(EtsEstimate estimate, int horizon)
    {
        var (alpha, beta, gamma, phi) = estimate.Form.Weights(estimate.Point);
        var psiWeights = new double[horizon];
        psiWeights[0] = 1;
        var damped = 0.0;
        for (var j = 1; j < horizon; j++)
        {
            damped = phi * (1 + damped);
            psiWeights[j] = alpha + (beta * damped) + (j % estimate.Form.Cycle == 0 ? gamma : 0);
        }

        return psiWeights;
    }

    /// <summary>
    /// With m the mean before any seasonal factor, and k(h) = variance * sum c(j)^2 (m(h - j)^2 + k(h - j)), the
    /// variance at h is variance * m(h)^2 + (1 + variance) k(h). That is exact but for multiplicative seasons beyond
    /// one cycle.
    /// </summary>
    private static double[] RelativeSpread(double[] mean, double[] factors, double[] psiWeights, double variance)
    {
        var spread = new double[mean.Length];
        var moments = new double[mean.Length];
        for (var h = 0; h < mean.Length; h++)
        {
            double square = mean[h] * mean[h] / (factors[h] * factors[h]);
            var carried = 0.0;
            for (var j = 1; j <= h; j++)
                carried += variance * psiWeights[j] * psiWeights[j] * moments[h - j];
            moments[h] = square + carried;
            spread[h] = Math.Abs(factors[h]) * Math.Sqrt((variance * square) + ((1 + variance) * carried));
        }

        return spread;
    }

    private static string Describe(EtsForm form)
    {
        var trend = form.Trend switch
        {
            EtsTrend.None => "no trend",
            EtsTrend.Linear => "a steady trend",
            _ => "a trend that levels off",
        };
        var season = form.Season switch
        {
            EtsSeason.None => "no seasonal pattern",
            EtsSeason.Additive => "a seasonal pattern of fixed size",
            _ => "a seasonal pattern that grows with the level",
        };
        return $"Follows the recent level, with {trend} and {season}.";
    }
}
