using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Ties;
using static ForecastDashboard.Engine.Tests.Plan;

namespace ForecastDashboard.Engine.Tests;

public class ScenarioTests
{
    [Fact]
    public void An_impact_phases_in_and_moves_only_its_own_line_and_the_total()
    {
        var planned = Simple().With(new Impact(A, Next + 1, 0.10, IsShare: true, PhaseIn: 2));

        Assert.Equal([60, 63, 66, 66], planned.Path(A));
        Assert.Equal([40, 40, 40, 40], planned.Path(B));
        Assert.Equal([100, 103, 106, 106], planned.Path(Total));
    }

    [Fact]
    public void An_impact_on_a_total_is_shared_by_size_and_can_end() =>
        Assert.Equal(
            [66, 66, 60, 60],
            Simple().With(new Impact(Total, Next, 10, IsShare: false, Until: Next + 1)).Path(A)
        );

    [Fact]
    public void The_part_of_an_impact_that_the_actuals_hold_is_not_added_again() =>
        Assert.Equal(
            [66, 66, 66, 66],
            Simple([63], [40]).With(new Impact(A, Next, 0.10, IsShare: true, PhaseIn: 2)).Path(A)
        );

    [Fact]
    public void A_run_rate_holds_the_last_value_or_an_average_or_extends_the_trend()
    {
        var run = Make.Tree("Line", ("A", [10, 12, 14, 16, 18, 20, 22, 24]), ("B", [5, 6, 5, 6, 5, 6, 5, 6]))
            .Run("mean", 2);

        Assert.Equal([24, 24], run.With(new RunRate(A, 1, false)).Path(A));
        Assert.Equal([22, 22], run.With(new RunRate(A, 3, false)).Path(A));
        Assert.Equal([26, 28], run.With(new RunRate(A, 3, true)).Path(A));
    }

    [Fact]
    public void Impacts_and_run_rates_keep_every_total()
    {
        var applied = 0;
        RandomCase.ForSeeds(80, random =>
        {
            var run = RandomCase.Hierarchy(random, awkward: true).Run("drift", 4);
            SeriesKey Any() => random.AnyOf(run.Hierarchy.Series).Key;

            var planned = run.With(
                new RunRate(Any(), random.Next(1, 5), random.Next(2) == 0),
                new Impact(Any(), run.Hierarchy.Last + 2, random.NextDouble() - 0.5, random.Next(2) == 0, 2)
            );

            RandomCase.AssertAddsUp(planned.Forecast);
            if (planned.Problems.Count == 0)
                applied++;
        });

        // The planner leaves out a step that it refuses, and the untouched forecast adds up anyway.
        Assert.InRange(applied, 70, int.MaxValue);
    }

    [Fact]
    public void A_driver_path_moves_the_forecast_by_the_driver_s_effect()
    {
        double[] price = [.. Enumerable.Range(0, 26).Select(t => t < 24 ? 10.0 + (t * 7 % 5) : 10)];
        var sales = Make.One(
            Make.Start,
            [.. price[..24].Select((value, t) => 100 + (3 * value) + (0.01 * Math.Sin(t * t)))]
        );
        var run = new FittedRun(
            sales,
            new RunOptions
            {
                Horizon = 2,
                Fit = new() { Model = Model.Find("regression"), Drivers = [Driver.Of("Price", Make.Start, price)] },
            }
        );

        var planned = run.With(new DriverPath("Price", Make.Start + 24, [double.NaN, 20]));

        Assert.Equal(
            [0, 30],
            Enumerable
                .Range(0, 2)
                .Select(h => Math.Round(planned.Forecast.Mean[0, h] - planned.Untouched.Mean[0, h], 1))
        );
    }

    [Fact]
    public void A_driver_that_starts_after_the_backtests_origins_is_left_out_there_and_used_in_the_forecast()
    {
        double[] price = [.. Enumerable.Range(0, 44).Select(t => 10.0 + (t * 7 % 5))];
        var sales = Make.One(
            Make.Start,
            [.. price[..36].Select((value, t) => 100 + (3 * value) + (0.01 * Math.Sin(t * t)))]
        );
        var late = Driver.Of("Price", Make.Start + 25, price[25..]);
        var options = new RunOptions
        {
            Horizon = 8,
            Fit = new() { Model = Model.Regression, Drivers = [late] },
            Backtest = new BacktestOptions { Origins = 14 },
        };

        var run = FittedRun.Fit(sales, options);

        Assert.True(run.FirstScored < Make.Start + 17);
        Assert.Equal(100 + (3 * price[36]), run.Reconcile(new()).Mean[0, 0], 0.5);
    }

    [Fact]
    public void A_scenario_lies_over_the_main_plan_and_keeps_its_overrides()
    {
        var book = new PlanBook([
            new Override(A, Next, OverrideKind.Set, 70),
            new Scenario("High"),
            new Override(Total, Next, OverrideKind.Set, 150) { Scenario = "High" },
        ]);
        double[] First(string scenario) =>
            [
                .. book.Apply(Simple(), new() { Method = Reconciler.Ols }, scenario)
                    .Forecast.Mean.Column(0)
                    .Select(value => Math.Round(value, 8)),
            ];

        Assert.Equal([100, 60, 40], First(PlanBook.Untouched));
        Assert.Equal([105, 70, 35], First(null));
        Assert.Equal([150, 70, 80], First("High"));
    }

    [Fact]
    public void One_quarter_of_a_tied_year_can_be_overridden_and_the_year_holds()
    {
        var planned = Simple()
            .With(
                new TimeTie(
                    new Tie(Total, Frequency.Year, [new Target(Total, Period.Year(2022), 440)], DentonSettings.Standard)
                ),
                new Override(Total, Next, OverrideKind.Set, 50)
            );

        Assert.Equal(440, planned.Path(Total).Sum(), 1e-6);
        Assert.Equal(50, planned.Path(Total)[0]);
    }

    [Fact]
    public void Renaming_keeps_a_scenario_s_adjustments_and_undo_restores_it()
    {
        var book = new PlanBook([new Scenario("High"), new RunRate(A, 1, false) { Scenario = "High" }]);
        var change = book.Renaming("High", "Upside");

        Assert.IsType<RunRate>(Assert.Single(book.With(change).Of("Upside")));
        Assert.Equal(book.Entries, book.With(change).With(change.Undo()).Entries);
        Assert.Throws<InputException>(() => book.Creating(" high"));
    }
}
