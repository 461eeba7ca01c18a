using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Simple;

/// <summary>A random walk with drift. The spread includes the doubt about the drift.</summary>
internal sealed class Drift : Model
{
    public override string Name => "drift";

    public override string Title => "Last value plus average change (drift)";

    public override string Description => "Starts from the last value, and adds the average past change each period.";

    internal override bool IsSimple => true;

    internal override SeriesFit Fit(FitInput input)
    {
        if (input.Count < 3)
            return Fallback.TooShort(input);

        var changes = Statistics.Differences(input.Values);
        var drift = Statistics.Mean(changes);
        var variance = Statistics.Variance(changes);
        return new SeriesFit
        {
            Model = "Drift",
            Description = Description,
            Mean = Statistics.Tabulate(input.Horizon, h => input.Values[^1] + (drift * (h + 1))),
            StdDev = Statistics.Tabulate(input.Horizon, h =>
                Math.Sqrt(variance * (h + 1) * (1 + ((h + 1.0) / changes.Length)))
            ),
            Persistence = Spread.Lasting(1, input.Horizon),
            Residuals = Statistics.Tabulate(input.Count, t => t == 0 ? double.NaN : changes[t - 1] - drift),
        };
    }
}
