using System.Net.Mime;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace ForecastDashboard.App.Hosting;

/// <summary>The routes that are not pages.</summary>
internal static class WorkspaceEndpoints
{
    public static IServiceCollection AddWorkspaceEndpoints(this IServiceCollection services) =>
        services.AddHealthChecks().AddCheck<DatabaseHealth>("database").Services;

    public static void MapWorkspaceEndpoints(this WebApplication app)
    {
        app.MapHealthChecks("/health").AllowAnonymous();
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

    private sealed class DatabaseHealth(Database database) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context,
            CancellationToken cancellationToken = default
        )
        {
            try
            {
                await database.PingAsync();
                return HealthCheckResult.Healthy();
            }
            catch (StorageException failure)
            {
                return HealthCheckResult.Unhealthy(failure.Message);
            }
        }
    }
}
