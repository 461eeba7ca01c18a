using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;
using Hangfire;
using Hangfire.InMemory;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;
using Hangfire.States;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace ForecastDashboard.Workspace.Jobs;

/// <summary>
/// The Hangfire queues. A job says only that there are batches to fit; which ones is in the workspace's own tables. So
/// a job that is lost, repeated or late does no harm, and none holds any data.
/// </summary>
internal sealed class JobQueue(Database database, Leases leases, ILogger<JobQueue> logger) : IDisposable
{
    public const string AnyRun = "runs";
    public const string SmallRuns = "small-runs";

    private readonly Lazy<JobStorage> _storage = new(() => StorageFor(database), LazyThreadSafetyMode.PublicationOnly);

    private bool _failing;

    public JobStorage Storage => _storage.Value;

    /// <summary>
    /// Leaves a job in each queue that has work and no job waiting. Whoever takes it calls this again, for the next
    /// idle worker.
    /// </summary>
    public async Task WakeAsync()
    {
        try
        {
            var areSmall = await database.ReadAsync(AreWaitingRunsSmallAsync).ConfigureAwait(false);
            if (areSmall.Count > 0)
                Offer(AnyRun, smallOnly: false);
            if (areSmall.Contains(true))
                Offer(SmallRuns, smallOnly: true);
            _failing = false;
        }
        catch (Exception failure)
        {
            // The run is saved, and the job host tries again every second, so an outage is logged only once.
            var wasFailing = Interlocked.Exchange(ref _failing, true);
            if (!wasFailing)
                Logs.Interrupted(logger, "Queueing", failure);
        }
    }

    public void Dispose()
    {
        if (_storage.IsValueCreated)
            (Storage as IDisposable)?.Dispose();
    }

    /// <summary>Holds true if a small run is waiting, and false if a large one is.</summary>
    private Task<List<bool>> AreWaitingRunsSmallAsync(Tables tables)
    {
        var waiting = leases.Waiting(tables, smallOnly: false);
        return waiting.Select(run => run.IsSmall).Distinct().ToListAsync();
    }

    private void Offer(string queue, bool smallOnly)
    {
        if (Storage.GetMonitoringApi().EnqueuedCount(queue) > 0)
            return;
        var client = new BackgroundJobClient(Storage);
        client.Create<FitJob>(job => job.Run(smallOnly, CancellationToken.None), new EnqueuedState(queue));
    }

    private static JobStorage StorageFor(Database database) =>
        database.Options.UsesPostgres
            ? Postgres(database.ConnectionString)
            : new InMemoryStorage(new InMemoryStorageOptions { MaxExpirationTime = TimeSpan.FromMinutes(10) });

    private static PostgreSqlStorage Postgres(string connectionString)
    {
        var options = new PostgreSqlStorageOptions
        {
            PrepareSchemaIfNecessary = false,
            EnableLongPolling = true,
            QueuePollInterval = TimeSpan.FromSeconds(1),
            UseSlidingInvisibilityTimeout = true,
        };
        return new PostgreSqlStorage(new NpgsqlConnectionFactory(connectionString, options), options);
    }
}
