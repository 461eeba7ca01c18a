using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Simple;

/// <summary>
/// Repeats the median of the latest periods, which a write-off or a windfall among them does not move.
/// </summary>
internal static class RecentMedian
{
    private const int MinPeriods = 3;

    public static SeriesFit Fit(FitInput input, int window)
    {
        double MedianBefore(int t) => Statistics.Median(input.Values.AsSpan(Math.Max(0, t - window)..t));
        var residuals = Statistics.Tabulate(input.Count, t =>
            t < MinPeriods ? double.NaN : input.Values[t] - MedianBefore(t)
        );
        var psiWeights = Spread.Lasting(2.0 / window, input.Horizon);
        return new SeriesFit
        {
            Model = "Recent median",
            Description = "The median of the latest periods, repeated.",
            Mean = Statistics.Repeat(MedianBefore(input.Count), input.Horizon),
            StdDev = Spread.Of(psiWeights, Math.Sqrt(Statistics.MeanSquare(residuals))),
            Persistence = psiWeights,
            Residuals = residuals,
        };
    }
}
