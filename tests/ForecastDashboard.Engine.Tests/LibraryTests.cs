namespace ForecastDashboard.Engine.Tests;

public class LibraryTests
{
    [Fact]
    public void The_example_in_the_manual_forecasts_a_total_that_adds_up()
    {
        var actuals = new Actuals(
            ["Region"],
            Period.Quarter(2023, 1),
            [
                new ActualsRow(["North"], [10, 12, 14, 11, 12, 14, 16, 13]),
                new ActualsRow(["South"], [20, 21, 25, 22, 23, 24, 28, 25]),
            ]
        );
        var run = new FittedRun(Hierarchy.From(actuals, Structure.Parse("Region")), new RunOptions { Horizon = 4 });
        var forecast = run.Reconcile(new ReconcileOptions { Method = Reconciler.MinTShrink });

        var total = forecast[SeriesKey.Total];
        Assert.Equal("2025-Q1", forecast.First.ToString());
        Assert.Equal(
            forecast[SeriesKey.Of(("Region", "North"))].Mean[0] + forecast[SeriesKey.Of(("Region", "South"))].Mean[0],
            total.Mean[0],
            1e-9
        );
        Assert.InRange(total.Mean[0], 34, 46);
        Assert.True(total.Interval(0.8)[0].Contains(total.Mean[0]));
    }
}
