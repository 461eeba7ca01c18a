using System.IO.Compression;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Jobs;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Hangfire;
using Hangfire.States;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace ForecastDashboard.Workspace.Tests;

public sealed class QueueTests
{
    /// <summary>52 series, which make three batches.</summary>
    private static NewVersion ThreeBatches => TestWorkspace.Generated(leaves: 39);

    [Theory, ClassData(typeof(Databases))]
    public async Task Each_batch_is_one_Hangfire_job_that_holds_only_ids(string database)
    {
        await using var test = await Databases.StartAsync(database);
        var hangfire = StoreOf(test).Storage.GetMonitoringApi();

        var run = (await test.ForecastAsync("Sales", ThreeBatches, TestWorkspace.Quick)).LastRun;

        await Patience.UntilAsync(() => hangfire.SucceededListCount() == 3);
        var arguments = hangfire.SucceededJobs(0, 10).Select(job => string.Join(' ', job.Value.Job.Args.Take(2)));
        Assert.Equal([$"{run.Id} 0", $"{run.Id} 1", $"{run.Id} 2"], arguments.Order());
    }

    /// <summary>
    /// Release 0.1.0 wrote both fixtures from generated data. Of the run's three batches, one is stored and one is
    /// leased. PostgreSQL's also has that release's jobs waiting. The figures are those with which it finished the run.
    /// </summary>
    [Theory, ClassData(typeof(Databases))]
    public async Task A_run_that_the_last_release_left_half_done_finishes_with_that_releases_numbers(string database)
    {
        using var folder = new ScratchFolder();
        var connection = await Databases.ConnectionAsync(database);
        var extension = database == Databases.Sqlite ? "db" : "sql";
        var fixture = Path.Combine(Fixture.Folder, $"queued-by-0.1.0.{extension}.gz");
        await using (var packed = new GZipStream(File.OpenRead(fixture), CompressionMode.Decompress))
        await using (var unpacked = File.Create(folder[$"workspace.{extension}"]))
            await packed.CopyToAsync(unpacked);
        if (database == Databases.Postgres)
            await PostgresCluster.ExecuteAsync(connection, await File.ReadAllTextAsync(folder["workspace.sql"]));

        await using var test = await TestWorkspace.StartAsync(options =>
            options with
            {
                Folder = folder.Path,
                Postgres = connection,
            }
        );
        var queued = Assert.Single(await test.Workspace.DataSets.ListAsync()).LastRun;
        await FinishAsync(test, queued);

        var run = await test.Workspace.Runs.LoadAsync(queued.Id);
        var total = run.Reconcile(new ReconcileOptions { Method = Reconciler.Ols })[SeriesKey.Total];
        static bool AreClose(double one, double other) => Math.Abs(one - other) < 1e-4;
        Assert.Equal([5733.834784, 5764.211189], total.Mean, AreClose);
        Assert.Equal([5779.896723, 5837.637615], total.Quantile(0.9), AreClose);
        Assert.Equal(0, StoreOf(test).Storage.GetMonitoringApi().FailedCount());
    }

    [Fact]
    public async Task A_job_that_meets_a_failure_of_the_database_is_retried_by_Hangfire()
    {
        await using var test = await Databases.StartAsync(Databases.Postgres);

        // A sequence is not rolled back, so only the first attempt to begin a batch fails.
        await test.Database.ExecuteAsync(
            """
            CREATE SEQUENCE tries;
            CREATE FUNCTION once() RETURNS trigger LANGUAGE plpgsql
              AS 'BEGIN IF nextval(''tries'') = 1 THEN RAISE disk_full; END IF; RETURN NEW; END';
            CREATE TRIGGER once BEFORE UPDATE OF "Attempts" ON "Tasks" FOR EACH ROW EXECUTE FUNCTION once();
            """
        );
        var run = (await test.ForecastAsync(options: TestWorkspace.Quick)).LastRun;

        var history = StoreOf(test).Storage.GetMonitoringApi().JobDetails("1").History;
        Assert.Equal(RunState.Done, run.State);
        Assert.Contains(history, state =>
            state.Reason?.StartsWith("Retry attempt 1", StringComparison.Ordinal) == true
        );
    }

    [Fact]
    public async Task A_batch_gets_a_new_job_when_its_own_was_dropped_or_is_with_a_dead_worker()
    {
        await using var test = await Databases.StartAsync(Databases.Postgres, runJobs: false);
        var run = await QueueAsync(test, ThreeBatches);
        var jobs = await test.Database.ReadAsync(tables =>
            tables.Tasks.Where(task => task.Job != null).Select(task => task.Job).ToListAsync()
        );
        var store = StoreOf(test);
        Assert.Equal(JobQueue.WaitingPerRun, jobs.Count);
        Assert.Empty(store.Lost(jobs));

        store.Client.Delete(jobs[0]);
        store.Client.ChangeState(jobs[1], new WithDeadWorker());
        await test.Database.ExecuteAsync("DELETE FROM hangfire.jobqueue");

        Assert.Equal(jobs, store.Lost(jobs));
        await test.RestartAsync(options => options with { RunJobs = true });
        await FinishAsync(test, run);
    }

