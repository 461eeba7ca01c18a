using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;

namespace ForecastDashboard.Workspace.Tests;

public sealed class OutageTests
{
    [Fact]
    public async Task When_PostgreSQL_crashes_the_message_is_clear_and_the_run_finishes_once_it_is_back()
    {
        Databases.RequirePostgres();
        await using var cluster = await PostgresCluster.StartAsync();
        var connection = await cluster.NewDatabaseAsync();
        await using var test = await TestWorkspace.StartAsync(options =>
            options with
            {
                Postgres = connection,
                LeaseSeconds = 2,
            }
        );
        var version = TestWorkspace.Generated(leaves: 900);
        var dataSet = await test.Workspace.DataSets.CreateAsync("Sales", version);
        var run = await test.Workspace.Runs.StartAsync(dataSet.Latest.Id, TestWorkspace.Quick);
        await Patience.UntilAsync(async () => (await test.Workspace.Runs.GetAsync(run.Id)).Progress > 0);

        await cluster.CrashAsync();
        var refusal = await Assert.ThrowsAsync<StorageException>(() =>
            test.Workspace.DataSets.RenameAsync(dataSet.Id, "Lost")
        );
        await cluster.ResumeAsync();

        Assert.StartsWith("The database cannot be reached.", refusal.Message);
        await Patience.UntilAsync(async () =>
            await Record.ExceptionAsync(() => test.Workspace.Runs.WaitAsync(run.Id).WaitAsync(Patience.Limit))
                is not StorageException
        );
        Assert.Equal("Sales", (await test.Workspace.DataSets.GetAsync(dataSet.Id)).Name);
        Assert.Equal(
            RunNumbers.Directly(version, TestWorkspace.Quick).Bits(),
            (await test.Workspace.Runs.LoadAsync(run.Id)).Bits()
        );
        Assert.Equal(
            RunState.Done,
            (await test.ForecastAsync("Afterwards", options: TestWorkspace.Quick)).LastRun.State
        );
    }

    [Fact]
    public async Task While_PostgreSQL_reports_a_full_disk_nothing_is_half_saved_and_the_run_waits()
    {
        await using var test = await Databases.StartAsync(Databases.Postgres);
        var dataSet = await test.Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        await test.Database.ExecuteAsync(
            """
            CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
            CREATE TRIGGER no_space BEFORE INSERT ON "Chunks" EXECUTE FUNCTION no_space();
            CREATE TRIGGER no_space BEFORE INSERT ON "Batches" EXECUTE FUNCTION no_space();
            """
        );
        var run = await test.Workspace.Runs.StartAsync(dataSet.Latest.Id, TestWorkspace.Quick);

        var refusal = await Assert.ThrowsAsync<StorageException>(() =>
            test.Workspace.DataSets.CreateAsync("Refused", TestWorkspace.Generated())
        );
        await Patience.UntilAsync(async () =>
            await test.Workspace.Runs.GetAsync(run.Id) is { State: RunState.Running, Progress: > 0.99 }
        );
        await test.Database.ExecuteAsync("DROP FUNCTION no_space CASCADE");

        Assert.StartsWith("The disk that holds the database is full", refusal.Message);
        Assert.Equal(RunState.Done, (await test.Workspace.Runs.WaitAsync(run.Id).WaitAsync(Patience.Limit)).State);
        Assert.Single((await test.Database.RowsAsync())["Blobs"]);
    }

    [Fact]
    public async Task While_the_data_folder_is_gone_nothing_is_acknowledged_and_all_is_well_when_it_returns()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not let an open database be moved.");
        await using var test = await Databases.StartAsync(Databases.Sqlite, runJobs: false);
        var (dataSet, folder) = (
            await test.Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated()),
            test.Options.Folder
        );

        Directory.Move(folder, $"{folder}-unplugged");
        var refusal = await Assert.ThrowsAsync<StorageException>(() =>
            test.Workspace.DataSets.RenameAsync(dataSet.Id, "Lost")
        );
        Directory.Move($"{folder}-unplugged", folder);

        Assert.Contains("is missing, so nothing can be read or saved", refusal.Message);
        Assert.Equal("Sales", (await test.Workspace.DataSets.GetAsync(dataSet.Id)).Name);
        await test.Workspace.DataSets.RenameAsync(dataSet.Id, "Back");
    }

    [Fact]
    public async Task A_wrong_setting_is_explained_without_repeating_the_password()
    {
        var right = await Databases.ConnectionAsync(Databases.Postgres);
        (string Connection, string Message)[] cases =
        [
            ($"{right};Password=hunter2", "PostgreSQL refused this account."),
            ($"{right};Database=nowhere", "PostgreSQL has no database of that name."),
            ("postgres://forecasts:hunter2@127.0.0.1/forecasts", "Workspace:Postgres is not a connection string."),
        ];

        foreach (var (connection, message) in cases)
        {
            var refusal = await Assert.ThrowsAsync<StorageException>(() =>
                TestWorkspace.StartAsync(options => options with { Postgres = connection })
            );
            Assert.StartsWith(message, refusal.Message);
            Assert.DoesNotContain("hunter2", refusal.ToString());
        }
    }
}
