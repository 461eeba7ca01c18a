using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using ForecastDashboard.Engine.Runs;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Jobs;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace ForecastDashboard.Workspace.Tests;

public sealed class RunTests
{
    [Theory, ClassData(typeof(Databases))]
    public async Task A_run_reports_progress_batch_by_batch_and_a_restart_finishes_only_the_rest(string database)
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var version = TestWorkspace.Generated(leaves: 120);
        var run = await QueueAsync(test, version);
        var heard = new ConcurrentQueue<ChangeKind>();
        using var watch = test.Workspace.Watch(run.DataSetId, change => Task.Run(() => heard.Enqueue(change.Kind)));
        Assert.Equal((RunState.Queued, 0), (run.State, run.Progress));

        var attempt = await BeginAsync(test, run, batch: 0);
        await TasksOf(test).StoreAsync(attempt, await FitAsync(test, attempt));
        var partly = await test.Workspace.Runs.GetAsync(run.Id);
        var stored = Assert.Single((await test.Database.RowsAsync())["Batches"]);
        Assert.Equal(RunState.Running, partly.State);
        Assert.Equal(1.0 / attempt.Run.BatchCount, partly.Progress, 1e-9);
        await Assert.ThrowsAsync<InputException>(() => test.Workspace.Runs.LoadAsync(run.Id));
        await Patience.UntilAsync(() => heard.Contains(ChangeKind.Progress));

        await test.RestartAsync(options => options with { RunJobs = true });

        await test.Workspace.Runs.WaitAsync(run.Id).WaitAsync(Patience.Limit);
        Assert.Contains(stored, (await test.Database.RowsAsync())["Batches"]);
        Assert.Equal(
            RunNumbers.Directly(version, TestWorkspace.Quick).Bits(),
            (await test.Workspace.Runs.LoadAsync(run.Id)).Bits()
        );
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task Cancel_takes_the_batch_from_its_worker_and_keeps_no_fits(string database)
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var run = await QueueAsync(test, TestWorkspace.Generated(leaves: 120));
        var tasks = TasksOf(test);
        var done = await BeginAsync(test, run, batch: 0);
        var held = await BeginAsync(test, run, batch: 1);
        await tasks.StoreAsync(done, await FitAsync(test, done));
        Assert.True(await tasks.ReportAsync(held, 0.25));

        await test.Workspace.Runs.CancelAsync(run.Id);

