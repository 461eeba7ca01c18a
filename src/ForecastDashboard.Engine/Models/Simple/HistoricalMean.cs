using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Simple;

/// <summary>Repeats the mean of the history.</summary>
internal sealed class HistoricalMean : Model
{
    public override string Name => "mean";

    public override string Title => "Historical average (mean)";

    public override string Description => "The average of the whole history, repeated.";

    internal override bool IsSimple => true;

    internal override SeriesFit Fit(FitInput input)
    {
        if (input.Count < 2)
            return Fallback.TooShort(input);

        var mean = Statistics.Mean(input.Values);
        return new SeriesFit
        {
            Model = "Mean",
            Description = Description,
            Mean = Statistics.Repeat(mean, input.Horizon),
            StdDev = Statistics.Repeat(
                Math.Sqrt(Statistics.Variance(input.Values) * (1 + (1.0 / input.Count))),
                input.Horizon
            ),
            Persistence = Spread.Lasting(0, input.Horizon),
            Residuals = Statistics.Tabulate(input.Count, t => input.Values[t] - mean),
        };
    }
}
