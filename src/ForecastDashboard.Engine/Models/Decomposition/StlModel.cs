using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Smoothing;

namespace ForecastDashboard.Engine.Models.Decomposition;

/// <summary>STL takes the season out, ETS forecasts the rest, and the last cycle of the season is put back.</summary>
internal sealed class StlModel : Model
{
    public override string Name => "stl";

    public override string Title => "Season taken out and put back (STL)";

    public override string Description =>
        "Separates a seasonal pattern that may change slowly, forecasts the rest by smoothing, and puts the pattern "
        + "back.";

    internal override SeriesFit Fit(FitInput input)
    {
        if (input.Count < EtsSearch.MinPeriods)
            return Fallback.TooShort(input);

        var n = input.Count;
        var season = input.Season;
        var seasonal = season > 1 && n > 2 * season;
        var parts = seasonal
            ? StlDecomposition.Of(input.Values, season)
            : new StlDecomposition(StlDecomposition.Smooth(input.Values, Math.Max(7, n / 8) | 1), new double[n]);
        var rest = new Ets().Fit(input with { Values = Statistics.Add(input.Values, parts.Season, -1), Season = 1 });
        FitComponent trend = new(FitComponent.Trend, [.. parts.Trend, .. rest.Mean]);
        if (!seasonal)
            return (season > 1 ? rest.WithNote(Fallback.NoSeason) : rest) with { Components = [trend] };

        // The season was fitted to the same values, so the errors that are left understate those to come.
        var cycles = Math.Min((double)n / season, 8);
        var ahead = Statistics.Tabulate(input.Horizon, h => parts.Season[n - season + (h % season)]);
        return rest with
        {
            Model = $"STL + {rest.Model}",
            Description = Description,
            Mean = Statistics.Add(rest.Mean, ahead),
            StdDev = Statistics.Times(rest.StdDev, Math.Sqrt((cycles + 1) / (cycles - 1))),
            Components = [trend, new(FitComponent.Season, [.. parts.Season, .. ahead])],
        };
    }
}
