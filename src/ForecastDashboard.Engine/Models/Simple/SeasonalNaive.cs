using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Simple;

/// <summary>Repeats the last cycle.</summary>
internal sealed class SeasonalNaive : Model
{
    public override string Name => "snaive";

    public override string Title => "Same as last season (seasonal naive)";

    public override string Description =>
        "Each period repeats the same period of the last year, or of the last week for daily data.";

    internal override bool IsSimple => true;

    internal override SeriesFit Fit(FitInput input)
    {
        var season = input.Season;
        if (input.Count < Math.Max(season, 2))
            return Fallback.TooShort(input);

        var changes = Statistics.Differences(input.Values, season);
        var psiWeights = Statistics.Tabulate(input.Horizon, j => j % season == 0 ? 1 : 0);
        return new SeriesFit
        {
            Model = "Seasonal naive",
            Description = Description,
            Mean = Statistics.Tabulate(input.Horizon, h => input.Values[input.Count - season + (h % season)]),
            StdDev = Spread.Of(
                psiWeights,
                Math.Sqrt(changes.Length > 0 ? Statistics.MeanSquare(changes) : Statistics.Variance(input.Values))
            ),
            Persistence = psiWeights,
            Residuals = [.. Statistics.Repeat(double.NaN, season), .. changes],
        };
    }
}
