using ForecastDashboard.Workspace.Basics;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace ForecastDashboard.App.Hosting;

internal static class TelemetrySetup
{
    /// <summary>Exports traces and metrics by OTLP where OTEL_EXPORTER_OTLP_ENDPOINT is set, and otherwise adds nothing.</summary>
    public static void AddTelemetry(this IHostApplicationBuilder builder)
    {
        if (string.IsNullOrWhiteSpace(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
            return;

        builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource =>
                resource.AddService(builder.Configuration["OTEL_SERVICE_NAME"] ?? "forecast-dashboard")
            )
            .WithTracing(traces =>
                traces.AddSource(Telemetry.Name).AddAspNetCoreInstrumentation(Privately).AddOtlpExporter()
            )
            .WithMetrics(metrics =>
                metrics.AddMeter(Telemetry.Name, "System.Runtime", "Microsoft.AspNetCore.*").AddOtlpExporter()
            );
    }

    /// <summary>Queries and Blazor's own spans hold the addresses of views, which name series.</summary>
    private static void Privately(
        OpenTelemetry.Instrumentation.AspNetCore.AspNetCoreTraceInstrumentationOptions options
    )
    {
        options.EnableAspNetCoreSignalRSupport = false;
        options.EnableRazorComponentsSupport = false;
        options.EnrichWithHttpRequest = (activity, _) => activity.SetTag("url.query", null);
    }
}
