using ForecastDashboard.Engine.Models.Auto;
using ForecastDashboard.Engine.Models.Decomposition;
using ForecastDashboard.Engine.Models.Regression;

namespace ForecastDashboard.Engine.Models.Preparation;

/// <summary>
/// The way from a series' history to its fit. Each step hands the next what it leaves of the series, and puts its own
/// part back afterwards: exclusions, schedule, transform, drivers, long seasons, outliers, model.
/// </summary>
/// <param name="options">What the analyst asked for.</param>
/// <param name="regressors">The drivers, events and calendar effects.</param>
/// <param name="model">The series' model, which sets the defaults.</param>
/// <param name="last">Fits that model to what is left.</param>
internal sealed class FitSteps(FitOptions options, Regressor[] regressors, Model model, Func<FitInput, SeriesFit> last)
{
    private bool Discounts =>
        options.Outliers is { } handling ? handling == OutlierHandling.Discount : model is AutoModel;

    /// <summary>Always gives finite numbers: one series whose arithmetic breaks down must not stop a run.</summary>
    public SeriesFit Fit(FitInput input, ReadOnlySpan<bool> excluded, IReadOnlyList<int> gaps)
    {
        try
        {
            var fit = Exclusion.Fit(input, excluded, gaps, Scheduled);
            return fit.IsFinite() ? fit : Fallback.Failed(input);
        }
        catch (Exception failure) when (failure is ArithmeticException or ArgumentException or IndexOutOfRangeException)
        {
            return Fallback.Failed(input);
        }
    }

    private SeriesFit Scheduled(FitInput input) =>
        model is AutoModel && Schedule.Find(input) is { } schedule
            ? schedule.Fit(input, Transformed, packed =>
                WithoutEffects(OutlierSearch.Fit(packed, Discounts, model.Fit))
            )
            : Transformed(input);

    private SeriesFit WithoutEffects(SeriesFit fit) =>
        regressors.Length == 0 ? fit : fit.WithNote("This model does not use drivers, events or the calendar.");

    private SeriesFit Transformed(FitInput input)
    {
        if (options.Transform is null or Transform.None || input.Count < 2)
            return WithEffects(input);
        if (!input.IsPositive)
            return WithEffects(input).WithNote("The line has values of 0 or below, so it is fitted with no transform.");
        return BoxCox.For(input, options.Transform.Value).Around(input, WithEffects);
    }

    private SeriesFit WithEffects(FitInput input)
    {
        var automatic = model is AutoModel;
        if (model.IsSimple || (automatic && input.IsIntermittent && regressors.Length == 0))
            return WithoutEffects(OutlierSearch.Fit(input, Discounts, last));

        var inner =
            model is TrendRegression && options.Drivers.Count > 0 && regressors.Length > 0 ? new Arima().Fit : last;
        SeriesFit FitRest(FitInput rest) => LongSeasons.Fit(rest, plain => OutlierSearch.Fit(plain, Discounts, inner));
        return regressors.Length == 0
            ? FitRest(input)
            : new Effects(regressors, selects: automatic, Discounts).Fit(input, FitRest);
    }
}
