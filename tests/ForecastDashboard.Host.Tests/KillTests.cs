using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.App.Hosting.Tests;

public abstract class KillTests(string database)
{
    private const int Kills = 20;

    [Fact]
    public async Task Twenty_kills_at_seeded_moments_lose_no_acknowledged_write()
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var dataSet = (await test.Workspace.DataSets.CreateAsync("Plans", TestWorkspace.Generated())).Id;
        await test.StopAsync();
        var (random, lines) = (new Random(9), new List<string>());

        for (var kill = 0; kill < Kills; kill++)
        {
            await using var clerk = new ChildProcess(Clerk.CommandLine(kill * 100_000, dataSet, test.Options));
            await clerk.LineAsync($"done {Clerk.Kinds[kill % Clerk.Kinds.Length]}");
            await Task.Delay(random.Next(120));
            await clerk.KillAsync();
            lines.AddRange(clerk.Lines);
        }

        await test.RestartAsync(options => options with { RunJobs = true });
        var audit = new Audit(test, dataSet, lines);
        await audit.AssertAsync();
        Assert.DoesNotContain(lines, line => line.StartsWith("refused", StringComparison.Ordinal));
        Assert.All(Clerk.Kinds, kind => Assert.True(audit.Said("done", kind).Count < audit.Said("begin", kind).Count, $"No kill came during a {kind}."));

        test.Clock.Ahead = Housekeeping.UnusedBlobLife * 2;
        await ActivatorUtilities.CreateInstance<Housekeeping>(test.Services).SweepAsync();
        Assert.False(await test.Database.ReadAsync(tables => Blobs.Unused(tables).AnyAsync()));
    }
}

public sealed class SqliteKillTests() : KillTests(Databases.Sqlite);

public sealed class PostgresKillTests() : KillTests(Databases.Postgres);
