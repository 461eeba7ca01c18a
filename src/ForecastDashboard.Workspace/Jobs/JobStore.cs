using ForecastDashboard.Workspace.Storage;
using Hangfire;
using Hangfire.Common;
using Hangfire.InMemory;
using Hangfire.Logging;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;
using Hangfire.States;
using Hangfire.Storage.Monitoring;
using Microsoft.Extensions.Logging;

namespace ForecastDashboard.Workspace.Jobs;

/// <summary>
/// Where Hangfire keeps its jobs: in PostgreSQL, or for a SQLite workspace in the memory of one process at a time. That
/// process fits the runs of any others that have the same folder open.
/// </summary>
internal sealed class JobStore : IDisposable
{
    private const string LockName = "jobs.lock";

    /// <summary>
    /// Hangfire renews its hold on a job at most once a second, so a shorter hold would keep lapsing.
    /// </summary>
    private const double ShortestLeaseSeconds = 3;

    private readonly Database _database;
    private readonly Lazy<JobStorage> _storage;
    private volatile FileStream? _folderLock;

    public JobStore(Database database, ILoggerFactory loggers)
    {
        _database = database;
        _storage = new(() =>
        {
            LogProvider.SetCurrentLogProvider(new JobLog(loggers.CreateLogger(JobLog.Category)));
            return database.Options.UsesPostgres ? InPostgres() : InMemory();
        });
    }

    /// <summary>A worker that has sent no heartbeat for this long is taken to be dead.</summary>
    public static TimeSpan WorkerTimeout { get; } = TimeSpan.FromSeconds(30);

    /// <summary>A job's own attributes, without Hangfire's default filters, which add writes to every job.</summary>
    public static IJobFilterProvider Filters { get; } = new JobFilterAttributeFilterProvider();

    public JobStorage Storage => _storage.Value;

    public IBackgroundJobClient Client => new BackgroundJobClient(Storage, Filters);

    /// <summary>Whether a job that this process queues can reach a worker.</summary>
    public bool IsOpen => _database.Options.UsesPostgres || _folderLock is not null;

    /// <summary>False while another process holds a SQLite workspace's jobs.</summary>
    public bool TryOpen()
    {
        if (IsOpen)
            return true;
        _folderLock = FolderLock.TryTake(_database.Options.Folder, LockName);
        return IsOpen;
    }

    public void Close()
    {
        _folderLock?.Dispose();
        _folderLock = null;
    }

    /// <summary>Whether any process is there to fit a run.</summary>
    public async Task<bool> HasWorkerAsync()
    {
        if (_database.Options.RunJobs)
            return true;
        return await _database.ReadAsync(_ => Task.FromResult(Storage.GetMonitoringApi().Servers().Any(IsAnswering)));
    }

    public static bool IsAnswering(ServerDto worker) =>
        DateTime.UtcNow - (worker.Heartbeat ?? worker.StartedAt) < WorkerTimeout;

    /// <summary>
    /// The jobs that Hangfire has dropped, or never had since it started. So are those of a dead worker: Hangfire
    /// offers them again only when no other job is waiting, which during a long run may be hours away.
    /// </summary>
    public List<string> Lost(List<string> jobs)
    {
        if (jobs.Count == 0)
            return [];
        using var connection = Storage.GetConnection();
        var states = jobs.ToDictionary(job => job, connection.GetStateData);
        var workers = Storage.GetMonitoringApi().Servers().Select(server => server.Name).ToHashSet();

        bool IsAlive(string job)
        {
            var state = states[job];
            if (state?.Name == ProcessingState.StateName)
                return workers.Contains(state.Data["ServerId"]);
            return state?.Name == EnqueuedState.StateName || state?.Name == ScheduledState.StateName;
        }

        return jobs.FindAll(job => !IsAlive(job));
    }

    public void Dispose()
    {
        Close();
        if (_storage.IsValueCreated)
            (Storage as IDisposable)?.Dispose();
    }

    /// <summary>Ids are random, so that a task's job from before a restart is not taken for a new one.</summary>
    private static InMemoryStorage InMemory() =>
        new(new() { IdType = InMemoryStorageIdType.Guid, MaxExpirationTime = TimeSpan.FromMinutes(10) });

    private PostgreSqlStorage InPostgres()
    {
        var lease = TimeSpan.FromSeconds(Math.Max(_database.Options.LeaseSeconds, ShortestLeaseSeconds));
        var options = new PostgreSqlStorageOptions
        {
            PrepareSchemaIfNecessary = false,
            EnableLongPolling = true,
            QueuePollInterval = TimeSpan.FromSeconds(1),
            UseSlidingInvisibilityTimeout = true,
            InvisibilityTimeout = lease,

            // A lock is a row, which a killed worker leaves behind.
            DistributedLockTimeout = lease,
        };
        return new PostgreSqlStorage(new NpgsqlConnectionFactory(_database.ConnectionString, options), options);
    }
}
