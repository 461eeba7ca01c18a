using System.Net.Mime;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Jobs;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace ForecastDashboard.App.Hosting;

/// <summary>The routes that are not pages.</summary>
internal static class WorkspaceEndpoints
{
    private const string NoWorker = "no worker is running, so runs wait.";

    public static IServiceCollection AddWorkspaceEndpoints(this IServiceCollection services) =>
        services.AddHealthChecks().AddCheck<WorkspaceHealth>("workspace").Services;

    public static void MapWorkspaceEndpoints(this WebApplication app)
    {
        app.MapHealthChecks("/health", new() { ResponseWriter = WriteHealthAsync }).AllowAnonymous();
        app.MapGet("/uploads/{id:guid}", DownloadUploadAsync);
        app.MapGet("/backup/file", DownloadBackupAsync);
    }

    /// <summary>Whatever the file holds, the browser saves it and never shows it.</summary>
    private static async Task<IResult> DownloadUploadAsync(Guid id, UserWorkspace workspace)
    {
        var content = await workspace.Uploads.OpenAsync(id);
        var upload = await workspace.Uploads.GetAsync(id);
        var name = string.IsNullOrEmpty(upload.FileName) ? "upload" : upload.FileName;
        return Results.File(content, MediaTypeNames.Application.Octet, name);
    }

    private static async Task<IResult> DownloadBackupAsync(
        UserWorkspace workspace,
        TimeProvider clock,
        CancellationToken cancellation
    )
    {
        var content = await workspace.Backups.CreateAsync(cancellation);
        var name = FormattableString.Invariant($"forecast-dashboard-{clock.GetLocalNow():yyyy-MM-dd}.backup");
        return Results.File(content, MediaTypeNames.Application.Octet, name);
    }

    /// <summary>
    /// With no worker the server still shows every forecast, so it answers 200 and says what is wrong.
    /// </summary>
    private static Task WriteHealthAsync(HttpContext context, HealthReport report)
    {
        context.Response.ContentType = MediaTypeNames.Text.Plain;
        var isDegraded = report.Status == HealthStatus.Degraded;
        return context.Response.WriteAsync(isDegraded ? $"{report.Status}: {NoWorker}" : $"{report.Status}");
    }

    private sealed class WorkspaceHealth(Database database, JobStore jobs) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context,
            CancellationToken cancellationToken = default
        )
        {
            try
            {
                await database.PingAsync();
                return await jobs.HasWorkerAsync() ? HealthCheckResult.Healthy() : HealthCheckResult.Degraded(NoWorker);
            }
            catch (StorageException failure)
            {
                return HealthCheckResult.Unhealthy(failure.Message);
            }
        }
    }
}
