namespace ForecastDashboard.Engine.Models.Auto;

/// <summary>Weighted means of fits to one series.</summary>
internal static class Blend
{
    /// <summary>
    /// The members' errors move together, so standard deviations are averaged, and the members' disagreement is then
    /// added. A residual is the mean over the members that have one. The rest is the first member's.
    /// </summary>
    public static SeriesFit Of(IReadOnlyList<(double Weight, SeriesFit Fit)> members)
    {
        var first = members[0].Fit;
        if (members.Count == 1)
            return first;

        var horizon = first.Mean.Length;
        var periods = first.Residuals.Length;
        var mean = new double[horizon];
        var spread = new double[horizon];
        var psiWeights = new double[horizon];
        var apart = new double[horizon];
        var residuals = new double[periods];
        var known = new double[periods];
        double whole = members.Sum(member => member.Weight);
        var skew = 0.0;
        foreach (var (weight, fit) in members)
        {
            var share = weight / whole;
            skew += share * fit.Skew;
            for (var h = 0; h < horizon; h++)
            {
                mean[h] += share * fit.Mean[h];
                spread[h] += share * fit.StdDev[h];
                psiWeights[h] += share * fit.Persistence[h];
            }
            for (var t = 0; t < periods; t++)
            {
                if (!double.IsNaN(fit.Residuals[t]))
                {
                    residuals[t] += share * fit.Residuals[t];
                    known[t] += share;
                }
            }
        }

        foreach (var (weight, fit) in members)
        {
            for (var h = 0; h < horizon; h++)
                apart[h] += weight / whole * (fit.Mean[h] - mean[h]) * (fit.Mean[h] - mean[h]);
        }

        for (var t = 0; t < periods; t++)
            residuals[t] /= known[t];
        for (var h = 0; h < horizon; h++)
            spread[h] = Math.Sqrt((spread[h] * spread[h]) + apart[h]);
        psiWeights[0] = 1;
        return first with
        {
            Mean = mean,
            StdDev = spread,
            Persistence = psiWeights,
            Residuals = residuals,
            Skew = skew,
        };
    }
}