    [Fact]
    public async Task Of_two_programs_on_one_folder_one_fits_for_both_and_the_other_takes_over()
    {
        await using var first = await TestWorkspace.StartAsync();
        await first.ForecastAsync(options: TestWorkspace.Quick);
        await using var second = await TestWorkspace.StartAsync(_ => first.Options);
        var seenDone = new TaskCompletionSource();
        var run = await QueueAsync(second, ThreeBatches);
        async Task LookAsync(Change _)
        {
            if ((await second.Workspace.Runs.GetAsync(run.Id)).State == RunState.Done)
                seenDone.TrySetResult();
        }

        // The run may have ended before the watch began.
        using var watch = second.Workspace.Watch(run.DataSetId, LookAsync);
        await LookAsync(default);
        await seenDone.Task.WaitAsync(Patience.Limit);
        Assert.False(StoreOf(second).IsOpen);

        await first.StopAsync();
        await FinishAsync(second, await QueueAsync(second, ThreeBatches));
    }

    [Fact]
    public async Task Only_an_administrator_sees_the_queues_and_workers()
    {
        await using var test = await Databases.StartAsync(Databases.Postgres, runJobs: false);
        Person[] people = [.. await Task.WhenAll(MeAsync(test, "Ann"), MeAsync(test, "Bob"), MeAsync(test, "Cy"))];
        string[] administrators = ["ANN@example.test", people[1].Id.ToString(), ""];
        await test.RestartAsync(options => options with { Administrators = administrators });
        Workers As(Person person) => TestWorkspace.TabOf(test.Services, person).Workers;
        var run = await QueueAsync(test, ThreeBatches);

        var waiting = await As(people[0]).OverviewAsync();

        Assert.Empty(waiting.Workers);
        Assert.Equal([new("runs", false, 0, 0, 0), new QueueInfo("small-runs", true, 1, 3, 2)], waiting.Queues);
        Assert.Equal(run.Id, Assert.Single((await As(people[1]).OverviewAsync()).Runs).Id);
        await Assert.ThrowsAsync<AccessException>(() => As(people[2]).OverviewAsync());
        await Assert.ThrowsAsync<AccessException>(() => As(people[2] with { Email = "" }).OverviewAsync());
        await Assert.ThrowsAsync<AccessException>(() => As(null).OverviewAsync());
    }

    [Fact]
    public async Task A_worker_counts_only_while_its_heartbeats_come()
    {
        await using var test = await Databases.StartAsync(Databases.Postgres, runJobs: false);
        var workers = test.Workspace.Workers;
        Assert.False(await workers.AnyAsync());

        using (var connection = StoreOf(test).Storage.GetConnection())
            connection.AnnounceServer("box:42:id", new() { Queues = JobTables.Queues });
        await test.Database.ExecuteAsync("UPDATE hangfire.server SET lastheartbeat = now() + interval '1 hour'");
        Assert.True(await workers.AnyAsync());

        await test.Database.ExecuteAsync("UPDATE hangfire.server SET lastheartbeat = now() - interval '31 seconds'");
        Assert.False(await workers.AnyAsync());
        Assert.True((await workers.OverviewAsync()).Workers is [{ Name: "box:42", IsAnswering: false }]);
    }

    private static JobStore StoreOf(TestWorkspace test) => test.Services.GetRequiredService<JobStore>();

    private static async Task<Person> MeAsync(TestWorkspace test, string name) => (await test.SignInAsync(name)).Me;

    private static async Task<RunInfo> QueueAsync(TestWorkspace test, NewVersion version)
    {
        var dataSet = await test.Workspace.DataSets.CreateAsync("Sales", version);
        return await test.Workspace.Runs.StartAsync(dataSet.Latest.Id, TestWorkspace.Quick);
    }

    private static async Task FinishAsync(TestWorkspace test, RunInfo run)
    {
        var ended = await test.Workspace.Runs.WaitAsync(run.Id).WaitAsync(Patience.Limit);
        Assert.True(ended.State == RunState.Done, ended.Error);
    }

    /// <summary>Hangfire's own state has no public constructor.</summary>
    private sealed class WithDeadWorker : IState
    {
        public string Name => ProcessingState.StateName;
        public string Reason => null;
        public bool IsFinal => false;
        public bool IgnoreJobLoadException => false;

        public Dictionary<string, string> SerializeData() => new() { ["ServerId"] = "gone:1:id" };
    }
}
