using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Copying;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Tests;

public sealed class BackupTests
{
    [Theory]
    [InlineData(Databases.Sqlite, Databases.Postgres)]
    [InlineData(Databases.Postgres, Databases.Sqlite)]
    public async Task A_backup_carries_every_row_of_every_table_to_the_other_database(string from, string to)
    {
        await using var source = await Databases.StartAsync(from);
        await using var target = await Databases.StartAsync(to, runJobs: false);
        var dataSet = await FillAsync(source);
        await source.Workspace.Sharing.SetAsync(dataSet.Id, (await source.SignInAsync("Bob")).Me.Id, Role.Viewer);
        await source.Workspace.DataSets.DeleteAsync(
            (await source.ForecastAsync("Deleted", options: TestWorkspace.Quick)).Id
        );
        await source.RestartAsync(options => options with { RunJobs = false });
        var queued = await source.Workspace.Runs.StartAsync(dataSet.Latest.Id, TestWorkspace.Quick);
        var backup = await BackUpAsync(source);

        // A job belongs to the queue of the database that it was in.
        await source.Database.ExecuteAsync("""UPDATE "Tasks" SET "Job" = NULL""");
        Assert.Equal(2, (await Restoring.RestoreAsync(target.Database, new MemoryStream(backup), null)).Added);

        var rows = await source.Database.RowsAsync();
        Assert.All(rows, table => Assert.True(table.Value.Count > 0, $"The test puts nothing in {table.Key}."));
        Assert.Equal(rows, await target.Database.RowsAsync());
        await target.RestartAsync(options => options with { RunJobs = true });
        Assert.Equal(RunState.Done, (await target.Workspace.Runs.WaitAsync(queued.Id).WaitAsync(Patience.Limit)).State);
        Assert.Empty(
            Directory
                .GetFileSystemEntries(target.Options.Folder, ".backup*")
                .Concat(Directory.GetFileSystemEntries(source.Options.Folder, ".backup*"))
        );
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task Restoring_a_laptop_adds_to_a_team_server_and_overwrites_nothing(string database)
    {
        await using var laptop = await Databases.StartAsync(Databases.Sqlite);
        await using var team = await Databases.StartAsync(database, runJobs: false);
        var (ann, bob) = (await team.SignInAsync("Ann"), await team.SignInAsync("Bob"));
        await bob.DataSets.CreateAsync("Bob's", TestWorkspace.Generated());
        var dataSet = await FillAsync(laptop);
        var backup = await BackUpAsync(laptop);

        Assert.Equal(1, (await Restoring.RestoreAsync(team.Database, new MemoryStream(backup), null)).OwnedLocally);
        await Restoring.RestoreAsync(
            team.Database,
            new MemoryStream(backup),
            await Restoring.FindOwnerAsync(team.Database, "ANN@example.test")
        );
        await ann.DataSets.RenameAsync(dataSet.Id, "Changed since");
        var again = await Restoring.RestoreAsync(team.Database, new MemoryStream(backup), bob.Me.Id);

        Assert.Equal("Restored 0 data sets. 1 was here already, and is unchanged.", again.ToString());
        Assert.Equal("Changed since", Assert.Single(await ann.DataSets.ListAsync()).Name);
        Assert.Equal("Bob's", Assert.Single(await bob.DataSets.ListAsync()).Name);
        Assert.Equal(
            (await laptop.Workspace.Runs.LoadAsync(dataSet.LastRun.Id)).Bits(),
            (await ann.Runs.LoadAsync(dataSet.LastRun.Id)).Bits()
        );
        await Assert.ThrowsAsync<InputException>(() => Restoring.FindOwnerAsync(team.Database, "nobody@example.test"));
        await Assert.ThrowsAsync<AccessException>(() => bob.Backups.RestoreAsync(new MemoryStream(backup)));
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task My_backup_holds_what_I_own_and_nothing_that_is_only_shared_with_me(string database)
    {
        await using var team = await Databases.StartAsync(database, runJobs: false);
        await using var laptop = await Databases.StartAsync(Databases.Sqlite, runJobs: false);
        var (ann, bob, _) = (
            await team.SignInAsync("Ann"),
            await team.SignInAsync("Bob"),
            await team.SignInAsync("Cy")
        );
        await ann.DataSets.CreateAsync("Ann's", TestWorkspace.Generated());
        var upload = await bob.Uploads.StoreAsync("bob.csv", new MemoryStream("secret of Bob"u8.ToArray()));
        await bob.Sharing.SetAsync(
            (
                await bob.DataSets.CreateAsync("secret of Bob", TestWorkspace.Generated() with { UploadId = upload.Id })
            ).Id,
            ann.Me.Id,
            Role.Editor
        );

        using var backup = new MemoryStream();
        await using (var file = await ann.Backups.CreateAsync())
            await file.CopyToAsync(backup);
        await laptop.Workspace.Backups.RestoreAsync(new MemoryStream(backup.ToArray()));

        Assert.Equal("Ann's", Assert.Single(await laptop.Workspace.DataSets.ListAsync()).Name);
        Assert.DoesNotMatch("secret of Bob|bob@|cy@", System.Text.Encoding.Latin1.GetString(backup.ToArray()));
        Assert.Empty(Directory.GetFileSystemEntries(team.Options.Folder, ".backup*"));
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_backup_shows_one_moment_and_holds_up_no_writer(string database)
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        await test.Workspace.DataSets.CreateAsync("Before", TestWorkspace.Generated());

        var (before, after) = await test.Database.SnapshotAsync(async tables =>
        {
            var first = await tables.DataSets.CountAsync();
            await test.Workspace.DataSets.CreateAsync("During", TestWorkspace.Generated());
            return (first, await tables.Versions.CountAsync());
        });

        Assert.Equal((1, 1), (before, after));
    }

    [Fact]
    public async Task A_file_that_is_cut_short_damaged_or_no_backup_at_all_restores_nothing()
    {
        await using var source = await Databases.StartAsync(Databases.Sqlite);
        await using var target = await Databases.StartAsync(Databases.Sqlite, runJobs: false);
        await FillAsync(source);
        var backup = await BackUpAsync(source);
        byte[] holed = [.. backup];
        Array.Clear(holed, 3 * 4096, 8 * 4096);

        foreach (
            var bad in new[]
            {
                [],
                "Month,Sales\n2024-01,5\n"u8.ToArray(),
                backup[..(backup.Length / 2)],
                backup[..^100],
                holed,
            }
        )
            Assert.StartsWith(
                "This is not a whole backup",
                (
                    await Assert.ThrowsAsync<InputException>(() =>
                        target.Workspace.Backups.RestoreAsync(new MemoryStream(bad))
                    )
                ).Message
            );

        Assert.Empty(await target.Workspace.DataSets.ListAsync());
        Assert.Empty(Directory.GetFileSystemEntries(target.Options.Folder, ".backup*"));
    }

    private static async Task<DataSetInfo> FillAsync(TestWorkspace test)
    {
        var upload = await test.Workspace.Uploads.StoreAsync(
            "sales.csv",
            new MemoryStream(new byte[Blobs.ChunkSize + 5])
        );
        var dataSet = await test.ForecastAsync(
            "Sales",
            TestWorkspace.Generated(leaves: 30) with
            {
                UploadId = upload.Id,
            },
            TestWorkspace.Quick
        );
        await test.Workspace.Documents.SaveAsync(dataSet.Id, "plan", "Base", 1.5, 0, "Saved");
        await test.Workspace.Publications.PublishAsync(
            Guid.NewGuid(),
            dataSet.Id,
            "vintage",
            "March",
            1,
            new[] { 2.5 }
        );
        return dataSet;
    }

    private static async Task<byte[]> BackUpAsync(TestWorkspace test)
    {
        byte[] bytes = null;
        await BackupFile.WriteAsync(
            test.Database,
            tables => tables.DataSets,
            test.Options.Folder,
            path => bytes = File.ReadAllBytes(path),
            CancellationToken.None
        );
        return bytes;
    }
}
