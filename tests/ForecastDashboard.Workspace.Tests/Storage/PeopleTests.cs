using System.Text;
using System.Text.Json;
using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Tests;

public sealed class PeopleTests
{
    [Theory, ClassData(typeof(Databases))]
    public async Task Merging_keeps_the_higher_role_on_each_data_set_and_both_accounts_keys(string database)
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var people = new People(test.Database);
        var old = await test.SignInAsync("Old");
        var current = await test.SignInAsync("New");
        var bob = await test.SignInAsync("Bob");
        (string Name, Role? Old, Role? New, Role Merged)[] cases =
        [
            ("a", Role.Owner, Role.Viewer, Role.Owner),
            ("b", Role.Editor, Role.Owner, Role.Owner),
            ("c", Role.Editor, Role.Viewer, Role.Editor),
            ("d", Role.Viewer, Role.Editor, Role.Editor),
            ("e", Role.Viewer, Role.Viewer, Role.Viewer),
            ("f", Role.Viewer, null, Role.Viewer),
        ];
        foreach (var (name, oldRole, newRole, _) in cases)
        {
            var members = new[]
            {
                (Who: old, Role: oldRole),
                (Who: current, Role: newRole),
                (Who: bob, Role: Role.Owner),
            };
            var owner = members.First(member => member.Role == Role.Owner).Who;
            var dataSet = await owner.DataSets.CreateAsync(name, TestWorkspace.Generated());
            foreach (var (who, role) in members.Where(member => member.Role < Role.Owner))
                await owner.Sharing.SetAsync(dataSet.Id, who.Me.Id, role);
        }

        var token = await old.Tokens.CreateAsync("Feed", isReadOnly: true, days: 1);

        await people.MergeAsync(old.Me.Id, current.Me.Id);

        var merged = (await current.DataSets.ListAsync()).OrderBy(info => info.Name, StringComparer.Ordinal).ToList();
        Assert.Equal(cases.Select(one => (one.Name, one.Merged)), merged.Select(info => (info.Name, info.Role)));
        Assert.Single(await current.Sharing.MembersAsync(merged[0].Id));
        Assert.Equal(current.Me.Id, (await Tokens.FindHolderAsync(test.Database, token.Secret)).Person.Id);
        Assert.Equal(current.Me.Id, (await people.AdmitAsync(new Identity([old.Me.Id], "Old", ""))).Id);
        Assert.Equal(2, (await people.ListAsync()).Count);
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_newcomer_who_signs_in_from_several_tabs_at_once_is_one_person(string database)
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var people = new People(test.Database);
        var identity = new Identity([Guid.NewGuid(), Guid.NewGuid()], "Ann", "");

        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => people.AdmitAsync(identity)));

        Assert.Equal(identity.Keys[0], Assert.Single(await people.ListAsync()).Person.Id);
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task Ending_a_browser_ends_all_its_sessions_and_no_others(string database)
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var sessions = new Sessions(test.Database, changes: null);
        var ann = (await test.SignInAsync("Ann")).Me.Id;
        Guid[] browsers = [Guid.NewGuid(), Guid.NewGuid(), Guid.NewGuid()];
        List<Guid> started = [];
        foreach (var browser in browsers.Concat(browsers))
            started.Add(await sessions.StartAsync(ann, browser, test.Database.Now.AddHours(1)));

        await sessions.EndAsync(browserId: null, sessionId: null);
        await sessions.EndAsync(browsers[0], sessionId: null);
        await sessions.EndAsync(browserId: null, started[1]);

        Assert.Equal([started[2], started[5]], await sessions.LiveAmongAsync(started));
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_token_is_stored_hashed_is_in_no_backup_and_is_its_owners_alone(string database)
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var ann = await test.SignInAsync("Ann");
        var bob = await test.SignInAsync("Bob");
        await ann.DataSets.CreateAsync("Sales", TestWorkspace.Generated());

        var token = await ann.Tokens.CreateAsync("Feed", isReadOnly: true, days: 30);
        await bob.Tokens.RevokeAsync(token.Info);

        var row = await test.Database.ReadAsync(tables => tables.Tokens.SingleAsync());
        Assert.DoesNotContain(token.Secret[3..], JsonSerializer.Serialize(row), StringComparison.OrdinalIgnoreCase);
        Assert.Null(await Tokens.FindHolderAsync(test.Database, row.Hash));
        Assert.Equal(TimeSpan.FromDays(30), row.ExpiresAt - row.CreatedAt);
        using var backup = new StreamReader(await ann.Backups.CreateAsync(), Encoding.Latin1);
        Assert.DoesNotContain(row.Hash, await backup.ReadToEndAsync());
        Assert.Empty(await bob.Tokens.ListAsync());

        Assert.True((await Tokens.FindHolderAsync(test.Database, token.Secret)).IsReadOnly);
        Assert.NotNull(Assert.Single(await ann.Tokens.ListAsync()).UsedAt);
        await Assert.ThrowsAsync<InputException>(() => ann.Tokens.CreateAsync("Feed", isReadOnly: false, days: 30));
        await Assert.ThrowsAsync<InputException>(() => ann.Tokens.CreateAsync("For ever", isReadOnly: true, days: 366));
    }
}
