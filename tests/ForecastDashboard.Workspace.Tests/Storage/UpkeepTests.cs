using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Copying;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace ForecastDashboard.Workspace.Tests;

public sealed class UpkeepTests
{
    [Theory, ClassData(typeof(Databases))]
    public async Task A_replaced_run_goes_after_a_week_unless_something_refers_to_it(string database)
    {
        await using var test = await Databases.StartAsync(database);
        var workspace = test.Workspace;
        var dataSet = await test.ForecastAsync(options: TestWorkspace.Quick);
        var replaced = dataSet.LastRun.Id;
        var published = await RunAsync(workspace, dataSet.Latest);
        var vintage = await PublishAsync(test, dataSet.Id);
        var inPlan = await RunAsync(workspace, dataSet.Latest);
        await workspace.Documents.SaveAsync(dataSet.Id, "note", "", inPlan, 0);
        var lastOfDelivery = await RunAsync(workspace, dataSet.Latest);
        var next = await workspace.DataSets.AddVersionAsync(dataSet.Id, TestWorkspace.Generated(periods: 49));
        var replacedLately = await RunAsync(workspace, next);
        test.Clock.Ahead = TimeSpan.FromDays(6);
        var onShow = await RunAsync(workspace, next);

        await SweepAsync(test);
        Assert.Contains(replaced, await RunsAsync(workspace, dataSet.Id));

        test.Clock.Ahead = TimeSpan.FromDays(8);
        await SweepAsync(test);
        Assert.Equal(
            [onShow, replacedLately, lastOfDelivery, inPlan, published],
            await RunsAsync(workspace, dataSet.Id)
        );

        test.Clock.Ahead = TimeSpan.FromDays(4000);
        await SweepAsync(test);
        Assert.Equal([onShow, lastOfDelivery, inPlan, published], await RunsAsync(workspace, dataSet.Id));
        Assert.Equal(4, (await test.Database.RowsAsync())["Batches"].Count);
        Assert.Equal(2, (await workspace.DataSets.VersionsAsync(dataSet.Id)).Count);
        Assert.Equal(published, vintage.Summary.RunId);
        Assert.NotNull(await Use<Vintages>(test).ReadAsync(vintage.Id));
        await Use<Running>(test).FinishAsync(await Use<Running>(test).StartAsync(dataSet.Id));
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_copy_stands_beside_its_original_and_outlives_it(string database)
    {
        await using var test = await Databases.StartAsync(database);
        var workspace = test.Workspace;
        var upload = await workspace.Uploads.StoreAsync("sales.csv", new MemoryStream([1, 2, 3]));
        var original = await test.ForecastAsync(
            "Sales",
            TestWorkspace.Generated() with
            {
                UploadId = upload.Id,
            },
            TestWorkspace.Quick
        );
        var numbers = (await workspace.Runs.LoadAsync(original.LastRun.Id)).Bits();
        await PublishAsync(test, original.Id);
        await workspace.Documents.SaveAsync(original.Id, "note", "", "Friday", 0);
        await workspace.Sharing.SetAsync(original.Id, (await test.SignInAsync("Bob")).Me.Id, Role.Viewer);
        await using var file = await workspace.Backups.CreateAsync();
        await workspace.Documents.SaveAsync(original.Id, "note", "", "Monday", 1);

        using var backup = await workspace.Backups.OpenAsync(file);
        var live = Assert.Single((await backup.RestoreAsync()).Skipped);
        Assert.Equal("Sales (restored)", await backup.AddCopyAsync(live));
        Assert.Equal("Monday", (await workspace.Documents.GetAsync<string>(original.Id, "note")).Value);
        await workspace.DataSets.DeleteAsync(original.Id);
        var deleted = Assert.Single((await backup.RestoreAsync()).Skipped);
        Assert.Equal("Sales (restored 2)", await backup.AddCopyAsync(deleted));
        test.Clock.Ahead = Housekeeping.UndoWindow * 2;
        await SweepAsync(test);

        Assert.True(deleted.IsDeletedHere && !live.IsDeletedHere);
        Assert.Equal(2, (await test.Database.RowsAsync())["DataSets"].Count);
        foreach (var copy in await workspace.DataSets.ListAsync())
        {
            var vintage = Assert.Single(await Use<Vintages>(test).ListAsync(copy.Id));
            Assert.Equal((copy.LastRun.Id, copy.Latest.Id), (vintage.Summary.RunId, vintage.Summary.VersionId));
            Assert.NotNull(await Use<Vintages>(test).ReadAsync(vintage.Id));
            Assert.Equal(numbers, (await workspace.Runs.LoadAsync(copy.LastRun.Id)).Bits());
            Assert.Equal("Friday", (await workspace.Documents.GetAsync<string>(copy.Id, "note")).Value);
            Assert.Equal([1, 2, 3], await workspace.Uploads.BytesAsync(copy.Latest.UploadId.Value));
            Assert.Single(await workspace.Sharing.MembersAsync(copy.Id));
        }
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_data_set_is_handed_over_with_its_runs_and_a_copy_goes_to_the_present_owner(string database)
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var ann = await test.SignInAsync("Ann");
        var bob = await test.SignInAsync("Bob");
        var dataSet = await ann.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        await ann.Sharing.SetAsync(dataSet.Id, bob.Me.Id, Role.Viewer);
        await using var file = await ann.Backups.CreateAsync();
        async Task<IEnumerable<string>> MembersAsync(UserWorkspace who) =>
            (await who.Sharing.MembersAsync(dataSet.Id)).Select(member => $"{member.Person.Name} {member.Role}");

        await ann.Sharing.HandOverAsync(dataSet.Id, bob.Me.Id);
        Assert.Equal(["Bob Owner", "Ann Editor"], await MembersAsync(ann));
        await Assert.ThrowsAsync<AccessException>(() => ann.Sharing.HandOverAsync(dataSet.Id, ann.Me.Id));
        await Assert.ThrowsAsync<InputException>(() => bob.Sharing.HandOverAsync(dataSet.Id, bob.Me.Id));
        await Assert.ThrowsAsync<InputException>(() => bob.Sharing.HandOverAsync(dataSet.Id, Guid.NewGuid()));

        using var backup = await BackupFile.OpenAsync(file, test.Options.Folder, CancellationToken.None);
        await Restoring.AddCopyAsync(test.Database, backup, dataSet.Id, null, CancellationToken.None);
        var run = await bob.Runs.StartAsync(dataSet.Latest.Id, TestWorkspace.Quick);
        await bob.Sharing.HandOverAsync(dataSet.Id, ann.Me.Id, staysAsEditor: false);

        Assert.Equal(["Ann Owner"], await MembersAsync(ann));
        Assert.Equal("Sales (restored)", Assert.Single(await bob.DataSets.ListAsync()).Name);
        Assert.Equal(5, (await ann.Log.ReadAsync<SharingEntry>(dataSet.Id, "sharing")).Count);
        await test.RestartAsync(options => options with { RunJobs = true });
        var ended = await TestWorkspace.TabOf(test.Services, ann.Me).Runs.WaitAsync(run.Id).WaitAsync(Patience.Limit);
        Assert.Equal(RunState.Done, ended.State);
    }

    [Fact]
    public async Task Behind_a_pooler_that_drops_notifications_removing_access_still_reaches_a_tab()
    {
        await using var here = await Databases.StartAsync(Databases.Postgres, runJobs: false);
        using var pooler = new DeafPooler(here.Options.Postgres);
        await using var there = await TestWorkspace.StartAsync(options =>
            options with
            {
                Postgres = pooler.ConnectionString,
            }
        );
        var listener = there.Services.GetServices<IHostedService>().OfType<ChangeListener>().Single();
        var ann = await here.SignInAsync("Ann");
        var bob = await there.SignInAsync("Bob");
        var dataSet = await ann.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        await ann.Sharing.SetAsync(dataSet.Id, bob.Me.Id, Role.Viewer);
        await Patience.UntilAsync(() => listener.IsPolling);
        await RunAsync(ann, dataSet.Latest);
        await bob.DataSets.GetAsync(dataSet.Id);
        var told = new TaskCompletionSource();
        using var watch = bob.WatchForLostAccess(() => told.TrySetResult());

        await ann.Sharing.SetAsync(dataSet.Id, bob.Me.Id, null);

        await told.Task.WaitAsync(Patience.Limit);
        pooler.DropsNotifications = false;
        await Patience.UntilAsync(() => !listener.IsPolling);
    }

    [Fact]
    public async Task Polling_announces_a_change_once_and_nothing_else()
    {
        await using var there = await Databases.StartAsync(Databases.Sqlite, runJobs: false);
        await using var here = await TestWorkspace.StartAsync(_ => there.Options);
        await there.Workspace.DataSets.CreateAsync("Untouched", TestWorkspace.Generated());
        var changed = await there.Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        var poller = here.Services.GetRequiredService<ChangePoller>();
        await poller.PollAsync();
        var announced = new List<Guid>();
        bool Note(Change change)
        {
            if (change.Kind == ChangeKind.Access)
                announced.Add(change.DataSetId);
            return false;
        }

        using var watch = here.Services.GetRequiredService<ChangeFeed>().Watch(Note, _ => Task.CompletedTask);
        await there.Workspace.Documents.SaveAsync(changed.Id, "note", "", 1, 0);
        await poller.PollAsync();
        await poller.PollAsync();

        Assert.Equal([changed.Id], announced);
    }

    [Fact]
    public async Task A_database_of_no_bytes_is_refused_unless_its_making_was_cut_short()
    {
        await using var test = await TestWorkspace.StartAsync();
        var path = test.Database.FilePath;
        await test.StopAsync();
        await File.WriteAllBytesAsync(path, []);

        var refusal = await Assert.ThrowsAsync<StorageException>(() => test.RestartAsync());

        Assert.StartsWith($"The database {path} is an empty file", refusal.Message);
        Assert.Equal(0, new FileInfo(path).Length);
        await File.WriteAllBytesAsync(Path.Combine(test.Options.Folder, "workspace.new"), []);
        await test.RestartAsync();
        Assert.Empty(await test.Workspace.DataSets.ListAsync());
    }

    [Fact]
    public async Task SQLite_asks_the_drive_itself_to_flush_each_commit()
    {
        await using var test = await TestWorkspace.StartAsync();

        var setting = await test.Database.WriteAsync(tables =>
            tables.Database.SqlQueryRaw<int>("PRAGMA fullfsync").ToListAsync()
        );

        Assert.Equal([1], setting);
    }

    private static T Use<T>(TestWorkspace test) => test.Services.CreateScope().ServiceProvider.GetRequiredService<T>();

    private static Task SweepAsync(TestWorkspace test) =>
        ActivatorUtilities.CreateInstance<Housekeeping>(test.Services).SweepAsync();

    private static async Task<IEnumerable<Guid>> RunsAsync(UserWorkspace workspace, Guid dataSetId) =>
        (await workspace.Runs.ListAsync(dataSetId)).Select(run => run.Id);

    private static async Task<Guid> RunAsync(UserWorkspace workspace, VersionInfo version)
    {
        var run = await workspace.Runs.StartAsync(version.Id, TestWorkspace.Quick);
        return (await workspace.Runs.WaitAsync(run.Id).WaitAsync(Patience.Limit)).Id;
    }

    private static async Task<Publication<VintageSummary>> PublishAsync(TestWorkspace test, Guid dataSetId)
    {
        var shown = await Use<Forecasts>(test).RequireAsync(dataSetId, null);
        return await Use<Vintages>(test).PublishAsync(new PublishRequest(Guid.NewGuid(), "March", shown));
    }
}
