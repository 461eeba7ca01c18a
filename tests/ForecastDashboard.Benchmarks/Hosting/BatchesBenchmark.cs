using System.Collections.Concurrent;
using System.Diagnostics;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Benchmarks;

/// <summary>Measures what the queue adds to a batch, with batches that take next to no time to fit.</summary>
internal sealed class BatchesBenchmark : IBenchmark
{
    private const int WarmUpRuns = 8;
    private const int TimedRuns = 9;

    /// <summary>With their groups, these make a run that is not small, of 48 batches.</summary>
    private const int Leaves = 864;

    private readonly ConcurrentQueue<Activity> _batches = [];

    public string Name => "batches";

    public string Summary => "the wait for a run's first batch, and the cost of each batch beyond its fitting.";

    public async Task RunAsync(string[] arguments)
    {
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Telemetry.Name,
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStarted = _batches.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);

        await using (var alone = await TestWorkspace.StartAsync())
            await MeasureAsync("SQLite", alone);

        await using var cluster = await PostgresCluster.StartAsync(durable: true);
        var connection = await cluster.NewDatabaseAsync();
        await using var team = await TestWorkspace.StartAsync(options => options with { Postgres = connection });
        await MeasureAsync("PostgreSQL", team);
    }

    private async Task MeasureAsync(string database, TestWorkspace test)
    {
        var dataSet = await test.Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated(Leaves, periods: 8));
        var runs = new List<Figures>();
        for (var run = 0; run < WarmUpRuns + TimedRuns; run++)
            runs.Add(await TimeAsync(test, dataSet.Latest));

        double Median(Func<Figures, double> figure) =>
            runs.Skip(WarmUpRuns).Select(figure).Order().ElementAt(TimedRuns / 2);
        Console.WriteLine(
            $"{database}: first batch after {Median(run => run.PickUp):F1} ms. "
                + $"Each batch: {Median(run => run.Elapsed):F1} ms, and "
                + $"processor time {Median(run => run.Own):F1} ms here, "
                + $"{Median(run => run.Database):F1} ms in PostgreSQL."
        );
    }

    private async Task<Figures> TimeAsync(TestWorkspace test, VersionInfo version)
    {
        _batches.Clear();
        var databaseBefore = await DatabaseTimesAsync(test);
        var ownBefore = Environment.CpuUsage.TotalTime;
        var queuedAt = DateTime.UtcNow;
        var run = await test.Workspace.Runs.StartAsync(version.Id, TestWorkspace.Quick with { Horizon = 1 });
        await test.Workspace.Runs.WaitAsync(run.Id);
        var elapsed = DateTime.UtcNow - queuedAt;
        var own = Environment.CpuUsage.TotalTime - ownBefore;
        var databaseAfter = await DatabaseTimesAsync(test);

        var batches = _batches.Where(activity => activity.OperationName == "fit batch").ToList();
        return new Figures(
            (batches[0].StartTimeUtc - queuedAt).TotalMilliseconds,
            elapsed.TotalMilliseconds / batches.Count,
            own.TotalMilliseconds / batches.Count,
            databaseAfter.Sum(used => used.Value - databaseBefore.GetValueOrDefault(used.Key)) / batches.Count
        );
    }

    /// <summary>The milliseconds of processor time that each of PostgreSQL's processes has used.</summary>
    private static async Task<Dictionary<int, double>> DatabaseTimesAsync(TestWorkspace test)
    {
        if (!test.Options.UsesPostgres)
            return [];
        var ids = await test.Database.ReadAsync(tables =>
            tables.Database.SqlQueryRaw<int>("SELECT pid FROM pg_stat_activity").ToListAsync()
        );
        var running = Process.GetProcesses().Where(process => ids.Contains(process.Id));
        return running.ToDictionary(process => process.Id, process => process.TotalProcessorTime.TotalMilliseconds);
    }

    /// <summary>In milliseconds. All but the first are for one batch.</summary>
    private sealed record Figures(double PickUp, double Elapsed, double Own, double Database);
}
