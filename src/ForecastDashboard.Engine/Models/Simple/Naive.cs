using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine;

/// <summary>Repeats the last value.</summary>
public sealed class Naive : Model
{
    /// <inheritdoc />
    public override string Name => "naive";

    /// <inheritdoc />
    public override string Title => "Last value (naive)";

    /// <inheritdoc />
    public override string Description => "The last value, repeated.";

    internal override bool IsSimple => true;

    internal override SeriesFit Fit(FitInput input)
    {
        var changes = Statistics.Differences(input.Values);
        var psiWeights = Spread.Lasting(1, input.Horizon);
        return new SeriesFit
        {
            Model = "Naive",
            Description = Description,
            Mean = Statistics.Repeat(input.Values[^1], input.Horizon),
            StdDev = Spread.Of(
                psiWeights,
                input.Count > 1 ? Math.Sqrt(Statistics.MeanSquare(changes)) : Math.Abs(input.Values[0]) / 2
            ),
            Persistence = psiWeights,
            Residuals = [double.NaN, .. changes],
            Notes =
                input.Count > 1
                    ? []
                    :
                    [
                        "One period shows nothing of how the line varies, so its usual change is taken to be half "
                            + "its value.",
                    ],
        };
    }
}
