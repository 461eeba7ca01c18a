using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Jobs;

/// <summary>A batch that a Hangfire job has begun to fit.</summary>
internal sealed record Attempt(RunRow Run, int Batch, string Job);

/// <summary>
/// What a job writes about its batch. Hangfire runs a job at least once, and so at times twice. A batch is stored once
/// because its task is deleted in the transaction that stores its fits. The run's row is locked before its tasks.
/// </summary>
internal sealed class BatchTasks(Database database)
{
    /// <summary>
    /// A batch that has taken this many workers down with it is not offered to more. Hangfire counts only the attempts
    /// that throw, and would offer it for ever.
    /// </summary>
    public const int MaxAttempts = 10;

    private const int ProgressMilliseconds = 250;

    private const string KeepsKilling =
        "The run was given up, because the program stopped every time it reached the same series. "
        + "It may be running out of memory: try fewer series or backtest origins.";

    private readonly HashSet<Guid> _announced = [];
    private long _announcedInterval;

    /// <summary>Null if the run has ended, the batch is stored, or another job has been queued for it.</summary>
    public Task<Attempt?> BeginAsync(Guid runId, int batch, string job) =>
        database.WriteUnflushedAsync(async tables =>
        {
            if (!await LockAsRunningAsync(tables, runId))
                return null;
            var run = await tables.Runs.AsNoTracking().SingleAsync(row => row.Id == runId);
            if (await RunStates.CancelIfDisallowedAsync(tables, run, database.Now))
                return null;

            var attempt = new Attempt(run, batch, job);
            var task = await TaskOf(tables, attempt).SingleOrDefaultAsync(row => row.Job == job);
            if (task is null)
                return null;
            if (task.Attempts >= MaxAttempts)
            {
                await RunStates.EndAsync(tables, runId, RunState.Failed, KeepsKilling, database.Now);
                return null;
            }

            task.Attempts++;
            AnnounceProgress(tables, run);
            return attempt;
        });

    /// <summary>False once the batch is no longer wanted of this job, as after Cancel.</summary>
    public Task<bool> ReportAsync(Attempt attempt, double progress) =>
        database.WriteUnflushedAsync(async tables =>
        {
            AnnounceProgress(tables, attempt.Run);
            var own = TaskOf(tables, attempt).Where(task => task.Job == attempt.Job);
            return await own.ExecuteUpdateAsync(set => set.SetProperty(task => task.Progress, progress)) == 1;
        });

    /// <summary>Stores the fits unless the batch has some, and with the last of them finishes the run.</summary>
    public Task<bool> StoreAsync(Attempt attempt, byte[] fits) =>
        database.WriteAsync(async tables =>
        {
            var runId = attempt.Run.Id;
            if (!await LockAsRunningAsync(tables, runId) || await TaskOf(tables, attempt).ExecuteDeleteAsync() == 0)
                return false;

            tables.Batches.Add(
                new BatchRow
                {
                    RunId = runId,
                    Number = attempt.Batch,
                    Fits = fits,
                }
            );
            if (await tables.Tasks.AnyAsync(task => task.RunId == runId))
                AnnounceProgress(tables, attempt.Run);
            else
                await RunStates.EndAsync(tables, runId, RunState.Done, null, database.Now);
            return true;
        });

    /// <summary>Takes back an attempt that its worker outlived, so that it does not count against the batch.</summary>
    public Task WithdrawAsync(Attempt attempt) =>
        database.WriteUnflushedAsync(tables =>
            TaskOf(tables, attempt)
                .ExecuteUpdateAsync(set => set.SetProperty(task => task.Attempts, task => task.Attempts - 1))
        );

    public Task FailAsync(Attempt attempt, string error) =>
        database.WriteAsync(tables =>
            RunStates.EndAsync(tables, attempt.Run.Id, RunState.Failed, error.Replace('\0', ' '), database.Now)
        );

    /// <summary>
    /// Announces a run at most once an interval. Batches may end many times a second, and every announcement has each
    /// watching tab look again.
    /// </summary>
    private void AnnounceProgress(Tables tables, RunRow run)
    {
        lock (_announced)
        {
            var interval = Environment.TickCount64 / ProgressMilliseconds;
            if (_announcedInterval != interval)
                _announced.Clear();
            _announcedInterval = interval;
            if (_announced.Add(run.Id))
                tables.Changes.Add(new Change(run.DataSetId, ChangeKind.Progress));
        }
    }

    /// <summary>False if the run has ended.</summary>
    private static async Task<bool> LockAsRunningAsync(Tables tables, Guid runId)
    {
        var active = tables.Runs.Where(run => run.Id == runId && run.State <= RunState.Running);
        return await active.ExecuteUpdateAsync(set => set.SetProperty(run => run.State, RunState.Running)) == 1;
    }

    private static IQueryable<TaskRow> TaskOf(Tables tables, Attempt attempt) =>
        tables.Tasks.Where(task => task.RunId == attempt.Run.Id && task.Number == attempt.Batch);
}
