using ForecastDashboard.Engine.Runs;
using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Jobs;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Services;

/// <summary>Starts, follows and opens runs. The fitting itself is done by whichever process takes the jobs.</summary>
internal sealed class Runs(Database database, Loader loader, JobQueue queue, ChangeFeed changes, AccessControl access)
{
    /// <summary>
    /// Runs of up to this many series also have a worker of their own, which larger runs cannot occupy.
    /// </summary>
    public const int SmallRunSeries = 500;

    /// <summary>
    /// Queues a run. If the same one is already under way, as after a double click, that one is returned.
    /// </summary>
    public Task<RunInfo> StartAsync(Guid versionId, RunOptions options) =>
        QueueAsync(versionId, options, runsSeen: null);

    /// <summary>
    /// Queues a run in place of any that are under way, for a caller who has seen so many of the data set's runs.
    /// </summary>
    /// <exception cref="StaleException">Another run has started since.</exception>
    public Task<RunInfo> SupersedeAsync(Guid versionId, RunOptions options, int runsSeen) =>
        QueueAsync(versionId, options, runsSeen);

    public Task<RunInfo> GetAsync(Guid runId) =>
        database.ReadAsync(async tables =>
        {
            var run = await RunInfo.DescribeAsync(tables, tables.Runs.Where(row => row.Id == runId)) is [var found]
                ? found
                : throw AccessException.NotFound("data set");
            await access.RequireAsync(tables, run.DataSetId, Role.Viewer);
            return run;
        });

    /// <summary>The newest first.</summary>
    public Task<IReadOnlyList<RunInfo>> ListAsync(Guid dataSetId) =>
        access.ReadAsync(dataSetId, tables =>
            RunInfo.DescribeAsync(tables, tables.Runs.Where(run => run.DataSetId == dataSetId))
        );

    /// <summary>The newest run that has a forecast to show. Those of actuals that were taken back have none.</summary>
    public Task<RunInfo?> LatestDoneAsync(Guid dataSetId) =>
        access.ReadAsync(dataSetId, async tables =>
            await RunInfo.DescribeAsync(
                tables,
                tables
                    .Runs.Where(run => run.DataSetId == dataSetId && run.State == RunState.Done)
                    .Where(run =>
                        tables.Versions.Any(version => version.Id == run.VersionId && version.TakenBackAt == null)
                    )
                    .OrderByDescending(run => run.Number)
                    .Take(1)
            )
                is [var found]
                ? found
                : null
        );

    /// <summary>Does nothing to a run that has ended.</summary>
    public async Task CancelAsync(Guid runId) =>
        await access.WriteAsync((await GetAsync(runId)).DataSetId, Role.Editor, ChangeKind.Run, tables =>
            RunStates.EndAsync(tables, runId, RunState.Cancelled, null, database.Now)
        );

    /// <summary>Returns the run once it has ended, in whichever state.</summary>
    public async Task<RunInfo> WaitAsync(Guid runId, CancellationToken cancellation = default)
    {
        using var changed = new SemaphoreSlim(0);
        using var watch = changes.Watch(
            change => change.Kind == ChangeKind.Run,
            _ => Task.FromResult(changed.Release())
        );
        while (true)
        {
            if (await GetAsync(runId) is { IsActive: false } run)
                return run;
            await changed.WaitAsync(TimeSpan.FromSeconds(2), cancellation);
        }
    }

    /// <summary>A finished run's fits. One copy is shared by every tab.</summary>
    public async Task<FittedRun> LoadAsync(Guid runId)
    {
        var run = await access.FindAsync(tables => tables.Runs.Where(row => row.Id == runId), row => row.DataSetId);
        return run.State == RunState.Done
            ? await loader.RunAsync(run)
            : throw new InputException(
                run.State switch
                {
                    RunState.Failed => run.Error!,
                    RunState.Cancelled => "This run was cancelled. Run the forecast again.",
                    _ => "This run has not finished yet.",
                }
            );
    }

    private async Task<RunInfo> QueueAsync(Guid versionId, RunOptions options, int? runsSeen)
    {
        var version = await access.FindAsync(
            tables => tables.Versions.Where(row => row.Id == versionId),
            row => row.DataSetId,
            Role.Editor
        );
        var hierarchy = (await loader.VersionAsync(versionId)).Hierarchy;
        var run = new RunRow
        {
            Id = Guid.NewGuid(),
            DataSetId = version.DataSetId,
            VersionId = versionId,
            Options = StoredJson.Write(options),
            BatchCount = await Task.Run(() => new RunPlan(hierarchy, options).BatchCount),
            IsSmall = hierarchy.Series.Count <= SmallRunSeries,
            StarterId = access.Me.Id,
            Author = access.Me.Name,
            CreatedAt = database.Now,
        };

        var id = await access.WriteAsync(run.DataSetId, Role.Editor, ChangeKind.Run, tables =>
            AddAsync(tables, run, runsSeen)
        );
        await queue.TopUpAsync(run);
        return await GetAsync(id);
    }

    private async Task<Guid> AddAsync(Tables tables, RunRow run, int? runsSeen)
    {
        var siblings = tables.Runs.Where(row => row.DataSetId == run.DataSetId);
        var newest = await siblings.OrderByDescending(row => row.Number).FirstOrDefaultAsync();
        if (
            newest is { State: <= RunState.Running }
            && newest.VersionId == run.VersionId
            && newest.Options == run.Options
        )
            return newest.Id;

        if (runsSeen is not null)
        {
            if (await siblings.CountAsync() != runsSeen)
                throw new StaleException("Someone has just started another run. Look at its settings, and try again.");
            foreach (
                var active in await siblings
                    .Where(row => row.State <= RunState.Running)
                    .Select(row => row.Id)
                    .ToListAsync()
            )
                await RunStates.EndAsync(tables, active, RunState.Cancelled, null, database.Now);
        }

        await RequireRoomInQueueAsync(tables);
        run.Number = (newest?.Number ?? 0) + 1;
        tables.Runs.Add(run);
        for (var batch = 0; batch < run.BatchCount; batch++)
            tables.Tasks.Add(new TaskRow { RunId = run.Id, Number = batch });
        return run.Id;
    }

    private async Task RequireRoomInQueueAsync(Tables tables)
    {
        const string Remedy = "Wait for a run to finish, or cancel one.";
        var limits = database.Options.Limits;
        var me = access.Me.Id;
        var active = tables.Runs.Where(run => run.State <= RunState.Running);
        var mine = await active.CountAsync(run => run.StarterId == me);
        EngineLimits.Require(mine + 1, limits.QueuedRunsPerPerson, "queued runs for one person", Remedy);
        EngineLimits.Require(await active.CountAsync() + 1, limits.QueuedRuns, "queued runs", Remedy);
    }
}
