namespace ForecastDashboard.Analysis.Planning;

/// <summary>The parts' shares of their total, period by period: what an analyst looks at to find a break.</summary>
internal static class ShareHistory
{
    /// <summary>The share that these parts together had in each past period; NaN where the total is 0.</summary>
    public static double[] Of(Hierarchy hierarchy, Series total, IReadOnlyList<Part> parts) =>
        [
            .. Enumerable
                .Range(0, hierarchy.Periods)
                .Select(t =>
                    hierarchy.Histories.Filled[total.Index, t] is var whole and not 0
                        ? parts.Sum(part => part.Sign * hierarchy.Histories.Filled[part.Series.Index, t]) / whole
                        : double.NaN
                ),
        ];
}
