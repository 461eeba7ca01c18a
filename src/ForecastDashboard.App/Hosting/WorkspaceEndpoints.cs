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

        // Whatever the file holds, the browser saves it and never shows it.
        app.MapGet("/uploads/{id:guid}", async (Guid id, UserWorkspace workspace) =>
            Results.File(
                await workspace.Uploads.OpenAsync(id),
                "application/octet-stream",
                (await workspace.Uploads.GetAsync(id)).FileName is { Length: > 0 } name ? name : "upload"
            )
        );
        app.MapGet(
            "/backup/file",
            async (UserWorkspace workspace, TimeProvider clock, CancellationToken cancellation) =>
                Results.File(
                    await workspace.Backups.CreateAsync(cancellation),
                    "application/octet-stream",
                    FormattableString.Invariant($"forecast-dashboard-{clock.GetLocalNow():yyyy-MM-dd}.backup")
                )
        );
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
