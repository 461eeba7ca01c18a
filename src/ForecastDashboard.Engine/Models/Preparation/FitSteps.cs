using ForecastDashboard.Engine.Models.Auto;
using ForecastDashboard.Engine.Models.Bayesian;
using ForecastDashboard.Engine.Models.Decomposition;
using ForecastDashboard.Engine.Models.Options;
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

    private SeriesFit Scheduled(FitInput input)
    {
        if (model is not AutoModel)
            return Transformed(input);
        if (Schedule.Find(input) is { } schedule)
            return schedule.Fit(input, Transformed, Packed);

        // A driver may be what explains the steps.
        var steps = input.Edition == Edition.First || regressors.Length > 0 ? null : AnnualSteps.Find(input);
        return steps is null ? Transformed(input) : steps.Fit(input, Packed);
    }

    /// <summary>
    /// Fits what a schedule or steps leave of a line. That is not the line, so it lends nothing to its parts.
    /// </summary>
    private SeriesFit Packed(FitInput input) => WithoutEffects(OutlierSearch.Fit(input, Discounts, model.Fit));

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
        SeriesFit FitPlain(FitInput plain) => OutlierSearch.Fit(plain, Discounts, inner);

        // One year of weeks is too little for Fourier terms, but the automatic model can take a season from it.
        SeriesFit FitRest(FitInput rest) =>
            automatic && FewCycles.HasOnlyOne(rest) && !LongSeasons.HasYear(rest) && rest.Frequency == Frequency.Week
                ? FitPlain(rest)
                : LongSeasons.Fit(rest, FitPlain);
        return regressors.Length == 0
            ? FitRest(input)
            : new Effects(regressors, selects: automatic, Discounts).Fit(input, FitRest);
    }
}
