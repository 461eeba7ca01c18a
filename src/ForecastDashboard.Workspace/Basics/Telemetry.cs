using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace ForecastDashboard.Workspace.Basics;

/// <summary>Traces and metrics. They carry ids and counts, never names or values, and cost nothing until someone listens.</summary>
internal static class Telemetry
{
    public const string Name = "ForecastDashboard";

    public static Meter Meter { get; } = new(Name);

    public static ActivitySource Source { get; } = new(Name);

    public static Counter<long> RunsEnded { get; } =
        Meter.CreateCounter<long>("forecast.runs.ended", "{run}", "Runs that have ended, by state.");

    public static Histogram<double> BatchDuration { get; } =
        Meter.CreateHistogram<double>("forecast.batch.duration", "s", "Time to fit and store one batch of series.");

    public static Counter<long> BytesUploaded { get; } =
        Meter.CreateCounter<long>("forecast.upload.size", "By", "Bytes of uploaded files stored.");

    public static Gauge<long> BytesLoaded { get; } =
        Meter.CreateGauge<long>("forecast.loaded.size", "By", "Estimated memory of loaded actuals and runs.");
}

internal static partial class Logs
{
    [LoggerMessage(LogLevel.Warning, "A page could not take in a change.")]
    public static partial void WatcherFailed(ILogger logger, Exception failure);

    [LoggerMessage(LogLevel.Warning, "{Work} was interrupted, and will be tried again.")]
    public static partial void Interrupted(ILogger logger, string work, Exception failure);

    [LoggerMessage(LogLevel.Error, "Batch {Batch} of run {Run} failed.")]
    public static partial void BatchFailed(ILogger logger, Guid run, int batch, Exception failure);

    [LoggerMessage(LogLevel.Information, "Took batch {Batch} of run {Run}.")]
    public static partial void BatchTaken(ILogger logger, Guid run, int batch);

    [LoggerMessage(LogLevel.Information, "Stored batch {Batch} of run {Run}.")]
    public static partial void BatchStored(ILogger logger, Guid run, int batch);
}
