using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace ForecastDashboard.App.Hosting.Tests;

public sealed class WorkerTests
{
    [Fact]
    public async Task When_a_worker_is_killed_mid_run_others_finish_it_with_the_numbers_of_one_process()
    {
        await using var test = await Databases.StartAsync(Databases.Postgres, runJobs: false);
        var (version, options) = (TestWorkspace.Generated(leaves: 100, periods: 36), new RunOptions { Horizon = 6 });
        var dataSet = await test.Workspace.DataSets.CreateAsync("Sales", version);

        // While this connection is open, whoever stores the second batch is held in the middle of its transaction.
        await using var gate = new NpgsqlConnection($"{test.Database.ConnectionString};Pooling=false");
        await gate.OpenAsync();
        await using var hold = new NpgsqlCommand(
            """
            CREATE FUNCTION gate() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NEW; END';
            CREATE TRIGGER gate AFTER INSERT ON "Batches" FOR EACH ROW WHEN (NEW."Number" = 1) EXECUTE FUNCTION gate();
            SELECT pg_advisory_lock(1);
            """,
            gate
        );
        await hold.ExecuteNonQueryAsync();
        await using var victim = await ChildProcess.WorkerAsync(test.Options with { LeaseSeconds = 3 });
        var run = await test.Workspace.Runs.StartAsync(dataSet.Latest.Id, options);
        await Patience.UntilAsync(() =>
            test.Database.ReadAsync(tables =>
                tables
                    .Database.SqlQueryRaw<int>(
                        """SELECT pid AS "Value" FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'"""
                    )
                    .AnyAsync()
            )
        );

        await victim.KillAsync();
        await gate.CloseAsync();
        Assert.Equal(RunState.Running, (await test.Workspace.Runs.GetAsync(run.Id)).State);
        var starting = (
            ChildProcess.WorkerAsync(test.Options),
            ChildProcess.WorkerAsync(test.Options, "env", "DOTNET_PROCESSOR_COUNT=1")
        );
        await using var first = await starting.Item1;
        await using var second = await starting.Item2;

        Assert.Equal(RunState.Done, (await test.Workspace.Runs.WaitAsync(run.Id).WaitAsync(Patience.Limit)).State);
        Assert.Equal(
            RunNumbers.Directly(version, options).Bits(),
            (await test.Workspace.Runs.LoadAsync(run.Id)).Bits()
        );
        Assert.Equal((0, 0), (await first.TerminateAsync(), await second.TerminateAsync()));
        var stored = victim
            .Lines.Concat(first.Lines)
            .Concat(second.Lines)
            .Where(line => line.Contains("Stored batch"))
            .Select(line => line.Split(": ")[^1])
            .ToList();
        Assert.Distinct(stored);
        Assert.Contains($"Stored batch 1 of run {run.Id}.", first.Text + second.Text);
    }

    [Fact]
    public async Task A_worker_that_is_stopped_hands_its_batch_back_at_once_with_no_attempt_against_it()
    {
        await using var test = await Databases.StartAsync(Databases.Postgres, runJobs: false);
        var dataSet = await test.Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        var patient = test.Options with { LeaseSeconds = 3600 };
        await using var first = await ChildProcess.WorkerAsync(patient);

        // The batch cannot be stored, so the worker keeps it for as long as it runs.
        await test.Database.ExecuteAsync(
            """
            CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
            CREATE TRIGGER no_space BEFORE INSERT ON "Batches" EXECUTE FUNCTION no_space();
            """
        );
        await test.Workspace.Runs.StartAsync(dataSet.Latest.Id, TestWorkspace.Quick);
        await first.LineAsync("Took batch 0");

        Assert.Equal(0, await first.TerminateAsync());

        Assert.Equal(0, (await test.Database.ReadAsync(tables => tables.Tasks.SingleAsync())).Attempts);
        await using var second = await ChildProcess.WorkerAsync(patient);
        await second.LineAsync("Took batch 0");
    }

    [Fact]
    public async Task In_an_outage_Hangfire_logs_with_us_keeps_trying_every_second_and_then_carries_on()
    {
        Databases.RequirePostgres();
        await using var cluster = await PostgresCluster.StartAsync();
        var connection = await cluster.NewDatabaseAsync();
        await using var test = await TestWorkspace.StartAsync(options =>
            options with
            {
                Postgres = connection,
                RunJobs = false,
            }
        );
        await using var worker = await ChildProcess.WorkerAsync(test.Options);
        await test.ForecastAsync("Before", options: TestWorkspace.Quick);

        await cluster.CrashAsync();
        // Which of Hangfire's loops fails first depends on what each was doing at the crash.
        var warning = await worker.LineAsync("due to an exception");
        await cluster.ResumeAsync();

        Assert.Contains("Hangfire: Execution", warning);
        Assert.EndsWith("00:00:01", warning);
        await Patience.UntilAsync(async () => await Record.ExceptionAsync(test.Database.PingAsync) is null);
        Assert.Equal(RunState.Done, (await test.ForecastAsync("After", options: TestWorkspace.Quick)).LastRun.State);
        Assert.Contains("The database cannot be reached", worker.Text);
        Assert.DoesNotContain(cluster.Password, worker.Text);
    }
}
