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
        await using var victim = await ChildProcess.WorkerAsync(test.Options with { LeaseSeconds = 2 });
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
}
