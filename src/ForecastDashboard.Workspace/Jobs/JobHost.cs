using Hangfire;
using Microsoft.Extensions.Hosting;

namespace ForecastDashboard.Workspace;

/// <summary>Runs this process's Hangfire servers, and queues again whatever a restart or a dead worker left unfinished.</summary>
internal sealed class JobHost(JobQueue queue, FitJob job) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // One batch at a time uses every core. The second server is there so that a small run need not wait even for that batch.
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

    private BackgroundJobServer Serve(string name) => new(new BackgroundJobServerOptions { Queues = [name], WorkerCount = 1, Activator = new OneJob(job) }, queue.Storage);

    private sealed class OneJob(FitJob job) : JobActivator
    {
        public override object ActivateJob(Type jobType) => job;
    }
}
