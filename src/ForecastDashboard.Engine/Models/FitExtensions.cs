using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models;

/// <summary>Small changes to a fit that several models and preparation steps make.</summary>
internal static class FitExtensions
{
    public static SeriesFit WithNote(this SeriesFit fit, string note) =>
        fit.Notes.Contains(note) ? fit : fit with { Notes = [.. fit.Notes, note] };

    /// <summary>The fit of the same series in other units.</summary>
    public static SeriesFit Scaled(this SeriesFit fit, double factor) =>
        factor == 1
            ? fit
            : fit with
            {
                Mean = Statistics.Times(fit.Mean, factor),
                StdDev = Statistics.Times(fit.StdDev, factor),
                Residuals = Statistics.Times(fit.Residuals, factor),
                Outliers = [.. fit.Outliers.Select(outlier => outlier with { Size = outlier.Size * factor })],
                Components =
                [
                    .. fit.Components.Select(part => part with { Values = Statistics.Times(part.Values, factor) }),
                ],
            };

    /// <summary>
    /// For a model whose errors are taken to be of one size throughout: moves its variance most of the way to that of
    /// its recent errors, whose weight halves every year, or every 8 periods if that is longer.
    /// </summary>
    public static SeriesFit AtRecentSpread(this SeriesFit fit, Frequency frequency)
    {
        double keep = Math.Pow(0.5, 1.0 / Math.Max(8, frequency.PerYear()));
        var squares = 0.0;
        var weight = 0.0;
        double whole = Statistics.MeanSquare(fit.Residuals);
        foreach (var error in fit.Residuals)
        {
            if (!double.IsNaN(error))
            {
                squares = (keep * squares) + (error * error);
                weight = (keep * weight) + 1;
            }
        }

        return whole > 0
            ? fit with
            {
                StdDev = Statistics.Times(fit.StdDev, Math.Sqrt(0.25 + (0.75 * squares / weight / whole))),
            }
            : fit;
    }

    public static bool IsFinite(this SeriesFit fit) =>
        Statistics.AllBelow(fit.Mean, 1e140)
        && Statistics.AllBelow(fit.StdDev, 1e140)
        && Statistics.AllBelow(fit.Persistence, 1e100)
        && !Array.Exists(fit.Residuals, residual => Math.Abs(residual) > 1e140);
}
