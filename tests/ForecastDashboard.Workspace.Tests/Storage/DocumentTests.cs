using System.Collections.Concurrent;
using ForecastDashboard.Workspace.Basics;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Tests;

public sealed class DocumentTests
{
    [Theory, ClassData(typeof(Databases))]
    public async Task Of_several_tabs_that_save_at_once_one_wins_and_the_others_are_told(string database)
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var id = (await test.Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated())).Id;

        var outcomes = await Task.WhenAll(
            Enumerable
                .Range(0, 6)
                .Select(k =>
                    Record
                        .ExceptionAsync(() => test.NewTab().Documents.SaveAsync(id, "plan", "Base", k, 0, logEntry: k))
                        .AsTask()
                )
        );

        var winner = Array.IndexOf(outcomes, null);
        Assert.Equal(5, outcomes.OfType<StaleException>().Count());
        Assert.Equal(winner, (await test.Workspace.Documents.GetAsync<int>(id, "plan", "Base")).Value);
        Assert.Equal(winner, Assert.Single(await test.Workspace.Log.ReadAsync<int>(id, "plan")).Value);
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_tab_cannot_save_over_a_document_that_was_deleted_and_made_again(string database)
    {
        await using var test = await Databases.StartAsync(
            database,
            runJobs: false,
            new WorkspaceLimits { DocumentMegabytes = 1 }
        );
        var (id, documents) = (
            (await test.Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated())).Id,
            test.Workspace.Documents
        );
        var seen = await documents.SaveAsync(id, "plan", "Base", "first", 0);
        await documents.DeleteAsync(id, "plan", "Base", seen.Revision);
        Assert.Empty(await documents.ListAsync<string>(id, "plan"));
        var again = await documents.SaveAsync(id, "plan", "Base", "second\0", 0);

        await Assert.ThrowsAsync<StaleException>(() => documents.SaveAsync(id, "plan", "Base", "third", seen.Revision));
        var tooLarge = await Assert.ThrowsAsync<InputException>(() =>
            documents.SaveAsync(id, "plan", "Base", new string('x', 1 << 20), again.Revision)
        );

        Assert.Contains("Limits:DocumentMegabytes", tooLarge.Message);
        Assert.Equal("second\0", Assert.Single(await documents.ListAsync<string>(id, "plan")).Value);
        Assert.Null(await documents.GetAsync<string>(id, "plan", "From a link\0"));
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task Publishing_twice_publishes_once_and_a_name_cannot_be_used_again(string database)
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var (dataSet, id, publications) = (
            (await test.Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated())).Id,
            Guid.NewGuid(),
            test.Workspace.Publications
        );
        double[] numbers = [0.1, double.NaN, -2e300];

        await Task.WhenAll(
            Enumerable
                .Range(0, 4)
                .Select(_ => publications.PublishAsync(id, dataSet, "vintage", "March", "summary", numbers))
        );
        await Assert.ThrowsAsync<InputException>(() =>
            publications.PublishAsync(Guid.NewGuid(), dataSet, "vintage", "March", "other", numbers)
        );

        Assert.Equal("summary", Assert.Single(await publications.ListAsync<string>(dataSet, "vintage")).Summary);
        Assert.Equal(numbers, await publications.ReadAsync<double[]>(id));
        Assert.Equal(2, await test.Database.ReadAsync(tables => tables.Blobs.CountAsync()));
    }

    [Fact]
    public async Task A_tab_hears_of_a_change_made_on_another_server()
    {
        await using var one = await Databases.StartAsync(Databases.Postgres, runJobs: false);
        await using var other = await TestWorkspace.StartAsync(options =>
            options with
            {
                Postgres = one.Options.Postgres,
                RunJobs = false,
            }
        );
        var id = (await one.Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated())).Id;
        var seen = new ConcurrentQueue<int?>();
        using var watch = other.Workspace.Watch(id, async _ =>
            seen.Enqueue((await other.Workspace.Documents.GetAsync<int>(id, "plan"))?.Value)
        );

        for (var revision = 0; revision < 3; revision++)
        {
            await one.Workspace.Documents.SaveAsync(id, "plan", "", revision, revision);
            await Patience.UntilAsync(() => seen.Contains(revision));
        }

        Assert.Equal(2, seen.Last());
    }
}
