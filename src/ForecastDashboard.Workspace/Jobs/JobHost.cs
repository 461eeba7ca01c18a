using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;
using Hangfire;
using Hangfire.Server;
using Hangfire.States;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ForecastDashboard.Workspace.Jobs;

/// <summary>Runs this process's Hangfire server, and gives it the batches that have no job.</summary>
internal sealed class JobHost(
    JobStore store,
    JobQueue queue,
    RunPlans plans,
    FitJob job,
    ChangePoller poller,
    ILogger<JobHost> logger
) : BackgroundService
{
    /// <summary>Looking for lost jobs asks Hangfire about each one, so it is not done at every tick.</summary>
    private const int TicksBetweenSearches = 10;

    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RetryPollInterval = TimeSpan.FromSeconds(2);

    private bool _failing;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Tick);
        try
        {
            await WaitForStoreAsync(timer, stoppingToken);
            await ServeAsync(timer, stoppingToken);
        }
        finally
        {
            store.Close();
        }
    }

    /// <summary>While another process fits this folder's runs, only polling tells the tabs here how they go.</summary>
    private async Task WaitForStoreAsync(PeriodicTimer timer, CancellationToken stopping)
    {
        await TryAsync(() => Task.FromResult(store.TryOpen()));
        while (!store.IsOpen)
        {
            await timer.WaitForNextTickAsync(stopping);
            await TryAsync(() =>
            {
                store.TryOpen();
                return poller.PollAsync();
            });
        }
    }

    private async Task ServeAsync(PeriodicTimer timer, CancellationToken stopping)
    {
        using var baton = new SemaphoreSlim(1);
        using var server = StartServer(baton);
        try
        {
            for (var tick = 0L; ; tick++)
            {
                var searches = tick % TicksBetweenSearches == 0;
                await TryAsync(() => SweepAsync(searches));
                await timer.WaitForNextTickAsync(stopping);
            }
        }
        finally
        {
            server.SendStop();
            await server.WaitForShutdownAsync(CancellationToken.None);
        }
    }

    private async Task SweepAsync(bool searchesForLost)
    {
        if (searchesForLost)
            await queue.ForgetLostAsync();
        await queue.QueueStalledAsync();
        await plans.DropEndedAsync();
    }

    /// <summary>The work comes round every second, so an outage is logged only once.</summary>
    private async Task TryAsync(Func<Task> work)
    {
        try
        {
            await work();
            _failing = false;
        }
        catch (Exception failure)
        {
            if (!_failing)
                Logs.Interrupted(logger, "Queueing", failure);
            _failing = true;
        }
    }

    private BackgroundProcessingServer StartServer(SemaphoreSlim baton)
    {
        var performer = new BackgroundJobPerformer(JobStore.Filters, new OneJob(job), taskScheduler: null);
        var stateChanger = new BackgroundJobStateChanger(JobStore.Filters);

        // One batch at a time uses every core. The second worker is there so that a small run need not wait even for
        // that batch.
        var anyRun = new Relay(new Worker(JobTables.Queues, performer, stateChanger), baton);
        var smallRuns = new Worker([JobTables.SmallRuns], performer, stateChanger);
        IBackgroundProcessDispatcherBuilder[] processes =
        [
            anyRun.UseBackgroundPool(Relay.Threads),
            smallRuns.UseBackgroundPool(threadCount: 1),
            new DelayedJobScheduler(RetryPollInterval, stateChanger).UseBackgroundPool(threadCount: 1),
        ];
        var properties = new Dictionary<string, object> { ["Queues"] = JobTables.Queues };
        var options = new BackgroundProcessingServerOptions
        {
            HeartbeatInterval = HeartbeatInterval,
            ServerCheckInterval = HeartbeatInterval,
            ServerTimeout = JobStore.WorkerTimeout,
            StopTimeout = TimeSpan.Zero,

            // By default the delay after each failure grows, to five minutes after a long outage.
            RetryDelay = _ => Tick,
            RestartDelay = Tick,
        };
        return new BackgroundProcessingServer(store.Storage, processes, properties, options);
    }

    private sealed class OneJob(FitJob job) : JobActivator
    {
        public override object ActivateJob(Type jobType) => job;
    }
}
