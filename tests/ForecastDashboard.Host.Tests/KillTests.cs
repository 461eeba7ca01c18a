using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace ForecastDashboard.App.Hosting.Tests;

public sealed class KillTests
{
    /// <summary>SQLite dies with the server, so it gets the most.</summary>
    [Theory]
    [InlineData(Databases.Sqlite, 20)]
    [InlineData(Databases.Postgres, 8)]
    public async Task Kills_at_seeded_moments_lose_no_acknowledged_write(string database, int kills)
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var dataSet = (await test.Workspace.DataSets.CreateAsync("Plans", TestWorkspace.Generated())).Id;
        await test.StopAsync();
        var (random, lines) = (new Random(9), new List<string>());

        for (var kill = 0; kill < kills; kill++)
        {
            // It will not live long enough to gain from compiling its hot code again.
            await using var clerk = new ChildProcess(
                Clerk.CommandLine(kill * 100_000, dataSet, test.Options),
                ("DOTNET_TC_CallCounting", "0")
            );
            await clerk.LineAsync($"done {Clerk.Kinds[kill % Clerk.Kinds.Length]}");
            await Task.Delay(random.Next(120));
            await clerk.KillAsync();
            lines.AddRange(clerk.Lines);
        }

        await test.RestartAsync(options => options with { RunJobs = true });
        var audit = new Audit(test, dataSet, lines);
        await audit.AssertAsync();
        Assert.DoesNotContain(lines, line => line.StartsWith("refused", StringComparison.Ordinal));
        Assert.All(Clerk.Kinds, kind =>
            Assert.True(
                audit.Said("done", kind).Count < audit.Said("begin", kind).Count,
                $"No kill came during a {kind}."
            )
        );

        test.Clock.Ahead = Housekeeping.UnusedBlobLife * 2;
        await ActivatorUtilities.CreateInstance<Housekeeping>(test.Services).SweepAsync();
        Assert.False(await test.Database.ReadAsync(tables => Blobs.Unused(tables).AnyAsync()));
    }
}
