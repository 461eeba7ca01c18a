using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Jobs;
using ForecastDashboard.Workspace.Storage;
using Hangfire.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Services;

/// <summary>A process that fits batches. Its <paramref name="Name"/> is its machine's and its process id.</summary>
internal sealed record WorkerInfo(string Name, DateTimeOffset StartedAt, bool IsAnswering, int BatchesInHand);

internal sealed record QueueInfo(string Name, bool IsForSmallRuns, int Runs, int BatchesLeft, long JobsWaiting);

/// <summary>A run that is under way. It names no data set, since an administrator may have no access to it.</summary>
internal sealed record QueuedRun(Guid Id, string Author, DateTimeOffset CreatedAt, string Queue, int Batches, int Left);

internal sealed record JobsOverview(
    IReadOnlyList<WorkerInfo> Workers,
    IReadOnlyList<QueueInfo> Queues,
    IReadOnlyList<QueuedRun> Runs,
    long JobsToRetry
);

/// <summary>The processes that fit runs, and their queues.</summary>
internal sealed class Workers(Database database, JobStore store, AccessControl access)
{
    private const int MaxJobsRead = 1000;

    /// <summary>Whether I work alone, or the settings name my address or my id.</summary>
    public bool IsAdministrator => access.IsAlone || database.Options.Administrators.Any(IsMe);

    /// <summary>False when a run would wait for ever. Anyone may ask.</summary>
    public Task<bool> AnyAsync() => store.HasWorkerAsync();

    /// <exception cref="AccessException">I am no administrator.</exception>
    public Task<JobsOverview> OverviewAsync() =>
        IsAdministrator
            ? database.ReadAsync(DescribeAsync)
            : throw new AccessException("Only an administrator of this server can see its jobs.");

    private bool IsMe(string listed)
    {
        var me = access.Me;
        if (Guid.TryParse(listed, out var id))
            return id == me.Id;
        return me.Email != "" && me.Email.Equals(listed.Trim(), StringComparison.OrdinalIgnoreCase);
    }

    private async Task<JobsOverview> DescribeAsync(Tables tables)
    {
        var active = await tables
            .Runs.Where(run => run.State <= RunState.Running)
            .OrderBy(run => run.CreatedAt)
            .Select(run => new { Run = run, Left = tables.Tasks.Count(task => task.RunId == run.Id) })
            .ToListAsync();
        var runs = active.ConvertAll(row => new QueuedRun(
            row.Run.Id,
            row.Run.Author,
            row.Run.CreatedAt,
            JobTables.QueueOf(row.Run),
            row.Run.BatchCount,
            row.Left
        ));

        var hangfire = store.Storage.GetMonitoringApi();
        QueueInfo DescribeQueue(string name)
        {
            var queued = runs.FindAll(run => run.Queue == name);
            var left = queued.Sum(run => run.Left);
            return new QueueInfo(name, name == JobTables.SmallRuns, queued.Count, left, hangfire.EnqueuedCount(name));
        }

        var queues = Array.ConvertAll(JobTables.Queues, DescribeQueue);
        return new JobsOverview(DescribeWorkers(hangfire), queues, runs, hangfire.ScheduledCount());
    }

    private static List<WorkerInfo> DescribeWorkers(IMonitoringApi hangfire)
    {
        var inHand = hangfire.ProcessingJobs(0, MaxJobsRead).ToLookup(job => job.Value?.ServerId);
        var servers = hangfire.Servers().OrderBy(server => server.StartedAt).ToList();

        // Hangfire ends each name with a random id.
        return servers.ConvertAll(server => new WorkerInfo(
            string.Join(':', server.Name.Split(':').Take(2)),
            new DateTimeOffset(server.StartedAt.Ticks, TimeSpan.Zero),
            JobStore.IsAnswering(server),
            inHand[server.Name].Count()
        ));
    }
}
