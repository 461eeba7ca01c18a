using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace ForecastDashboard.Workspace.Basics;

/// <summary>
/// Traces and metrics. They carry ids and counts, never names or values, and cost nothing until someone listens.
/// </summary>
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
