using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Jobs;

/// <summary>One worker's hold on one batch.</summary>
internal sealed record Lease(Guid Id, RunRow Run, int Batch);

/// <summary>
/// Hands out batches. A worker keeps one for as long as it renews its lease, so a dead worker's batch goes to another.
/// Only the holder can store the fits, so each batch is stored once. The run's row is always locked before its tasks.
/// </summary>
internal sealed class Leases(Database database)
{
    /// <summary>A batch that has taken this many workers down with it is not offered to more.</summary>
    public const int MaxAttempts = 10;

    private const int ProgressMilliseconds = 250;

    private readonly HashSet<Guid> _announced = [];
    private long _announcedInterval;

    private DateTimeOffset Expiry => database.Now.AddSeconds(database.Options.LeaseSeconds);

    /// <summary>The runs with a batch that nobody holds.</summary>
    public IQueryable<RunRow> Waiting(Tables tables, bool smallOnly)
    {
        var now = database.Now;
        return tables.Runs.Where(run =>
            run.State <= RunState.Running
            && (run.IsSmall || !smallOnly)
            && tables.Tasks.Any(task => task.RunId == run.Id && task.LeasedUntil < now)
        );
    }

    /// <summary>A batch of the run that has waited longest for a worker, so that runs take turns.</summary>
    public async Task<Lease?> TakeAsync(bool smallOnly)
    {
        while (true)
        {
            var run = await database.ReadAsync(tables => LongestWaitingAsync(tables, smallOnly));
            if (run is null)
                return null;

            var lease = await database.WriteAsync(tables => TakeAsync(tables, run));
            if (lease is not null)
                return lease;
        }
    }

    /// <summary>False once the batch is no longer this worker's, as after Cancel.</summary>
    public Task<bool> RenewAsync(Lease lease, double progress) =>
        database.WriteAsync(async tables =>
        {
            var expiry = Expiry;
            AnnounceProgress(tables, lease.Run);
            var renewed = await Held(tables, lease)
                .ExecuteUpdateAsync(set =>
                    set.SetProperty(task => task.LeasedUntil, expiry).SetProperty(task => task.Progress, progress)
                );
            return renewed == 1;
        });

    /// <summary>Stores the fits, and with the last of them finishes the run.</summary>
    public Task<bool> CompleteAsync(Lease lease, byte[] fits) =>
        database.WriteAsync(async tables =>
        {
            if (!await LockAsync(tables, lease.Run))
                return false;
            var removed = await Held(tables, lease).ExecuteDeleteAsync();
            if (removed == 0)
                return false;

            tables.Batches.Add(
                new BatchRow
                {
                    RunId = lease.Run.Id,
                    Number = lease.Batch,
                    Fits = fits,
                }
            );
            if (await tables.Tasks.AnyAsync(task => task.RunId == lease.Run.Id))
                AnnounceProgress(tables, lease.Run);
            else
                await RunStates.EndAsync(tables, lease.Run.Id, RunState.Done, null, database.Now);
            return true;
        });

    /// <summary>Gives the batch back, with no attempt counted against it.</summary>
    public Task ReleaseAsync(Lease lease) =>
        database.WriteAsync(tables =>
            Held(tables, lease)
                .ExecuteUpdateAsync(set =>
                    set.SetProperty(task => task.LeasedUntil, DateTimeOffset.UnixEpoch)
                        .SetProperty(task => task.Lease, (Guid?)null)
                        .SetProperty(task => task.Attempts, task => task.Attempts - 1)
                )
        );

    /// <summary>Frees every batch at once, without waiting for the leases to run out.</summary>
    public Task ExpireAllAsync() =>
        database.WriteAsync(tables =>
            tables
                .Tasks.Where(task => task.Lease != null)
                .ExecuteUpdateAsync(set => set.SetProperty(task => task.LeasedUntil, DateTimeOffset.UnixEpoch))
        );

    public Task FailAsync(Lease lease, string error) =>
        database.WriteAsync(tables =>
            RunStates.EndAsync(tables, lease.Run.Id, RunState.Failed, error.Replace('\0', ' '), database.Now)
        );

    private Task<RunRow?> LongestWaitingAsync(Tables tables, bool smallOnly) =>
        Waiting(tables, smallOnly).OrderBy(run => run.ServedAt).ThenBy(run => run.CreatedAt).FirstOrDefaultAsync();

    private async Task<Lease?> TakeAsync(Tables tables, RunRow run)
    {
        // A lease that a crash loses is simply taken again, so the run's other workers need not wait for it to reach
        // the disk.
        if (database.Options.UsesPostgres)
            await tables.Database.ExecuteSqlRawAsync("SET LOCAL synchronous_commit = off");
        var now = database.Now;
        if (!await LockAsync(tables, run) || await RunStates.CancelIfDisallowedAsync(tables, run, now))
            return null;

        var free = tables.Tasks.Where(row => row.RunId == run.Id && row.LeasedUntil < now);
        var task = await free.OrderBy(row => row.Number).FirstOrDefaultAsync();
        if (task is null)
            return null;
        if (task.Attempts >= MaxAttempts)
        {
            const string Error =
                "The run was given up, because the program stopped every time it reached the same series. "
                + "It may be running out of memory: try fewer series or backtest origins.";
            await RunStates.EndAsync(tables, run.Id, RunState.Failed, Error, now);
            return null;
        }

        task.Lease = Guid.NewGuid();
        task.LeasedUntil = Expiry;
        task.Attempts++;
        AnnounceProgress(tables, run);
        return new Lease(task.Lease.Value, run, task.Number);
    }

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

    /// <summary>Locks a run's row by marking the run as served now. False if the run has ended.</summary>
    private async Task<bool> LockAsync(Tables tables, RunRow run)
    {
        var now = database.Now;
        var active = tables.Runs.Where(row => row.Id == run.Id && row.State <= RunState.Running);
        var locked = await active.ExecuteUpdateAsync(set =>
            set.SetProperty(row => row.State, RunState.Running).SetProperty(row => row.ServedAt, now)
        );
        return locked == 1;
    }

    private static IQueryable<TaskRow> Held(Tables tables, Lease lease) =>
        tables.Tasks.Where(task => task.RunId == lease.Run.Id && task.Number == lease.Batch && task.Lease == lease.Id);
}
