using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;
using Hangfire;
using Hangfire.InMemory;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace ForecastDashboard.Workspace.Jobs;

/// <summary>
/// The Hangfire queues. A job says only that there are batches to fit; which ones is in the workspace's own tables. So a
/// job that is lost, repeated or late does no harm, and none holds any data.
/// </summary>
internal sealed class JobQueue(Database database, Leases leases, ILogger<JobQueue> logger) : IDisposable
{
    public const string AnyRun = "runs";
    public const string SmallRuns = "small-runs";

    private readonly Lazy<JobStorage> _storage = new(
        () =>
            database.Options.UsesPostgres
                ? Postgres(database.ConnectionString)
                : new InMemoryStorage(new InMemoryStorageOptions { MaxExpirationTime = TimeSpan.FromMinutes(10) }),
        LazyThreadSafetyMode.PublicationOnly
    );

    private bool _failing;

    public JobStorage Storage => _storage.Value;

    /// <summary>Leaves a job in each queue that has work and no job waiting. Whoever takes it calls this again, for the next idle worker.</summary>
    public async Task WakeAsync()
    {
        try
        {
            var waiting = await database
                .ReadAsync(tables =>
                    leases.Waiting(tables, smallOnly: false).Select(run => run.IsSmall).Distinct().ToListAsync()
                )
                .ConfigureAwait(false);
            if (waiting.Count > 0)
                Offer(AnyRun, smallOnly: false);
            if (waiting.Contains(true))
                Offer(SmallRuns, smallOnly: true);
            _failing = false;
        }
        catch (Exception failure)
        {
            // The run is saved, and the job host calls this every second.
            if (!Interlocked.Exchange(ref _failing, true))
                Logs.Interrupted(logger, "Queueing", failure);
        }
    }

    public void Dispose()
    {
        if (_storage.IsValueCreated)
            (Storage as IDisposable)?.Dispose();
    }

    private void Offer(string queue, bool smallOnly)
    {
        if (Storage.GetMonitoringApi().EnqueuedCount(queue) > 0)
            return;
        new BackgroundJobClient(Storage).Create<FitJob>(
            job => job.Run(smallOnly, CancellationToken.None),
            new Hangfire.States.EnqueuedState(queue)
        );
    }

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
