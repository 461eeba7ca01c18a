using System.Diagnostics;
using ForecastDashboard.Engine.Runs;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Storage;
using Hangfire;
using Microsoft.Extensions.Logging;

namespace ForecastDashboard.Workspace.Jobs;

/// <summary>
/// The Hangfire job: fits batches, of whichever runs' turn it is, until none is waiting. Queued jobs hold its name and
/// signature.
/// </summary>
internal sealed class FitJob(Leases leases, Loader loader, JobQueue queue, ILogger<FitJob> logger)
{
    /// <summary>
    /// A plan holds work that its batches share, so a job keeps those of the runs that are taking turns.
    /// </summary>
    private const int PlansKept = 4;

    private static readonly TimeSpan Heartbeat = TimeSpan.FromMilliseconds(500);

    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public void Run(bool smallOnly, CancellationToken stopping)
    {
        try
        {
            RunAsync(smallOnly, stopping).GetAwaiter().GetResult();
        }
        catch (Exception failure)
        {
            // The batch goes to the next job when its lease runs out.
            Logs.Interrupted(logger, "Fitting", failure);
        }
    }

    private async Task RunAsync(bool smallOnly, CancellationToken stopping)
    {
        var plans = new Dictionary<Guid, RunPlan>();
        while (!stopping.IsCancellationRequested && await leases.TakeAsync(smallOnly) is { } lease)
        {
            Logs.BatchTaken(logger, lease.Run.Id, lease.Batch);

            // A run that is new to this job may have batches for other workers too.
            var waking = plans.ContainsKey(lease.Run.Id) ? Task.CompletedTask : queue.WakeAsync();
            await Task.WhenAll(WorkAsync(lease, plans, stopping), waking);
        }
    }

    private async Task WorkAsync(Lease lease, Dictionary<Guid, RunPlan> plans, CancellationToken stopping)
    {
        using var activity = Telemetry
            .Source.StartActivity("fit batch")
            ?.SetTag("run.id", lease.Run.Id)
            .SetTag("batch", lease.Batch);
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var (started, progress) = (Stopwatch.GetTimestamp(), new Highest());
        var renewing = RenewAsync(lease, progress, abandon);
        try
        {
            var fits = await FitAsync(lease, plans, progress, abandon.Token);
            loader.RequireRoom(lease.Run, fits);
            if (await PatientlyAsync(() => leases.CompleteAsync(lease, fits), abandon.Token))
                Logs.BatchStored(logger, lease.Run.Id, lease.Batch);
            Telemetry.BatchDuration.Record(Stopwatch.GetElapsedTime(started).TotalSeconds);
        }
        catch (Exception) when (abandon.IsCancellationRequested)
        {
            await leases.ReleaseAsync(lease);
        }
        catch (Exception failure) when (failure is not StorageException)
        {
            var cause = failure is AggregateException several ? several.Flatten().InnerExceptions[0] : failure;
            if (cause is not InputException)
                Logs.BatchFailed(logger, lease.Run.Id, lease.Batch, cause);
            activity?.SetStatus(ActivityStatusCode.Error);
            await leases.FailAsync(
                lease,
                cause switch
                {
                    InputException => cause.Message,
                    OutOfMemoryException =>
                        "The run needs more memory than there is. Use fewer series or backtest origins.",
                    _ => $"The run failed unexpectedly ({cause.GetType().Name}). Your data is unchanged. "
                        + $"Try another model, and please report this.",
                }
            );
        }
        finally
        {
            await abandon.CancelAsync();
            await renewing;
        }
    }

    private async Task<byte[]> FitAsync(
        Lease lease,
        Dictionary<Guid, RunPlan> plans,
        IProgress<double> progress,
        CancellationToken cancellation
    )
    {
        if (!plans.TryGetValue(lease.Run.Id, out var plan))
        {
            if (plans.Count == PlansKept)
                plans.Remove(plans.Keys.First());
            plans[lease.Run.Id] = plan = await loader.PlanAsync(lease.Run);
        }

        if (plan.BatchCount != lease.Run.BatchCount)
            throw new InputException(
                "This run was started by another release of Forecast Dashboard. Run the forecast again."
            );

        return await FittingThreads.RunAsync(
            () => Packing.Pack(plan.Fit(lease.Batch, progress, cancellation)),
            giveWay: !lease.Run.IsSmall,
            cancellation
        );
    }

    /// <summary>
    /// Keeps the lease and reports progress until the work ends, and stops the work if the batch is taken away.
    /// </summary>
    private async Task RenewAsync(Lease lease, Highest progress, CancellationTokenSource abandon)
    {
        try
        {
            do await Task.Delay(Heartbeat, abandon.Token);
            while (await PatientlyAsync(() => leases.RenewAsync(lease, progress.Value), abandon.Token));
            await abandon.CancelAsync();
        }
        catch (OperationCanceledException)
        {
            // The work has ended.
        }
    }

    /// <summary>Waits out a full disk or an outage, so that finished fits are not thrown away.</summary>
    private async Task<bool> PatientlyAsync(Func<Task<bool>> write, CancellationToken cancellation)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return await write();
            }
            catch (StorageException failure)
            {
                if (attempt == 0)
                    Logs.Interrupted(logger, "Saving a run", failure);
                await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
            }
        }
    }

    private sealed class Highest : IProgress<double>
    {
        public double Value { get; private set; }

        public void Report(double value)
        {
            if (value > Value)
                Value = Math.Min(value, 1);
        }
    }
}
