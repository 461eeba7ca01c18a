namespace ForecastDashboard.Engine;

/// <summary>
/// Fits the series of one hierarchy at one origin. A fit depends only on the hierarchy, the options and the same series'
/// earlier fit, so any thread or process may take any series. Each step hands the next what it leaves of the series:
/// exclusions, transform, drivers, long seasons, outliers, model.
/// </summary>
internal sealed class HierarchyFitter(Hierarchy hierarchy, FitOptions options, int horizon)
{
    /// <summary>From further back than this, an earlier fit is no better a start than a fresh one.</summary>
    private const int WarmPeriods = 3;

    private readonly Dictionary<int, Model> _pins = Pins.Resolve(hierarchy, options.Pins);
    private readonly bool[] _excluded = Exclusion.Mask(options.Excluded, hierarchy.First, hierarchy.Periods);
    private readonly Regressor[] _regressors = Regressors.From(options, hierarchy.First, hierarchy.Periods, horizon);

    /// <summary>The model that a series takes: its pin, or the run's.</summary>
    public Model ModelOf(int series) => _pins.GetValueOrDefault(series, options.Model);

    public bool IsPinned(int series) => _pins.ContainsKey(series);

    /// <summary>A fit that has a trend and a season among its components.</summary>
    public SeriesFit Decompose(int series) => Fit(series, new StlModel());

    /// <summary>Always gives finite numbers. <paramref name="earlier"/> is the series' fit at an earlier origin, if there is one.</summary>
    public SeriesFit Fit(int series, SeriesFit? earlier = null) => Fit(series, ModelOf(series), earlier);

    public SeriesFit Fit(int series, Model model, SeriesFit? earlier = null)
    {
        if (hierarchy.Histories.States[series] == SeriesState.Closed)
            return Fallback.Flat("Closed", 0, horizon, "The line has stopped, so it is treated as closed and forecast as 0.");

        var history = hierarchy.Histories.Of(series);
        if (hierarchy.Histories.States[series] == SeriesState.Constant)
            return Fallback.Flat("Constant", history.Values[^1], horizon, "The line has never changed, so it is held at that value.");

        var input = new FitInput(history.Values, history.First, horizon)
        {
            WarmStart = earlier?.WarmStart is Warm warm && hierarchy.Last - warm.Last is > 0 and <= WarmPeriods ? warm.Start : null,
            MayTransform = options.Transform is null,
        };
        var fit = Exclusion.Fit(input, _excluded.AsSpan(^input.Count), history.Gaps, kept => FitTransformed(model, kept));
        return fit.IsFinite() ? fit with { WarmStart = new Warm(hierarchy.Last, fit.WarmStart) } : Fallback.Failed(input);
    }

    private SeriesFit FitTransformed(Model model, FitInput input)
    {
        if (options.Transform is null or Transform.None || input.Count < 2) return FitWithEffects(model, input);
        if (!input.IsPositive) return FitWithEffects(model, input).WithNote("The line has values of 0 or below, so it is fitted with no transform.");
        return BoxCox.For(input, options.Transform.Value).Around(input, transformed => FitWithEffects(model, transformed));
    }

    private SeriesFit FitWithEffects(Model model, FitInput input)
    {
        var automatic = model is AutoModel;
        var discounts = options.Outliers is { } handling ? handling == OutlierHandling.Discount : automatic;
        if (model.IsSimple || (automatic && input.IsIntermittent && _regressors.Length == 0))
        {
            var fit = OutlierSearch.Fit(input, discounts, model.Fit);
            return _regressors.Length == 0 ? fit : fit.WithNote("This model does not use drivers, events or the calendar.");
        }

        var inner = model is TrendRegression && options.Drivers.Count > 0 ? new Arima() : model;
        SeriesFit FitRest(FitInput rest) => LongSeasons.Fit(rest, plain => OutlierSearch.Fit(plain, discounts, inner.Fit));
        return _regressors.Length == 0 ? FitRest(input) : new Effects(_regressors, selects: automatic, discounts).Fit(input, FitRest);
    }

    private sealed record Warm(Period Last, object? Start);
}
