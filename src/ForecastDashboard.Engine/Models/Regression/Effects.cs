using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Models.Autoregression;
using ForecastDashboard.Engine.Models.Decomposition;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Preparation;

namespace ForecastDashboard.Engine.Models.Regression;

/// <summary>
/// Estimates what drivers, events and the calendar add to a series, by regression with ARIMA errors. A model is fitted
/// to the rest, and the effects are added to its forecast.
/// </summary>
/// <param name="regressors">The columns, which end where the horizon does.</param>
/// <param name="selects">Whether to leave out a column whose effect on the series is not clear.</param>
/// <param name="discounts">Whether outliers are kept from the estimate.</param>
internal sealed class Effects(Regressor[] regressors, bool selects, bool discounts)
{
    private const int MinPeriods = 8;

    /// <summary>The size of t at which a column pays for itself under AIC.</summary>
    private const double ClearEffect = 1.414;

    public SeriesFit Fit(FitInput input, Func<FitInput, SeriesFit> model)
    {
        var length = input.Count + input.Horizon;
        int Late(Regressor regressor) => regressor.Values[^length..].TakeWhile(double.IsNaN).Count();
        List<Regressor> kept = [.. regressors.Where(regressor => input.Count - Late(regressor) >= MinPeriods)];
        List<string> notes =
        [
            .. regressors
                .Except(kept)
                .Select(regressor =>
                    $"There is too little history to estimate the effect of \"{regressor.Name}\", so it is left out."
                ),
        ];
        var late = kept.Select(Late).DefaultIfEmpty().Max();
        if (late > 0)
        {
            notes.Add($"A driver starts only in {input.First + late}, so the model learns from then on.");
            input = input.From(late);
        }

        var found = Estimate(input, kept, notes);
        var sum = Sum(found, input);
        var fit = model(
            found.Count == 0 ? input : input with { Values = Statistics.Add(input.Values, sum, -1), IsAdjusted = true }
        );
        fit = notes
            .Concat(found.Select(effect => effect.Regressor.Note).OfType<string>())
            .Aggregate(fit, FitExtensions.WithNote);
        return found.Count == 0
            ? fit
            : fit with
            {
                Model = $"Regression with {fit.Model} errors",
                Description =
                    $"Allows for {string.Join(", ", found.Select(effect => effect.Regressor.Name))}. "
                    + $"For the rest: {fit.Description}",
                Mean = Statistics.Add(fit.Mean, sum.AsSpan(input.Count)),
                Coefficients =
                [
                    .. fit.Coefficients,
                    .. found.Select(effect => new Coefficient(effect.Regressor.Name, effect.Slope)),
                ],
                Components =
                [
                    .. fit.Components,
                    .. found.Select(effect => new FitComponent(
                        effect.Regressor.Name,
                        Sum([effect], input),
                        IsDriver: true
                    )),
                ],
            };
    }

    private static double[] Sum(List<Effect> effects, FitInput input) =>
        effects.Aggregate(new double[input.Count + input.Horizon], (sum, effect) =>
            Statistics.Add(sum, Column(effect.Regressor, input), effect.Slope)
        );

    /// <summary>
    /// Where the series was filled in, so is the column, or the one would seem not to follow the other.
    /// </summary>
    private static double[] Column(Regressor regressor, FitInput input)
    {
        var column = regressor.Values[^(input.Count + input.Horizon)..];
        if (input.Filled is null)
            return column;
        for (var t = 0; t < input.Count; t++)
            column[t] = input.Filled[t] ? double.NaN : column[t];
        GapFiller.Fill(column.AsSpan(0, input.Count), input.Season);
        return column;
    }

    private static List<Effect> Regress(FitInput input, List<Regressor> columns)
    {
        if (columns.Count == 0)
            return [];
        var search = new ArimaSearch(input, columns.ConvertAll(regressor => Column(regressor, input)));
        if (search.Used.Length == 0 || search.Run() is not { } estimate)
            return [];
        var slopes = search.Slopes(estimate);
        var strengths = search.TStatistics(estimate);
        return [.. search.Used.Select((column, k) => new Effect(columns[column], slopes[k], Math.Abs(strengths[k])))];
    }

    private List<Effect> Estimate(FitInput input, List<Regressor> columns, List<string> notes)
    {
        var found = Regress(input, columns);
        notes.AddRange(
            columns
                .Except(found.Select(effect => effect.Regressor))
                .Select(regressor =>
                    $"The history cannot tell the effect of \"{regressor.Name}\" from the trend, the season and the "
                    + "other drivers, so it is left out."
                )
        );
        if (found.Count == 0)
            return found;

        // The first estimate only serves to find what else would distort the second.
        var rest = input with { Values = Statistics.Add(input.Values, Sum(found, input), -1), IsAdjusted = true };
        var plain = LongSeasons.Remove(rest);
        var distortion = Statistics.Add(rest.Values, discounts ? OutlierSearch.Run(plain).Cleaned : plain.Values, -1);
        if (distortion.AsSpan().ContainsAnyExcept(0))
        {
            input = input with { Values = Statistics.Add(input.Values, distortion, -1) };
            found = Regress(input, found.ConvertAll(effect => effect.Regressor));
        }

        while (selects && found.MinBy(effect => effect.Strength) is { Strength: < ClearEffect } weakest)
        {
            notes.Add($"\"{weakest.Regressor.Name}\" shows no clear effect on the line, so it is left out.");
            found = Regress(input, [.. found.Where(effect => effect != weakest).Select(effect => effect.Regressor)]);
        }

        return found;
    }

    private sealed record Effect(Regressor Regressor, double Slope, double Strength);
}
