namespace ForecastDashboard.Engine;

/// <summary>
/// Fits the series of one hierarchy at one origin. A fit depends only on the hierarchy, the options and the same series'
/// earlier fit, so any thread or process may take any series.
/// </summary>
internal sealed class HierarchyFitter(Hierarchy hierarchy, FitOptions options, int horizon)
{
    private readonly Dictionary<int, Model> _pins = Pins.Resolve(hierarchy, options.Pins);
    private readonly bool[] _excluded = Exclusion.Mask(options.Excluded, hierarchy.First, hierarchy.Periods);

    /// <summary>The model that a series takes: its pin, or the run's.</summary>
    public Model ModelOf(int series) => _pins.GetValueOrDefault(series, options.Model);

    public bool IsPinned(int series) => _pins.ContainsKey(series);

    /// <summary>A fit that has a trend and a season among its components.</summary>
    public SeriesFit Decompose(int series) => Fit(series, new Ets());

    /// <summary>Always gives finite numbers. <paramref name="earlier"/> is the series' fit at an earlier origin, if there is one.</summary>
    public SeriesFit Fit(int series, SeriesFit? earlier = null) => Fit(series, ModelOf(series), earlier);

    public SeriesFit Fit(int series, Model model, SeriesFit? earlier = null)
    {
        if (hierarchy.Histories.States[series] == SeriesState.Closed)
            return Fallback.Flat("Closed", 0, horizon, "The line has stopped, so it is treated as closed and forecast as 0.");

        var history = hierarchy.Histories.Of(series);
        if (hierarchy.Histories.States[series] == SeriesState.Constant)
            return Fallback.Flat("Constant", history.Values[^1], horizon, "The line has never changed, so it is held at that value.");

        var input = new FitInput(history.Values, history.First, horizon) { WarmStart = earlier?.WarmStart };
        var fit = Exclusion.Fit(input, _excluded.AsSpan(^input.Count), history.Gaps, kept => FitTransformed(model, kept));
        return fit.IsFinite() ? fit : Fallback.Failed(input);
    }

    private SeriesFit FitTransformed(Model model, FitInput input)
    {
        if (options.Transform is null or Transform.None || input.Count < 2) return model.Fit(input);
        if (!input.IsPositive) return model.Fit(input).WithNote("The line has values of 0 or below, so it is fitted with no transform.");

        var transform = BoxCox.For(input, options.Transform.Value);
        var transformed = transform.Apply(input.Values);
        return transform.Invert(model.Fit(input with { Values = transformed }), transformed);
    }
}
