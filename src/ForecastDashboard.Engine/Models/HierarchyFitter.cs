namespace ForecastDashboard.Engine;

/// <summary>
/// Fits the series of one hierarchy at one origin. A fit depends only on the hierarchy, the options and the same series'
/// earlier fit, so any thread or process may take any series.
/// </summary>
internal sealed class HierarchyFitter(Hierarchy hierarchy, FitOptions options, int horizon)
{
    /// <summary>Always gives finite numbers. <paramref name="earlier"/> is the series' fit at an earlier origin, if there is one.</summary>
    public SeriesFit Fit(int series, SeriesFit? earlier = null)
    {
        var history = hierarchy.Histories.Of(series);
        return hierarchy.Histories.States[series] switch
        {
            SeriesState.Closed => Flat("Closed", 0, "The line has stopped, so it is treated as closed and forecast as 0."),
            SeriesState.Constant => Flat("Constant", history.Values[^1], "The line has never changed, so it is held at that value."),
            _ => options.Model.Fit(history, horizon),
        };
    }

    private SeriesFit Flat(string model, double value, string note) => new()
    {
        Model = model,
        Description = note,
        Mean = [.. Enumerable.Repeat(value, horizon)],
        StdDev = new double[horizon],
        Persistence = [1, .. new double[horizon - 1]],
        Residuals = [],
        Notes = [note],
    };
}
