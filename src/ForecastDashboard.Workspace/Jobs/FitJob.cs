using System.Diagnostics;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Storage;
using Hangfire;
using Hangfire.Server;
using Microsoft.Extensions.Logging;

namespace ForecastDashboard.Workspace.Jobs;

/// <summary>The Hangfire job: fits and stores one batch of one run. Queued jobs hold its name and signature.</summary>
internal sealed class FitJob(BatchTasks tasks, RunPlans plans, Loader loader, JobQueue queue, ILogger<FitJob> logger)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan StoreRetryDelay = TimeSpan.FromSeconds(1);

    /// <summary>
    /// A failure of the database is left to Hangfire's retries. A failure of the fit would only come again, so it fails
    /// the run. If Hangfire gives a job up, its batch gets another.
    /// </summary>
    [AutomaticRetry(Attempts = 10, DelaysInSeconds = [1, 2, 5], OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public void Fit(Guid runId, int batch, PerformContext context, CancellationToken stopping) =>
        FitAsync(runId, batch, context.BackgroundJob.Id, stopping).GetAwaiter().GetResult();

    private async Task FitAsync(Guid runId, int batch, string job, CancellationToken stopping)
    {
        if (await tasks.BeginAsync(runId, batch, job) is not { } attempt)
            return;
        Logs.BatchTaken(logger, runId, batch);
        await Task.WhenAll(queue.TopUpAsync(attempt.Run), WorkAsync(attempt, stopping));
    }

    private async Task WorkAsync(Attempt attempt, CancellationToken stopping)
    {
        using var activity = Telemetry.Source.StartActivity("fit batch");
        activity?.SetTag("run.id", attempt.Run.Id).SetTag("batch", attempt.Batch);
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var started = Stopwatch.GetTimestamp();
        var progress = new Highest();
        var reporting = ReportAsync(attempt, progress, abandon);
        try
        {
            var fits = await FitSeriesAsync(attempt, progress, abandon.Token);
            loader.RequireRoom(attempt.Run, fits);
            Relay.Pass();
            await StoreAsync(attempt, fits, abandon.Token);
            Telemetry.BatchDuration.Record(Stopwatch.GetElapsedTime(started).TotalSeconds);
        }
        catch (Exception) when (abandon.IsCancellationRequested)
        {
            await tasks.WithdrawAsync(attempt);

            // This is how Hangfire knows to put the job back for another worker.
            stopping.ThrowIfCancellationRequested();
        }
        catch (StorageException)
        {
            await tasks.WithdrawAsync(attempt);
            throw;
        }
        catch (Exception failure)
        {
            activity?.SetStatus(ActivityStatusCode.Error);
            await FailAsync(attempt, failure);
        }
        finally
        {
            await abandon.CancelAsync();
            await reporting;
        }
    }

    private async Task<byte[]> FitSeriesAsync(Attempt attempt, Highest progress, CancellationToken cancellation)
    {
        var plan = await plans.OfAsync(attempt.Run);
        if (plan.BatchCount != attempt.Run.BatchCount)
            throw new InputException(
                "This run was started by another release of Forecast Dashboard. Run the forecast again."
            );

        return await FittingThreads.RunAsync(
            () => Packing.Pack(plan.Fit(attempt.Batch, progress, cancellation)),
            giveWay: !attempt.Run.IsSmall,
            cancellation
        );
    }

    /// <summary>Waits out a full disk or an outage here, since a retry of the job would throw the fits away.</summary>
    private async Task StoreAsync(Attempt attempt, byte[] fits, CancellationToken cancellation)
    {
        for (var isFirst = true; ; isFirst = false)
        {
            try
            {
                if (await tasks.StoreAsync(attempt, fits))
                    Logs.BatchStored(logger, attempt.Run.Id, attempt.Batch);
                return;
            }
            catch (StorageException failure)
            {
                if (isFirst)
                    Logs.Interrupted(logger, "Saving a run", failure);
                await Task.Delay(StoreRetryDelay, cancellation);
            }
        }
    }

    private Task FailAsync(Attempt attempt, Exception failure)
    {
        var cause = failure is AggregateException several ? several.Flatten().InnerExceptions[0] : failure;
        if (cause is not InputException)
            Logs.BatchFailed(logger, attempt.Run.Id, attempt.Batch, cause);
        var error = cause switch
        {
            InputException => cause.Message,
            OutOfMemoryException => "The run needs more memory than there is. Use fewer series or backtest origins.",
            _ => $"The run failed unexpectedly ({cause.GetType().Name}). Your data is unchanged. "
                + "Try another model, and please report this.",
        };
        return tasks.FailAsync(attempt, error);
    }

    /// <summary>Reports progress until the work ends, and stops the work if the batch is no longer wanted.</summary>
    private async Task ReportAsync(Attempt attempt, Highest progress, CancellationTokenSource abandon)
    {
        while (true)
        {
            await Task.Delay(ProgressInterval, abandon.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (abandon.IsCancellationRequested)
                return;
            try
            {
                if (!await tasks.ReportAsync(attempt, progress.Value))
                    await abandon.CancelAsync();
            }
            catch (StorageException)
            {
                // Fitting needs no database, and goes on.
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
