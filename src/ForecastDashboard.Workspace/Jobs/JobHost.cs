using ForecastDashboard.Workspace.Basics;
using Hangfire;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ForecastDashboard.Workspace.Jobs;

/// <summary>
/// Runs this process's Hangfire servers, and queues again whatever a restart or a dead worker left unfinished.
/// </summary>
internal sealed class JobHost(
    WorkspaceOptions options,
    Leases leases,
    JobQueue queue,
    FitJob job,
    ILogger<JobHost> logger
) : BackgroundService
{
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            // SQLite has no other workers, so a batch that is held was held by this program before it was stopped.
            if (!options.UsesPostgres)
                await leases.ExpireAllAsync();
        }
        catch (StorageException failure)
        {
            Logs.Interrupted(logger, "Resuming runs", failure);
        }

        await base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // One batch at a time uses every core. The second server is there so that a small run need not wait even for
        // that batch.
        using var any = Serve(JobQueue.AnyRun);
        using var small = Serve(JobQueue.SmallRuns);
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        try
        {
            do await queue.WakeAsync();
            while (await timer.WaitForNextTickAsync(stoppingToken));
        }
        finally
        {
            any.SendStop();
            small.SendStop();
        }
    }

    private BackgroundJobServer Serve(string name) =>
        new(
            new BackgroundJobServerOptions
            {
                Queues = [name],
                WorkerCount = 1,
                Activator = new OneJob(job),
            },
            queue.Storage
        );

    private sealed class OneJob(FitJob job) : JobActivator
    {
        public override object ActivateJob(Type jobType) => job;
    }
}
