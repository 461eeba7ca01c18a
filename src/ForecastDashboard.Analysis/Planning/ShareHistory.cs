namespace ForecastDashboard.Analysis.Planning;

/// <summary>The parts' shares of their total, period by period: what an analyst looks at to find a break.</summary>
internal static class ShareHistory
{
    /// <summary>
    /// The share that some parts together had in each past period; NaN where every part is 0. Signs are set aside,
    /// since a profit is a small difference of large parts, and shares of it would run to thousands of percent.
    /// </summary>
    public static double[] Of(Hierarchy hierarchy, Split split, IReadOnlyList<Part> parts)
    {
        var actuals = hierarchy.Histories.Filled;
        var shares = new double[hierarchy.Periods];
        for (var t = 0; t < shares.Length; t++)
        {
            double SizeOf(Part part) => Math.Abs(actuals[part.Series.Index, t]);
            var whole = split.Parts.Sum(SizeOf);
            var together = parts.Sum(SizeOf);
            shares[t] = whole == 0 ? double.NaN : together / whole;
        }

        return shares;
    }

    /// <summary>Whether some parts add to the total while others take from it, in any period.</summary>
    public static bool HasBothSigns(Hierarchy hierarchy, Split split)
    {
        var actuals = hierarchy.Histories.Filled;
        bool HasSign(int sign, int t) => split.Parts.Any(part => sign * part.Sign * actuals[part.Series.Index, t] > 0);
        return Enumerable.Range(0, hierarchy.Periods).Any(t => HasSign(1, t) && HasSign(-1, t));
    }
}
