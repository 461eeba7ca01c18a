using ForecastDashboard.Workspace.Storage;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.Workspace.Tests;

public sealed class RunningTests
{
    private static readonly ModelPin Pin = new(SeriesKey.Total, Model.Naive, Branch: false);

    [Fact]
    public async Task A_change_of_settings_keeps_one_whose_run_is_still_under_way()
    {
        await using var test = await TestWorkspace.StartAsync();
        var dataSet = await test.ForecastAsync(options: TestWorkspace.Quick);
        await test.RestartAsync(options => options with { RunJobs = false });

        var pinned = await new Running(test.Workspace).StartAsync(dataSet.Id, options =>
            options with
            {
                Fit = options.Fit with { Pins = [Pin] },
            }
        );
        var longer = await new Running(test.NewTab()).StartAsync(dataSet.Id, options => options with { Horizon = 9 });

        Assert.Equal((9, Pin), (longer.Options.Horizon, Assert.Single(longer.Options.Fit.Pins)));
        Assert.Equal(RunState.Cancelled, (await test.Workspace.Runs.GetAsync(pinned.Id)).State);
    }

    [Fact]
    public async Task Changes_made_at_once_in_several_tabs_are_all_kept()
    {
        await using var test = await TestWorkspace.StartAsync(options => options with { RunJobs = false });
        var dataSet = await test.Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        Func<RunOptions, RunOptions>[] changes =
        [
            options => options with { Horizon = 9 },
            options => options with { AllFrequencies = true },
            options => options with { Fit = options.Fit with { Easter = true } },
        ];

        await Task.WhenAll(
            changes.Select(change => Task.Run(() => new Running(test.NewTab()).StartAsync(dataSet.Id, change)))
        );

        var last = (await test.Workspace.DataSets.GetAsync(dataSet.Id)).LastRun.Options;
        Assert.Equal((9, true, true), (last.Horizon, last.AllFrequencies, last.Fit.Easter));
    }

    [Fact]
    public async Task A_cancelled_change_is_not_carried_into_the_next_run()
    {
        await using var test = await TestWorkspace.StartAsync();
        var dataSet = await test.ForecastAsync(options: TestWorkspace.Quick);
        await test.RestartAsync(options => options with { RunJobs = false });
        var running = new Running(test.Workspace);

        await test.Workspace.Runs.CancelAsync(
            (await running.StartAsync(dataSet.Id, options => options with { Horizon = 9 })).Id
        );

        Assert.Equal(TestWorkspace.Quick.Horizon, (await running.StartAsync(dataSet.Id)).Options.Horizon);
    }

    [Theory]
    [InlineData(12, 23)]
    [InlineData(5, 5)]
    public async Task New_actuals_move_the_default_horizon_to_a_years_end_and_leave_a_typed_one(
        int horizon,
        int expected
    )
    {
        await using var test = await TestWorkspace.StartAsync();
        var dataSet = await test.ForecastAsync(options: TestWorkspace.Quick with { Horizon = horizon });
        await test.Workspace.DataSets.AddVersionAsync(dataSet.Id, TestWorkspace.Generated(periods: 49));

        var run = await new Running(test.Workspace).StartAsync(dataSet.Id);

        Assert.Equal((expected, Model.Drift), (run.Options.Horizon, run.Options.Fit.Model));
    }
}
