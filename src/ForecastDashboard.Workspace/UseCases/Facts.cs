using ForecastDashboard.Files.Writing;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>A data set's facts, and the forecast that is among them, if any is.</summary>
internal sealed record FactFeed(OutputTable Table, ShownForecast? Shown);

/// <summary>Lays a data set's actuals, forecast and other versions side by side, leaves only, for a pivot.</summary>
internal sealed class Facts(UserWorkspace workspace)
{
    private const string ActualVersion = "actual";
    private const string ForecastVersion = "forecast";

    private static readonly string[] OwnVersions = [ActualVersion, ForecastVersion];

    /// <summary>The actuals are always the latest, even while their forecast is still being made.</summary>
    /// <param name="dataSetId">The data set.</param>
    /// <param name="scenario">The forecast's scenario; null for the main plan.</param>
    /// <param name="only">The versions that are wanted; none for all.</param>
    /// <exception cref="InputException">There is no such scenario or version.</exception>
    public async Task<FactFeed> OpenAsync(Guid dataSetId, string? scenario = null, params IReadOnlyList<string> only)
    {
        var shown = await ForecastAsync(dataSetId, scenario);
        var info = shown?.Info ?? await workspace.DataSets.GetAsync(dataSetId);
        var actuals = (await workspace.DataSets.LoadAsync(info.Latest.Id)).Hierarchy;
        if (shown is not null && !FitsBeside(shown.Fitted.Hierarchy, actuals))
            shown = null;

        var versions = new Versions(workspace);
        var listed = await versions.ListAsync(dataSetId);
        var labels = FactTable.Distinguish(listed.Select(version => version.Name), OwnVersions, "version");
        RequireKnown(only, [.. OwnVersions, .. labels]);
        bool IsWanted(string name) => only.Count == 0 || only.Contains(name);

        List<FactSet> sets = [];
        if (IsWanted(ActualVersion))
            sets.Add(new(ActualVersion, actuals, ValuesOf(actuals)));
        if (shown is null)
            return new FactFeed(FactTable.Of(actuals.Columns, sets), null);

        var forecast = shown.Scenario.Forecast;
        if (IsWanted(ForecastVersion))
            sets.Add(new(ForecastVersion, forecast.Hierarchy, ValuesOf(forecast, actuals.Last)));
        foreach (var (version, label) in listed.Zip(labels).Where(pair => IsWanted(pair.Second)))
        {
            var figures = await versions.ReadAsync(version, shown);
            sets.Add(new(label, forecast.Hierarchy, figures.Facts()));
        }

        return new FactFeed(FactTable.Of(actuals.Columns, sets), shown);
    }

    /// <summary>
    /// A forecast from before a change of reading may have other columns, or periods of another length.
    /// </summary>
    private static bool FitsBeside(Hierarchy forecast, Hierarchy actuals) =>
        forecast.Columns.SequenceEqual(actuals.Columns)
        && forecast.Frequency == actuals.Frequency
        && forecast.Calendar == actuals.Calendar;

    private static void RequireKnown(IEnumerable<string> wanted, IReadOnlyList<string> names)
    {
        if (wanted.Except(names).FirstOrDefault() is not { } unknown)
            return;
        var known = string.Join(", ", names.Select(name => $"\"{name}\""));
        throw new InputException($"There is no version \"{unknown}\". There are: {known}.");
    }

    private static IEnumerable<(Series, Period, double)> ValuesOf(Hierarchy actuals) =>
        from leaf in actuals.Leaves
        from t in Enumerable.Range(0, actuals.Periods)
        select (leaf, actuals.First + t, actuals.ActualsOf(leaf)[t]);

    /// <summary>A period that has an actual has no forecast, so that the two add up to the outlook.</summary>
    private static IEnumerable<(Series, Period, double)> ValuesOf(Forecast forecast, Period lastActual) =>
        from leaf in forecast.Hierarchy.Leaves
        from h in Enumerable.Range(0, forecast.Horizon)
        where forecast.First + h > lastActual
        select (leaf, forecast.First + h, forecast.Mean[leaf.Index, h]);

    private async Task<ShownForecast?> ForecastAsync(Guid dataSetId, string? scenario) =>
        await workspace.Runs.LatestDoneAsync(dataSetId) is null
            ? null
            : await new Forecasts(workspace).RequireAsync(dataSetId, scenario);
}
