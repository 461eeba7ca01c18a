using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Smoothing;

namespace ForecastDashboard.Engine;

/// <summary>
/// Exponential smoothing. The error, trend and season are chosen by AICc, each form at its maximum likelihood.
/// </summary>
public sealed class Ets : Model
{
    /// <inheritdoc />
    public override string Name => "ets";

    /// <inheritdoc />
    public override string Title => "Smoothed trend and season (ETS)";

    /// <inheritdoc />
    public override string Description =>
        "Tracks the level, trend and seasonal pattern, giving recent periods the most weight.";

    /// <summary>
    /// The lowest AICc. A trend that never levels off errs most when it is wrong, so it must win by a whole point.
    /// </summary>
    internal static EtsEstimate Choose(EtsEstimate[] estimates) =>
        estimates.MinBy(estimate => estimate.Aicc + (estimate.Form.Trend == EtsTrend.Linear ? 1 : 0))!;

    internal override SeriesFit Fit(FitInput input)
    {
        if (input.Count < EtsSearch.MinPeriods)
            return Fallback.TooShort(input);
        var estimates = EtsSearch.Run(input);
        if (estimates.Length == 0)
            return Fallback.Failed(input);
        var fit = EtsForecast.Of(Choose(estimates), input) with { WarmStart = estimates };
        return input.Season > 1 && !EtsSearch.CanSeeSeason(input) ? fit.WithNote(Fallback.NoSeason) : fit;
    }
}
