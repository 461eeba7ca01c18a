using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Decomposition;

/// <summary>A seasonal pattern that is taken out before a model with no season is fitted, and put back after.</summary>
/// <param name="Values">
/// A factor or an amount for each period of the history and the horizon; null for no pattern.
/// </param>
/// <param name="Multiplies">Whether they are factors.</param>
internal sealed record SeasonalPattern(double[]? Values, bool Multiplies)
{
    public static SeasonalPattern None { get; } = new(null, false);

    /// <summary>The classical indices, where the autocorrelation at the seasonal lag is significant at 10%.</summary>
    public static SeasonalPattern Classical(FitInput input)
    {
        var season = input.Season;
        if (season == 1 || input.Count < 2 * season)
            return None;

        var correlations = Statistics.Autocorrelations(input.Values, season);
        var variance = ((2 * SmallCholesky.Dot(correlations.AsSpan(0, season), correlations)) - 1) / input.Count;
        if (!(Math.Abs(correlations[season]) > 1.645 * Math.Sqrt(variance)))
            return None;

        var multiplies = input.IsPositive;
        var indices = Seasonality.Indices(input.Values, season, multiplies);
        return new(Statistics.Tabulate(input.Count + input.Horizon, t => indices[t % season]), multiplies);
    }

    public FitInput Remove(FitInput input) =>
        input with
        {
            Values = Values is null ? input.Values : Seasonality.Adjust(input.Values, Values, Multiplies),
            Season = 1,
        };

    public SeriesFit Around(FitInput input, Func<FitInput, SeriesFit> model) => Restore(model(Remove(input)));

    public SeriesFit Restore(SeriesFit fit)
    {
        if (Values is null)
            return fit;
        var ahead = Values[^fit.Mean.Length..];
        return !Multiplies
            ? fit with
            {
                Mean = Statistics.Add(fit.Mean, ahead),
            }
            : fit with
            {
                Mean = Statistics.Times(fit.Mean, ahead),
                StdDev = Statistics.Times(fit.StdDev, ahead),
                Residuals = Statistics.Times(fit.Residuals, Values),
            };
    }
}
