using System.Diagnostics;
using System.Globalization;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Benchmarks;

/// <summary>Times a run from queueing to its last stored batch, on real worker processes that each have one core.</summary>
internal sealed class WorkersBenchmark : IBenchmark
{
    public string Name => "workers";

    public string Summary => "[LEAVES] [ROUNDS]: one run on one one-core worker and on two, through PostgreSQL.";

    public async Task RunAsync(string[] arguments)
    {
        var (leaves, rounds) = (Number(arguments, 0, 15_000), Number(arguments, 1, 5));
        await using var cluster = await PostgresCluster.StartAsync(durable: true);
        var connection = await cluster.NewDatabaseAsync();
        await using var test = await TestWorkspace.StartAsync(options =>
            options with
            {
                Postgres = connection,
                RunJobs = false,
            }
        );
        var large = (await test.Workspace.DataSets.CreateAsync("Large", Catalogue(leaves))).Latest;
        var warmUp = (await test.Workspace.DataSets.CreateAsync("Warm-up", Catalogue(1000))).Latest;
        Console.WriteLine($"{large.Series:N0} generated monthly series of 60 periods, horizon 12, default settings.");

        var (seconds, runs) = (new[] { new List<double>(), [] }, new List<Guid>());
        for (var round = 0; round < rounds; round++)
        {
            foreach (var count in (int[])[1, 2])
            {
                var workers = await Task.WhenAll(
                    Pinning.Cores.Take(count).Select(core => ChildProcess.WorkerAsync(test.Options, Pinning.To(core)))
                );

                // Workers live long, so their first run, in which most code is compiled, is not timed.
                for (var k = 0; k < count; k++)
                    await ForecastAsync(test, warmUp);
                var (clock, used) = (
                    Stopwatch.StartNew(),
                    Array.ConvertAll(workers, worker => worker.ProcessorSeconds)
                );
                runs.Add(await ForecastAsync(test, large));
                seconds[count - 1].Add(clock.Elapsed.TotalSeconds);
                var busy = string.Join(" + ", workers.Select((worker, k) => $"{worker.ProcessorSeconds - used[k]:F1}"));
                foreach (var worker in workers)
                    await worker.TerminateAsync();

                var shares = workers.Select(worker =>
                    worker.Lines.Count(line => line.Contains("Stored batch") && line.Contains($"{runs[^1]}"))
                );
                Console.WriteLine(
                    $"{count} worker(s): {seconds[count - 1][^1]:F1} s; batches {string.Join(" + ", shares)}; processor time {busy} s"
                );
                foreach (var worker in workers)
                    await worker.DisposeAsync();
            }
        }

        var (alone, shared) = (await FitsAsync(test, runs[0]), await FitsAsync(test, runs[^1]));
        Console.WriteLine(
            $"For each series the run stores {alone.Sum(fits => (long)fits.Length) / 1e3 / large.Series:F1} kB, which unpack to {alone.Sum(Packing.UnpackedLength) / 1e3 / large.Series:F1} kB."
        );
        var same = alone.Count == shared.Count && alone.Zip(shared).All(pair => pair.First.SequenceEqual(pair.Second));
        Console.WriteLine(
            $"Median and range of {rounds} round(s): one worker {Spread(seconds[0], "F1")} s, two {Spread(seconds[1], "F1")} s."
        );
        Console.WriteLine(
            $"Two workers are {Spread([.. seconds[0].Zip(seconds[1], (one, two) => one / two)], "F2")} times as fast as one. Their fits are {(same ? "the same, byte for byte" : "DIFFERENT")}."
        );
    }

    private static string Spread(List<double> figures, string format)
    {
        string Text(double figure) => figure.ToString(format, CultureInfo.InvariantCulture);
        return $"{Text(Statistics.Median([.. figures]))} ({Text(figures.Min())} to {Text(figures.Max())})";
    }

    private static int Number(string[] arguments, int index, int otherwise) =>
        int.TryParse(arguments.ElementAtOrDefault(index), out var number) ? number : otherwise;

    private static Task<List<byte[]>> FitsAsync(TestWorkspace test, Guid run) =>
        test.Database.ReadAsync(tables =>
            tables
                .Batches.Where(batch => batch.RunId == run)
                .OrderBy(batch => batch.Number)
                .Select(batch => batch.Fits)
                .ToListAsync()
        );

    /// <summary>Items in groups of fifty.</summary>
    private static NewVersion Catalogue(int leaves)
    {
        var version = TestWorkspace.Generated(leaves, periods: 60);
        var rows = version.Actuals.Rows.Select(
            (row, leaf) => new ActualsRow([$"Group {(leaf / 50) + 1}", $"Item {leaf + 1}"], row.Values)
        );
        return new NewVersion(new Actuals(["Group", "Item"], version.Actuals.First, [.. rows]), version.Structure);
    }

    private static async Task<Guid> ForecastAsync(TestWorkspace test, VersionInfo version)
    {
        var run = await test.Workspace.Runs.WaitAsync(
            (await test.Workspace.Runs.StartAsync(version.Id, new RunOptions { Horizon = 12 })).Id
        );
        return run.State == RunState.Done ? run.Id : throw new InvalidOperationException(run.Error);
    }
}