        Assert.False(await tasks.ReportAsync(held, 0.5));
        Assert.False(await tasks.StoreAsync(held, await FitAsync(test, held)));
        Assert.Null(await BeginAsync(test, run, batch: 2));
        Assert.Equal(RunState.Cancelled, (await test.Workspace.Runs.WaitAsync(run.Id)).State);
        Assert.Empty((await test.Database.RowsAsync())["Batches"]);
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_small_run_finishes_while_a_huge_one_has_barely_begun_and_Cancel_frees_the_worker(
        string database
    )
    {
        await using var test = await Databases.StartAsync(database);
        var endless = new RunOptions
        {
            Horizon = 12,
            Backtest = new() { Origins = 200 },
        };
        var huge = await QueueAsync(test, TestWorkspace.Generated(leaves: 1500, periods: 260), endless);
        await Patience.UntilAsync(async () => (await test.Workspace.Runs.GetAsync(huge.Id)).State == RunState.Running);

        var small = await test.ForecastAsync("Small", options: TestWorkspace.Quick);

        Assert.Equal(RunState.Done, small.LastRun.State);
        Assert.True(await test.Workspace.Runs.GetAsync(huge.Id) is { State: RunState.Running, Progress: < 0.5 });
        await test.Workspace.Runs.CancelAsync(huge.Id);
        Assert.Equal(
            RunState.Done,
            (
                await test.ForecastAsync(
                    "Not small",
                    TestWorkspace.Generated(leaves: Runs.SmallRunSeries),
                    TestWorkspace.Quick
                )
            )
                .LastRun
                .State
        );
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_large_run_takes_turns_with_a_huge_one_that_came_first(string database)
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var huge = await QueueAsync(test, TestWorkspace.Generated(leaves: 20_000, periods: 12));
        var large = await QueueAsync(test, TestWorkspace.Generated(leaves: 390, periods: 12));
        var stored = new ConcurrentQueue<Guid>();
        using var listener = ListenForBatches(stored);

        await test.RestartAsync(options => options with { RunJobs = true });
        await test.Workspace.Runs.WaitAsync(large.Id).WaitAsync(Patience.Limit);

        // The large run's 521 series make 22 batches, and the huge one's 107.
        var turns = stored.Where(run => run == huge.Id || run == large.Id).ToList();
        var hugeTurns = turns.Take(turns.LastIndexOf(large.Id)).Count(run => run == huge.Id);
        Assert.InRange(hugeTurns, 22 / 2, 22 * 2);
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_batch_that_two_workers_fit_is_stored_once_and_a_job_that_was_replaced_does_nothing(
        string database
    )
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var run = await QueueAsync(test, TestWorkspace.Generated(leaves: 30));
        var tasks = TasksOf(test);
        var silent = await BeginAsync(test, run, batch: 0);
        var next = await BeginAsync(test, run, batch: 0);
        var fits = await FitAsync(test, next);

        Assert.Null(await tasks.BeginAsync(run.Id, 0, silent.Job));
        Assert.False(await tasks.ReportAsync(silent, 0.5));
        var stored = await Task.WhenAll(tasks.StoreAsync(silent, fits), tasks.StoreAsync(next, fits));

        Assert.Equal([false, true], stored.Order());
        Assert.Single((await test.Database.RowsAsync())["Batches"]);
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_batch_that_keeps_killing_its_workers_fails_the_run_with_a_reason(string database)
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var run = await QueueAsync(test, TestWorkspace.Generated());
        await TasksOf(test).WithdrawAsync(await BeginAsync(test, run, batch: 0));

        var attempts = 0;
        while (await BeginAsync(test, run, batch: 0) is not null)
            attempts++;

        Assert.Equal(BatchTasks.MaxAttempts, attempts);
        Assert.Contains("running out of memory", (await test.Workspace.Runs.GetAsync(run.Id)).Error);
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_double_click_queues_one_run_and_each_limit_is_refused_by_name(string database)
    {
        await using var test = await Databases.StartAsync(
            database,
            runJobs: false,
            new WorkspaceLimits { QueuedRunsPerPerson = 2, QueuedRuns = 3 }
        );
        var (ann, bob) = (await test.SignInAsync("Ann"), await test.SignInAsync("Bob"));
        var dataSet = await ann.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        await ann.Sharing.SetAsync(dataSet.Id, bob.Me.Id, Role.Editor);
        Task<RunInfo> StartAsync(UserWorkspace who, int horizon, int origins = 1) =>
            who.Runs.StartAsync(
                dataSet.Latest.Id,
                new RunOptions
                {
                    Horizon = horizon,
                    Backtest = new() { Origins = origins },
                }
            );
        static async Task RefusedAsync(string limit, Task starting) =>
            Assert.StartsWith(
                $"The limit on {limit},",
                (await Assert.ThrowsAsync<InputException>(() => starting)).Message
            );

        await RefusedAsync("the horizon is 1,000", StartAsync(ann, 1001));
        await RefusedAsync("backtest origins is 200", StartAsync(ann, 1, origins: 201));
        Assert.Single((await Task.WhenAll(StartAsync(ann, 1), StartAsync(ann, 1))).DistinctBy(run => run.Id));
        await StartAsync(ann, 2);
        await RefusedAsync("queued runs for one person is 2", StartAsync(ann, 3));
        await StartAsync(bob, 4);
        await RefusedAsync("queued runs is 3", StartAsync(bob, 5));
    }

    [Fact]
    public async Task A_run_that_could_never_be_opened_is_given_up_by_name_at_its_first_batch()
    {
        await using var test = await Databases.StartAsync(
            Databases.Sqlite,
            limits: new WorkspaceLimits { LoadedMegabytes = 2 }
        );

        var run = (
            await test.ForecastAsync(
                version: TestWorkspace.Generated(leaves: 450),
                options: TestWorkspace.Quick with
                {
                    Backtest = new() { Origins = 12, Step = 1 },
                }
            )
        ).LastRun;

        Assert.Equal(RunState.Failed, run.State);
        Assert.StartsWith("The limit on memory for open forecasts is 2 MB", run.Error);
        Assert.Equal(RunState.Done, (await test.ForecastAsync("Small", options: TestWorkspace.Quick)).LastRun.State);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("pooled")]
    public void Batches_fitted_apart_in_any_order_and_stored_give_the_numbers_of_one_process(string model)
    {
        var (version, options) = (
            TestWorkspace.Generated(leaves: 45, periods: 40),
            new RunOptions
            {
                Horizon = 4,
                Fit = new() { Model = Model.Find(model) },
            }
        );
        RunPlan NewWorker() =>
            new(
                Hierarchy.From(version.Actuals, version.Structure),
                StoredJson.Read<RunOptions>(StoredJson.Write(options))
            );
        var plan = NewWorker();

        var batches = Enumerable
            .Range(0, plan.BatchCount)
            .Reverse()
            .Select(batch => Packing.Unpack<FitBatch>(Packing.Pack(NewWorker().Fit(batch))));

        Assert.True(plan.BatchCount > 1);
        Assert.Equal(RunNumbers.Directly(version, options).Bits(), plan.Assemble(batches).Bits());
    }

    private static BatchTasks TasksOf(TestWorkspace test) => test.Services.GetRequiredService<BatchTasks>();

    /// <summary>Gives the batch a new job, and begins it as a worker would.</summary>
    private static async Task<Attempt> BeginAsync(TestWorkspace test, RunInfo run, int batch)
    {
        var job = Random.Shared.NextInt64(1 << 30, long.MaxValue).ToString(CultureInfo.InvariantCulture);
        await test.Database.WriteAsync(tables =>
            tables
                .Tasks.Where(task => task.RunId == run.Id && task.Number == batch)
                .ExecuteUpdateAsync(set => set.SetProperty(task => task.Job, job))
        );
        return await TasksOf(test).BeginAsync(run.Id, batch, job);
    }

    /// <summary>Notes the run of each batch that is fitted in this process.</summary>
    private static ActivityListener ListenForBatches(ConcurrentQueue<Guid> runs)
    {
        var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Telemetry.Name,
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = activity =>
            {
                if (activity.GetTagItem("run.id") is Guid run)
                    runs.Enqueue(run);
            },
        };
        ActivitySource.AddActivityListener(listener);
        return listener;
    }

    private static async Task<RunInfo> QueueAsync(TestWorkspace test, NewVersion version, RunOptions options = null) =>
        await test.Workspace.Runs.StartAsync(
            (await test.Workspace.DataSets.CreateAsync("Sales", version)).Latest.Id,
            options ?? TestWorkspace.Quick
        );

    private static async Task<byte[]> FitAsync(TestWorkspace test, Attempt attempt) =>
        Packing.Pack((await test.Services.GetRequiredService<Loader>().PlanAsync(attempt.Run)).Fit(attempt.Batch));
}
