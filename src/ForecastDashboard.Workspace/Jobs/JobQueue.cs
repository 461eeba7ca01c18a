using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;
using Hangfire;
using Hangfire.States;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace ForecastDashboard.Workspace.Jobs;

/// <summary>
/// Turns a run's batches into Hangfire jobs. A queue is first in, first out, so a run that queued all its batches at
/// once would hold up every later run. Each keeps only a few waiting, and a job that begins queues the next. So runs
/// take turns, and any number of workers find work.
/// </summary>
internal sealed class JobQueue(Database database, JobStore store, ILogger<JobQueue> logger)
{
    /// <summary>With a second job waiting, a worker that comes free need not wait for the next to be queued.</summary>
    public const int WaitingPerRun = 2;

    public JobStore Store => store;

    /// <summary>
    /// Queues a run's next batches. A failure is only logged, since the run is saved and a job host will queue them.
    /// </summary>
    public async Task TopUpAsync(RunRow run)
    {
        if (!store.IsOpen)
            return;
        try
        {
            await database.WriteUnflushedAsync(tables => TopUpAsync(tables, run)).ConfigureAwait(false);
        }
        catch (Exception failure)
        {
            Logs.Interrupted(logger, "Queueing", failure);
        }
    }

    /// <summary>
    /// Queues the runs that have batches to fit and no job waiting: those of a backup, of an earlier release, or of a
    /// process that stopped before it had queued them.
    /// </summary>
    public async Task QueueStalledAsync()
    {
        var stalled = await database.ReadAsync(tables =>
            tables
                .Runs.Where(run =>
                    run.State <= RunState.Running
                    && tables.Tasks.Any(task => task.RunId == run.Id && task.Job == null)
                    && !tables.Tasks.Any(task => task.RunId == run.Id && task.Job != null && task.Attempts == 0)
                )
                .OrderBy(run => run.CreatedAt)
                .ToListAsync()
        );
        foreach (var run in stalled)
            await database.WriteUnflushedAsync(tables => TopUpAsync(tables, run));
    }

    /// <summary>
    /// Leaves each batch whose job is lost with none, so that it is the next of its run to be queued.
    /// </summary>
    public async Task ForgetLostAsync()
    {
        var lost = await database.ReadAsync(async tables =>
        {
            var jobs = await tables.Tasks.Where(task => task.Job != null).Select(task => task.Job!).ToListAsync();
            return store.Lost(jobs);
        });

        // One row a transaction, so that none waits for a row while it holds another.
        foreach (var job in lost)
        {
            await database.WriteUnflushedAsync(tables =>
                tables
                    .Tasks.Where(task => task.Job == job)
                    .ExecuteUpdateAsync(set => set.SetProperty(task => task.Job, (string?)null))
            );
        }
    }

    /// <summary>
    /// A job begins by locking its run, so it waits for this transaction. If that fails, no task names the job, and it
    /// does nothing.
    /// </summary>
    private async Task<int> TopUpAsync(Tables tables, RunRow run)
    {
        var row = tables.Runs.Where(one => one.Id == run.Id);
        await row.ExecuteUpdateAsync(set => set.SetProperty(one => one.State, one => one.State));

        var unbegun = tables.Tasks.Where(task => task.RunId == run.Id && (task.Job == null || task.Attempts == 0));
        var waitingFirst = unbegun.OrderBy(task => task.Job == null).ThenBy(task => task.Number);
        var next = await waitingFirst.Take(WaitingPerRun).ToListAsync();
        foreach (var task in next)
            task.Job ??= Enqueue(run, task.Number);
        return next.Count;
    }

    private string Enqueue(RunRow run, int batch)
    {
        var runId = run.Id;
        var queue = JobTables.QueueOf(run);

        // Hangfire supplies the last two arguments.
        return store.Client.Create<FitJob>(
            queue,
            job => job.Fit(runId, batch, null!, CancellationToken.None),
            new EnqueuedState(queue)
        );
    }
}
