using System.Reflection;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;

namespace ForecastDashboard.Workspace.Tests;

public sealed class AccessTests
{
    [Theory, ClassData(typeof(Databases))]
    public async Task Each_call_is_open_to_exactly_the_roles_that_may_make_it(string database)
    {
        await using var test = await Databases.StartAsync(database);
        var (ann, bob, third) = (
            await test.SignInAsync("Ann"),
            await test.SignInAsync("Bob"),
            await test.SignInAsync("Cy")
        );
        var things = await ThingsAsync(ann, third.Me.Id);

        foreach (var role in new Role?[] { null, Role.Viewer, Role.Editor, null })
        {
            await ann.Sharing.SetAsync(things.DataSet, bob.Me.Id, role);
            foreach (var (name, needs, call) in Calls(bob, things))
            {
                var failure = await Record.ExceptionAsync(call);
                Assert.True(
                    role >= needs ? failure is null : failure is AccessException,
                    $"{name} as {role?.ToString() ?? "a stranger"}: {failure?.ToString() ?? "allowed"}"
                );
            }

            Assert.Equal(
                role,
                (await bob.DataSets.ListAsync()).SingleOrDefault(dataSet => dataSet.Id == things.DataSet)?.Role
            );
        }
    }

    [Fact]
    public void Every_call_that_takes_an_id_is_in_that_test()
    {
        var taking = typeof(UserWorkspace)
            .GetProperties()
            .Where(service => service.PropertyType.IsClass)
            .SelectMany(service =>
                service
                    .PropertyType.GetMethods(BindingFlags.Public | BindingFlags.Instance)
                    .Where(method =>
                        !method.IsSpecialName
                        && method
                            .GetParameters()
                            .Any(parameter =>
                                parameter.ParameterType == typeof(Guid) || parameter.ParameterType == typeof(NewVersion)
                            )
                    )
                    .Select(method => $"{service.Name}.{method.Name}")
            );

        Assert.Equal(taking.Order(), Calls(null, null).Select(call => call.Name).Order());
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_stranger_learns_nothing_and_nobody_signed_in_may_do_anything(string database)
    {
        await using var test = await Databases.StartAsync(database);
        var (ann, bob, nobody) = (
            await test.SignInAsync("Ann"),
            await test.SignInAsync("Bob"),
            TestWorkspace.TabOf(test.Services, null)
        );
        var things = await ThingsAsync(ann, bob.Me.Id);
        var missing = new Things(
            Guid.NewGuid(),
            Guid.NewGuid(),
            Guid.NewGuid(),
            Guid.NewGuid(),
            Guid.NewGuid(),
            bob.Me.Id
        );
        var waiting = await ann.Uploads.StoreAsync("not yet imported.csv", new MemoryStream([1]));

        foreach (var (real, absent) in Calls(bob, things).Zip(Calls(bob, missing)))
            Assert.Equal(
                (await Assert.ThrowsAsync<AccessException>(absent.Call)).Message,
                (await Assert.ThrowsAsync<AccessException>(real.Call)).Message
            );
        foreach (var (_, _, call) in Calls(nobody, things))
            await Assert.ThrowsAsync<AccessException>(call);
        await Assert.ThrowsAsync<AccessException>(() => bob.Uploads.OpenAsync(waiting.Id));
        await Assert.ThrowsAsync<AccessException>(() => nobody.DataSets.ListAsync());
        await Assert.ThrowsAsync<AccessException>(() => nobody.Backups.CreateAsync());

        await ann.Sharing.SetAsync(things.DataSet, bob.Me.Id, Role.Editor);
        await ann.DataSets.DeleteAsync(things.DataSet);
        Assert.Empty(await bob.DataSets.ListDeletedAsync());
        foreach (var (_, _, call) in Calls(bob, things))
            await Assert.ThrowsAsync<AccessException>(call);
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task Removing_access_stops_that_persons_runs_and_tells_their_tabs(string database)
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var (ann, bob) = (await test.SignInAsync("Ann"), await test.SignInAsync("Bob"));
        var dataSet = await ann.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        await ann.Sharing.SetAsync(
            dataSet.Id,
            Assert.Single(await ann.Sharing.FindPeopleAsync("BOB@")).Id,
            Role.Editor
        );
        var bobs = await bob.Runs.StartAsync(dataSet.Latest.Id, TestWorkspace.Quick);
        var anns = await ann.Runs.StartAsync(dataSet.Latest.Id, TestWorkspace.Quick with { Horizon = 3 });
        var told = new TaskCompletionSource();
        using var watch = bob.WatchForLostAccess(() => told.TrySetResult());

        await ann.Sharing.SetAsync(dataSet.Id, bob.Me.Id, null);

        await told.Task.WaitAsync(Patience.Limit);
        Assert.Equal(RunState.Cancelled, (await ann.Runs.GetAsync(bobs.Id)).State);
        Assert.Equal(RunState.Queued, (await ann.Runs.GetAsync(anns.Id)).State);
        Assert.Equal(
            [null, Role.Editor],
            (await ann.Log.ReadAsync<SharingEntry>(dataSet.Id, "sharing")).Select(entry => entry.Value.Role)
        );
    }

    private static async Task<Things> ThingsAsync(UserWorkspace owner, Guid someone)
    {
        var upload = await owner.Uploads.StoreAsync("sales.csv", new MemoryStream([1]));
        var dataSet = await owner.DataSets.CreateAsync(
            "Sales",
            TestWorkspace.Generated() with
            {
                UploadId = upload.Id,
            }
        );
        var run = await owner
            .Runs.WaitAsync((await owner.Runs.StartAsync(dataSet.Latest.Id, TestWorkspace.Quick)).Id)
            .WaitAsync(Patience.Limit);
        var published = await owner.Publications.PublishAsync(Guid.NewGuid(), dataSet.Id, "vintage", "March", 1, 2);

        // What is already in memory is guarded no less.
        await owner.Runs.LoadAsync(run.Id);
        return new Things(dataSet.Id, dataSet.Latest.Id, run.Id, upload.Id, published.Id, someone);
    }

    private static (string Name, Role Needs, Func<Task> Call)[] Calls(UserWorkspace me, Things it) =>
        [
            ("Uploads.GetAsync", Role.Viewer, () => me.Uploads.GetAsync(it.Upload)),
            ("Uploads.OpenAsync", Role.Viewer, () => me.Uploads.OpenAsync(it.Upload)),
            ("Uploads.DiscardIfUnusedAsync", Role.Viewer, async () =>
            {
                // Someone else's file stays, whoever asks.
                await me.Uploads.DiscardIfUnusedAsync(it.Upload);
                await me.Uploads.GetAsync(it.Upload);
            }),
            ("DataSets.GetAsync", Role.Viewer, () => me.DataSets.GetAsync(it.DataSet)),
            ("DataSets.VersionsAsync", Role.Viewer, () => me.DataSets.VersionsAsync(it.DataSet)),
            ("DataSets.GetVersionAsync", Role.Viewer, () => me.DataSets.GetVersionAsync(it.Version)),
            ("DataSets.LoadAsync", Role.Viewer, () => me.DataSets.LoadAsync(it.Version)),
            ("DataSets.LoadLedgerAsync", Role.Viewer, () => me.DataSets.LoadLedgerAsync(it.Version)),
            ("Runs.GetAsync", Role.Viewer, () => me.Runs.GetAsync(it.Run)),
            ("Runs.ListAsync", Role.Viewer, () => me.Runs.ListAsync(it.DataSet)),
            ("Runs.LatestDoneAsync", Role.Viewer, () => me.Runs.LatestDoneAsync(it.DataSet)),
            ("Runs.WaitAsync", Role.Viewer, () => me.Runs.WaitAsync(it.Run)),
            ("Runs.LoadAsync", Role.Viewer, () => me.Runs.LoadAsync(it.Run)),
            ("Documents.GetAsync", Role.Viewer, () => me.Documents.GetAsync<int>(it.DataSet, "plan")),
            ("Documents.ListAsync", Role.Viewer, () => me.Documents.ListAsync<int>(it.DataSet, "plan")),
            ("Log.ReadAsync", Role.Viewer, () => me.Log.ReadAsync<int>(it.DataSet, "plan")),
            ("Publications.ListAsync", Role.Viewer, () => me.Publications.ListAsync<int>(it.DataSet, "vintage")),
            ("Publications.ReadAsync", Role.Viewer, () => me.Publications.ReadAsync<int>(it.Publication)),
            ("Sharing.MembersAsync", Role.Viewer, () => me.Sharing.MembersAsync(it.DataSet)),
            ("DataSets.CreateAsync", Role.Editor, async () =>
                await me.DataSets.DeleteAsync(
                    (
                        await me.DataSets.CreateAsync("A copy", TestWorkspace.Generated() with { UploadId = it.Upload })
                    ).Id
                )
            ),
            ("DataSets.AddVersionAsync", Role.Editor, () =>
                me.DataSets.AddVersionAsync(it.DataSet, TestWorkspace.Generated())
            ),
            ("DataSets.GoBackAsync", Role.Editor, async () =>
            {
                var latest = (await me.DataSets.GetAsync(it.DataSet)).Latest;
                await me.DataSets.GoBackAsync(it.DataSet, await me.DataSets.GetVersionAsync(it.Version), latest.Id);
            }),
            ("DataSets.RenameAsync", Role.Editor, () => me.DataSets.RenameAsync(it.DataSet, "Renamed")),
            ("Runs.StartAsync", Role.Editor, () => me.Runs.StartAsync(it.Version, TestWorkspace.Quick)),
            ("Runs.SupersedeAsync", Role.Editor, async () =>
                await me.Runs.SupersedeAsync(
                    it.Version,
                    TestWorkspace.Quick,
                    (await me.Runs.ListAsync(it.DataSet)).Count
                )
            ),
            ("Runs.CancelAsync", Role.Editor, () => me.Runs.CancelAsync(it.Run)),
            ("Documents.SaveAsync", Role.Editor, () => me.Documents.SaveAsync(it.DataSet, "plan", "", 1, 0)),
            ("Documents.DeleteAsync", Role.Editor, () => me.Documents.DeleteAsync(it.DataSet, "plan", "", 1)),
            ("Log.AppendAsync", Role.Editor, () => me.Log.AppendAsync(it.DataSet, "plan", 1)),
            ("Publications.PublishAsync", Role.Editor, () =>
                me.Publications.PublishAsync(Guid.NewGuid(), it.DataSet, "vintage", "April", 1, 2)
            ),
            ("Sharing.SetAsync", Role.Owner, () => me.Sharing.SetAsync(it.DataSet, it.Someone, Role.Viewer)),
            ("Sharing.HandOverAsync", Role.Owner, () => me.Sharing.HandOverAsync(it.DataSet, it.Someone)),
            ("DataSets.DeleteAsync", Role.Owner, () => me.DataSets.DeleteAsync(it.DataSet)),
            ("DataSets.UndeleteAsync", Role.Owner, () => me.DataSets.UndeleteAsync(it.DataSet)),
        ];

    private sealed record Things(Guid DataSet, Guid Version, Guid Run, Guid Upload, Guid Publication, Guid Someone);
}
