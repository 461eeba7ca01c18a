namespace ForecastDashboard.Engine.Models.Estimation;

/// <summary>How one-step errors build up over the horizon.</summary>
internal static class Spread
{
    /// <summary>The standard deviation at each horizon of a linear model: sigma * sqrt(sum of psi^2 so far).</summary>
    public static double[] Of(ReadOnlySpan<double> psiWeights, double sigma)
    {
        var spread = new double[psiWeights.Length];
        var sum = 0.0;
        for (var h = 0; h < spread.Length; h++)
        {
            sum += psiWeights[h] * psiWeights[h];
            spread[h] = sigma * Math.Sqrt(sum);
        }

        return spread;
    }

    /// <summary>The psi weights of a level that keeps a share of each error for good.</summary>
    public static double[] Lasting(double share, int horizon)
    {
        var psiWeights = Statistics.Repeat(share, horizon);
        psiWeights[0] = 1;
        return psiWeights;
    }

    /// <summary>The psi weights with a further share of each error kept for good.</summary>
    public static double[] WithCarryover(double[] psiWeights, double share) =>
        share == 0 ? psiWeights : Statistics.Tabulate(psiWeights.Length, lag => lag == 0 ? 1 : psiWeights[lag] + share);

    /// <summary>
    /// The standard deviation of the sum of errors of these sizes, correlated as the psi weights imply.
    /// </summary>
    public static double OfSum(ReadOnlySpan<double> stdDev, ReadOnlySpan<double> psiWeights)
    {
        var unscaled = Of(psiWeights, sigma: 1);
        var variance = 0.0;
        for (var shock = 0; shock < stdDev.Length; shock++)
        {
            var effect = 0.0;
            for (var h = shock; h < stdDev.Length; h++)
                effect += psiWeights[h - shock] * stdDev[h] / unscaled[h];
            variance += effect * effect;
        }

        return Math.Sqrt(variance);
    }
}
