using Hangfire.PostgreSql;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace ForecastDashboard.Workspace.Storage;

/// <summary>Hangfire's queues, and its tables in PostgreSQL.</summary>
internal static class JobTables
{
    public const string LargeRuns = "runs";
    public const string SmallRuns = "small-runs";

    public static string[] Queues { get; } = [LargeRuns, SmallRuns];

    public static string QueueOf(RunRow run) => run.IsSmall ? SmallRuns : LargeRuns;

    public static void Install(string connectionString)
    {
        using var connection = new NpgsqlConnection(connectionString);
        connection.Open();
        PostgreSqlObjectsInstaller.Install(connection);
    }

    /// <summary>A job names a method of the release that queued it. The batches that are left get new jobs.</summary>
    public static Task RemoveQueuedAsync(Tables tables) =>
        tables.Database.ExecuteSqlAsync(
            $"""
            WITH removed AS (DELETE FROM hangfire.jobqueue WHERE queue IN ({LargeRuns}, {SmallRuns}) RETURNING jobid)
            DELETE FROM hangfire.job WHERE id IN (SELECT jobid FROM removed)
            """
        );
}
