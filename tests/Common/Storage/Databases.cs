using ForecastDashboard.Workspace.Basics;

namespace ForecastDashboard.Testing;

/// <summary>Runs a theory on both databases: <c>[Theory, ClassData(typeof(Databases))]</c>.</summary>
public sealed class Databases() : TheoryData<string>(Sqlite, Postgres)
{
    public const string Sqlite = "SQLite";
    public const string Postgres = "PostgreSQL";

    internal static void RequirePostgres() =>
        Assert.SkipWhen(PostgresCluster.Binaries is null, PostgresCluster.Missing);

    /// <summary>The value of Workspace:Postgres for an empty workspace in that database.</summary>
    internal static async Task<string> ConnectionAsync(string database)
    {
        if (database == Sqlite)
            return "";
        RequirePostgres();
        return await (await PostgresCluster.Shared).NewDatabaseAsync();
    }

    internal static async Task<TestWorkspace> StartAsync(
        string database,
        bool runJobs = true,
        WorkspaceLimits limits = null
    )
    {
        var connection = await ConnectionAsync(database);
        return await TestWorkspace.StartAsync(options =>
            options with
            {
                Postgres = connection,
                RunJobs = runJobs,
                Limits = limits ?? new(),
            }
        );
    }
}
