using System.Diagnostics;
using ForecastDashboard.Workspace;

namespace ForecastDashboard.Benchmarks;

/// <summary>Times a run from queueing to its last stored batch, on real worker processes that each have one core.</summary>
internal sealed class WorkersBenchmark : IBenchmark
{
    public string Name => "workers";

    public string Summary => "[LEAVES] [ROUNDS]: one run on one one-core worker and on two, through PostgreSQL.";

    public async Task RunAsync(string[] arguments)
    {
        var (leaves, rounds) = (Number(arguments, 0, 1500), Number(arguments, 1, 2));
        await using var cluster = await PostgresCluster.StartAsync(durable: true);
        var connection = await cluster.NewDatabaseAsync();
        await using var test = await TestWorkspace.StartAsync(options => options with { Postgres = connection, RunJobs = false });
        var large = (await test.Workspace.DataSets.CreateAsync("Large", TestWorkspace.Generated(leaves, periods: 60))).Latest;
        var warmUp = (await test.Workspace.DataSets.CreateAsync("Warm-up", TestWorkspace.Generated(leaves: 150, periods: 60))).Latest;
        Console.WriteLine($"{large.Series:N0} generated monthly series of 60 periods, horizon 12, default settings.");

        var (seconds, runs) = (new[] { new List<double>(), [] }, new List<Guid>());
        for (var round = 0; round < rounds; round++)
        {
            foreach (var count in (int[])[1, 2])
            {
                var workers = await Task.WhenAll(Pinning.Cores.Take(count).Select(core => ChildProcess.WorkerAsync(test.Options, Pinning.To(core))));
                await ForecastAsync(test, warmUp);
                var clock = Stopwatch.StartNew();
                runs.Add(await ForecastAsync(test, large));
                seconds[count - 1].Add(clock.Elapsed.TotalSeconds);
                foreach (var worker in workers) await worker.TerminateAsync();

                var shares = workers.Select(worker => worker.Lines.Count(line => line.Contains("Stored batch") && line.Contains($"{runs[^1]}")));
                Console.WriteLine($"{count} worker(s): {seconds[count - 1][^1]:F1} s, batches {string.Join(" + ", shares)}");
                foreach (var worker in workers) await worker.DisposeAsync();
            }
        }

        var (alone, shared) = ((await test.Workspace.Runs.LoadAsync(runs[0])).Bits(), (await test.Workspace.Runs.LoadAsync(runs[^1])).Bits());
        Console.WriteLine($"Two workers are {seconds[0].Average() / seconds[1].Average():F2} times as fast as one. Their numbers are {(alone.SequenceEqual(shared) ? "the same, bit for bit" : "DIFFERENT")}.");
    }

    private static int Number(string[] arguments, int index, int otherwise) => int.TryParse(arguments.ElementAtOrDefault(index), out var number) ? number : otherwise;

    private static async Task<Guid> ForecastAsync(TestWorkspace test, VersionInfo version)
    {
        var run = await test.Workspace.Runs.WaitAsync((await test.Workspace.Runs.StartAsync(version.Id, new RunOptions { Horizon = 12 })).Id);
        return run.State == RunState.Done ? run.Id : throw new InvalidOperationException(run.Error);
    }
}
