using Hangfire;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;
using Hangfire.Storage;

namespace ForecastDashboard.Benchmarks;

/// <summary>
/// Tries Hangfire alone on PostgreSQL, with a whole run queued at once, for what the dashboard keeps parts of its own.
/// A worker dies by taking a job and never answering. The results are counts of jobs, so a busy machine gives the same.
/// </summary>
public sealed class PlainHangfireBenchmark : IBenchmark
{
    private const int Batches = 100;
    private const int Deaths = 12;

    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(1);

    public string Name => "plain-hangfire";

    public string Summary =>
        "What Hangfire does alone with a second run, a dead worker and a batch that kills workers.";

    /// <summary>The job. None is performed: only the order in which they are offered counts.</summary>
    public static void Fit() { }

    public async Task RunAsync(string[] arguments)
    {
        await using var cluster = await PostgresCluster.StartAsync();
        var options = new PostgreSqlStorageOptions { InvisibilityTimeout = Lease, QueuePollInterval = Lease / 10 };
        var storage = new PostgreSqlStorage(
            new NpgsqlConnectionFactory(await cluster.NewDatabaseAsync(), options),
            options
        );
        var client = new BackgroundJobClient(storage);
        using var connection = storage.GetConnection();
        string Queue() => client.Enqueue(() => Fit());

        var first = Enumerable.Range(0, Batches).Select(_ => Queue()).ToList();
        var second = Queue();
        var abandoned = Take(connection);
        await Task.Delay(2 * Lease);
        var order = Enumerable.Range(0, Batches + 1).Select(_ => Finish(Take(connection))).ToList();
        Console.WriteLine($"A second run starts after {order.IndexOf(second)} jobs, with {first.Count} in the first.");
        Console.WriteLine($"A dead worker's lapsed job comes again after {order.IndexOf(abandoned.JobId)} others.");

        var fatal = Queue();
        var deaths = Enumerable.Range(0, Deaths).Select(_ => Take(connection)).ToList();
        var retries = connection.GetJobParameter(fatal, "RetryCount") ?? "none";
        Console.WriteLine($"A job was offered {deaths.Count} times to workers that died. Retries counted: {retries}.");
        Finish(deaths[^1]);
    }

    private static IFetchedJob Take(IStorageConnection connection) =>
        connection.FetchNextJob(["default"], CancellationToken.None);

    private static string Finish(IFetchedJob job)
    {
        job.RemoveFromQueue();
        return job.JobId;
    }
}
