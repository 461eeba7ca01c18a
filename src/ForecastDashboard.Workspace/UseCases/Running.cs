using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>
/// Starts a data set's runs. Every front end comes here, so that no change of settings undoes another.
/// </summary>
internal sealed class Running(UserWorkspace workspace)
{
    /// <summary>
    /// Forecasts the current actuals with the settings last asked for, and with <paramref name="change"/> laid on them.
    /// A run that is still under way lends its settings to this one, and is then cancelled.
    /// </summary>
    /// <exception cref="InputException">The settings do not fit the data, or too many runs are waiting.</exception>
    public Task<RunInfo> StartAsync(Guid dataSetId, Func<RunOptions, RunOptions>? change = null) =>
        Retry.WhileStaleAsync<RunInfo>(async () =>
        {
            var runs = await workspace.Runs.ListAsync(dataSetId);
            var version = (await workspace.DataSets.GetAsync(dataSetId)).Latest;
            var intended = await IntendedAsync(runs, version);
            return () => workspace.Runs.SupersedeAsync(version.Id, change?.Invoke(intended) ?? intended, runs.Count);
        });

    /// <summary>Starts a run, unless the current actuals have a forecast with the settings last asked for.</summary>
    public async Task<RunInfo> BringUpToDateAsync(Guid dataSetId)
    {
        var version = (await workspace.DataSets.GetAsync(dataSetId)).Latest;
        var intended = await IntendedAsync(await workspace.Runs.ListAsync(dataSetId), version);
        var done = await workspace.Runs.LatestDoneAsync(dataSetId);
        var isCurrent = done?.VersionId == version.Id && StoredJson.Write(done.Options) == StoredJson.Write(intended);
        return isCurrent ? done! : await StartAsync(dataSetId);
    }

    /// <summary>Starts again from the default settings, as after a run whose own have failed.</summary>
    public async Task<RunInfo> StartWithDefaultsAsync(Guid dataSetId)
    {
        var version = (await workspace.DataSets.GetAsync(dataSetId)).Latest;
        var defaults = DefaultsFor((await workspace.DataSets.LoadAsync(version.Id)).Hierarchy);
        return await StartAsync(dataSetId, _ => defaults);
    }

    /// <exception cref="InputException">The run failed, or was cancelled.</exception>
    public async Task FinishAsync(RunInfo run, CancellationToken cancellation = default)
    {
        var ended = await workspace.Runs.WaitAsync(run.Id, cancellation);
        while (ended.State == RunState.Cancelled)
        {
            var newest = (await workspace.DataSets.GetAsync(run.DataSetId)).LastRun;
            if (newest is null || newest.Id == ended.Id)
                throw new InputException("The forecast was cancelled. Run it again.");
            ended = await workspace.Runs.WaitAsync(newest.Id, cancellation);
        }

        if (ended.State == RunState.Failed)
            throw new InputException($"The forecast failed. {ended.Error}");
    }

    public static RunOptions DefaultsFor(Hierarchy hierarchy) =>
        new() { Horizon = RunOptions.DefaultHorizon(hierarchy) };

    /// <summary>
    /// The settings of the newest run that has not failed or been cancelled, fitted to these actuals.
    /// </summary>
    private async Task<RunOptions> IntendedAsync(IReadOnlyList<RunInfo> newestFirst, VersionInfo version)
    {
        var history = await DataSetHistory.OfAsync(workspace, version.DataSetId);
        var frequencies = history.Entries.ToDictionary(
            entry => entry.Version.Id,
            entry => entry.Version.First.Frequency
        );
        var usable = newestFirst.Where(run => frequencies[run.VersionId] == version.First.Frequency).ToList();

        // A run that was stopped because its actuals were taken back was not refused by anyone.
        bool WasTakenBack(RunInfo run) =>
            history.Entries.Any(entry => entry.Version.Id == run.VersionId && entry.Version.TakenBackAt <= run.EndedAt);
        var last = usable.Find(run => run.State <= RunState.Done || WasTakenBack(run))
            ?? usable.Find(run => run.State == RunState.Cancelled);
        if (last?.VersionId == version.Id)
            return last.Options;

        var now = (await workspace.DataSets.LoadAsync(version.Id)).Hierarchy;
        if (last is null)
            return DefaultsFor(now);

        // The default horizon ends with a year, so it moves with the actuals. One that was typed stays.
        var then = (await workspace.DataSets.LoadAsync(last.VersionId)).Hierarchy;
        var horizon =
            last.Options.Horizon == RunOptions.DefaultHorizon(then)
                ? RunOptions.DefaultHorizon(now)
                : last.Options.Horizon;
        return history.Names.Follow(last.Options with { Horizon = horizon }, now);
    }
}
