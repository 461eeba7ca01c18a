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
    /// <summary>Runs of up to this many series also have a worker of their own, which larger runs cannot occupy.</summary>
    public const int SmallRunSeries = 500;

    /// <summary>Queues a run. If the same one is already under way, as after a double click, that one is returned.</summary>
    public async Task<RunInfo> StartAsync(Guid versionId, RunOptions options)
    {
        var version = await access.FindAsync(
            tables => tables.Versions.Where(row => row.Id == versionId),
            row => row.DataSetId,
            Role.Editor
        );
        var hierarchy = (await loader.VersionAsync(versionId)).Hierarchy;
        var batches = await Task.Run(() => new RunPlan(hierarchy, options).BatchCount);
        var (json, me) = (StoredJson.Write(options), access.Me);

        var id = await access.WriteAsync(version.DataSetId, Role.Editor, ChangeKind.Run, async tables =>
        {
            var active = tables.Runs.Where(run => run.State <= RunState.Running);
            var newest = await tables
                .Runs.Where(run => run.DataSetId == version.DataSetId)
                .OrderByDescending(run => run.Number)
                .FirstOrDefaultAsync();
            if (newest is { State: <= RunState.Running } && newest.VersionId == versionId && newest.Options == json)
                return newest.Id;

            const string Remedy = "Wait for a run to finish, or cancel one.";
            EngineLimits.Require(
                await active.CountAsync(run => run.StarterId == me.Id) + 1,
                database.Options.Limits.QueuedRunsPerPerson,
                "queued runs for one person",
                Remedy
            );
            EngineLimits.Require(
                await active.CountAsync() + 1,
                database.Options.Limits.QueuedRuns,
                "queued runs",
                Remedy
            );

            var run = new RunRow
            {
                Id = Guid.NewGuid(),
                DataSetId = version.DataSetId,
                VersionId = versionId,
                Number = (newest?.Number ?? 0) + 1,
                Options = json,
                BatchCount = batches,
                IsSmall = hierarchy.Series.Count <= SmallRunSeries,
                StarterId = me.Id,
                Author = me.Name,
                CreatedAt = database.Now,
                ServedAt = DateTimeOffset.UnixEpoch,
            };
            tables.Runs.Add(run);
            tables.Tasks.AddRange(
                Enumerable
                    .Range(0, batches)
                    .Select(number => new TaskRow
                    {
                        RunId = run.Id,
                        Number = number,
                        LeasedUntil = DateTimeOffset.UnixEpoch,
                    })
            );
            return run.Id;
        });

        await queue.WakeAsync();
        return await GetAsync(id);
    }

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

    /// <summary>The newest run that has a forecast to show.</summary>
    public Task<RunInfo?> LatestDoneAsync(Guid dataSetId) =>
        access.ReadAsync(dataSetId, async tables =>
            await RunInfo.DescribeAsync(
                tables,
                tables
                    .Runs.Where(run => run.DataSetId == dataSetId && run.State == RunState.Done)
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
}
