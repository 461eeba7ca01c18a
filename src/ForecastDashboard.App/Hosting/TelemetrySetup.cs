using ForecastDashboard.Workspace.Basics;
using OpenTelemetry.Instrumentation.AspNetCore;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace ForecastDashboard.App.Hosting;

internal static class TelemetrySetup
{
    /// <summary>
    /// Exports traces and metrics by OTLP where OTEL_EXPORTER_OTLP_ENDPOINT is set, and otherwise adds nothing.
    /// </summary>
    public static void AddTelemetry(this IHostApplicationBuilder builder)
    {
        if (string.IsNullOrWhiteSpace(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
            return;

        var serviceName = builder.Configuration["OTEL_SERVICE_NAME"] ?? "forecast-dashboard";
        var telemetry = builder.Services.AddOpenTelemetry();
        telemetry.ConfigureResource(resource => resource.AddService(serviceName));
        telemetry.WithTracing(traces =>
            traces.AddSource(Telemetry.Name).AddAspNetCoreInstrumentation(LeaveOutSeriesNames).AddOtlpExporter()
        );
        telemetry.WithMetrics(metrics =>
            metrics.AddMeter(Telemetry.Name, "System.Runtime", "Microsoft.AspNetCore.*").AddOtlpExporter()
        );
    }

    /// <summary>Queries and Blazor's own spans hold the addresses of views, which name series.</summary>
    private static void LeaveOutSeriesNames(AspNetCoreTraceInstrumentationOptions options)
    {
        options.EnableAspNetCoreSignalRSupport = false;
        options.EnableRazorComponentsSupport = false;
        options.EnrichWithHttpRequest = (activity, _) => activity.SetTag("url.query", null);
    }
}
