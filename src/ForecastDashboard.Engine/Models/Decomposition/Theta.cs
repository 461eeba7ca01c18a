using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Decomposition;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Smoothing;

namespace ForecastDashboard.Engine;

/// <summary>
/// The Theta method: simple exponential smoothing, with half the slope of the line through the whole history as its
/// drift.
/// </summary>
public sealed class Theta : Model
{
    /// <inheritdoc />
    public override string Name => "theta";

    /// <inheritdoc />
    public override string Title => "Recent level with half the long trend (Theta)";

    /// <inheritdoc />
    public override string Description =>
        "Starts from a smoothed recent level, and adds half the growth that the whole history shows.";

    internal override SeriesFit Fit(FitInput input)
    {
        if (input.Count < 3)
            return Fallback.TooShort(input);
        var fit = SeasonalPattern.Classical(input).Around(input, FitAdjusted);
        return input.Season > 1 && input.Count < 2 * input.Season ? fit.WithNote(Fallback.NoSeason) : fit;
    }

    internal SeriesFit FitAdjusted(FitInput input)
    {
        var smoothing = EtsSearch.One(input, EtsTrend.None);
        var fit = EtsForecast.Of(smoothing, input);
        var alpha = smoothing.Point[EtsForm.Alpha];
        var drift = Statistics.Line(input.Values).Slope / 2;

        // A smoothed level lags a drifting series by this many periods.
        double Lag(int seen) => (1 - Math.Pow(1 - alpha, seen)) / alpha;
        var lag = Lag(input.Count);
        return fit with
        {
            Model = "Theta",
            Description = Description,
            Mean = Statistics.Tabulate(input.Horizon, h => fit.Mean[h] + (drift * (h + lag))),
            Residuals = Statistics.Tabulate(input.Count, t => fit.Residuals[t] - (drift * Lag(t))),
        };
    }
}
