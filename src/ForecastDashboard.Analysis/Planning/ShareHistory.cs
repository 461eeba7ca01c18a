namespace ForecastDashboard.Analysis.Planning;

/// <summary>The parts' shares of their total, period by period: what an analyst looks at to find a break.</summary>
internal static class ShareHistory
{
    /// <summary>The share that these parts together had in each past period; NaN where the total is 0.</summary>
    public static double[] Of(Hierarchy hierarchy, Series total, IReadOnlyList<Part> parts)
    {
        var actuals = hierarchy.Histories.Filled;
        var shares = new double[hierarchy.Periods];
        for (var t = 0; t < shares.Length; t++)
        {
            var whole = actuals[total.Index, t];
            var together = parts.Sum(part => part.Sign * actuals[part.Series.Index, t]);
            shares[t] = whole == 0 ? double.NaN : together / whole;
        }

        return shares;
    }
}
