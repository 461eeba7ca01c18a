using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Tests;

public sealed class SchemaTests
{
    private const string FromTheFuture =
        """INSERT INTO "__EFMigrationsHistory" VALUES ('29990101000000_Later', '99.0')""";

    [Fact]
    public void Both_databases_have_a_migration_for_every_change_to_the_tables()
    {
        using var sqlite = new SqliteTables();
        using var postgres = new PostgresTables();

        Assert.False(sqlite.Database.HasPendingModelChanges());
        Assert.False(postgres.Database.HasPendingModelChanges());
        Assert.Equal(sqlite.Database.GetMigrations(), postgres.Database.GetMigrations());
    }

    [Fact]
    public async Task A_file_from_a_newer_release_is_refused_and_keeps_every_byte()
    {
        await using var test = await Databases.StartAsync(Databases.Sqlite);
        await using var other = await Databases.StartAsync(Databases.Sqlite);
        await test.ForecastAsync(options: TestWorkspace.Quick);
        await test.Database.ExecuteAsync(FromTheFuture);
        var path = test.Database.FilePath;
        await test.StopAsync();
        var before = await File.ReadAllBytesAsync(path);

        var opening = await Assert.ThrowsAsync<StorageException>(() => test.RestartAsync());
        await test.StopAsync();
        var restoring = await Assert.ThrowsAsync<StorageException>(() =>
            other.Workspace.Backups.RestoreAsync(new MemoryStream(before))
        );

        Assert.StartsWith("This workspace was saved by a newer release", opening.Message);
        Assert.StartsWith("This backup was saved by a newer release", restoring.Message);
        Assert.Equal(before, await File.ReadAllBytesAsync(path));
    }

    [Fact]
    public async Task A_PostgreSQL_database_from_a_newer_release_is_refused_before_anything_is_written()
    {
        await using var test = await Databases.StartAsync(Databases.Postgres, runJobs: false);
        await test.Database.ExecuteAsync($"{FromTheFuture}; DROP SCHEMA hangfire CASCADE");

        // Any attempt to write would fail with another message.
        var refusal = await Assert.ThrowsAsync<StorageException>(() =>
            test.RestartAsync(options =>
                options with
                {
                    Postgres = $"{options.Postgres};Options=-c default_transaction_read_only=on",
                }
            )
        );

        Assert.StartsWith("This workspace was saved by a newer release", refusal.Message);
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task Processes_that_start_together_create_the_workspace_once(string database)
    {
        using var folder = new ScratchFolder();
        var connection = await Databases.ConnectionAsync(database);

        var started = await Task.WhenAll(
            Enumerable
                .Range(0, 3)
                .Select(_ =>
                    TestWorkspace.StartAsync(options =>
                        options with
                        {
                            Folder = folder.Path,
                            Postgres = connection,
                            RunJobs = false,
                        }
                    )
                )
        );

        await started[0].Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        Assert.Single(await started[2].Workspace.DataSets.ListAsync());
        foreach (var test in started)
            await test.DisposeAsync();
    }
}
