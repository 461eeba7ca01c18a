using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Engine.Tests;

public class RollUpTests
{
    /// <summary>1, 2, 3 ... from February 2023 to August 2024, which drift continues with 20, 21 ...</summary>
    private static Outlook Counting(SeriesKind kind, Frequency rollUp, int horizon = 12)
    {
        var hierarchy = Make.One(
            Period.Month(2023, 2),
            [.. Enumerable.Range(1, 19).Select(t => (double)t)],
            kind,
            FiscalCalendar.EndingIn(6)
        );
        return Outlook.Of(hierarchy.Run("drift", horizon).Reconcile(new()), hierarchy.Series[0], rollUp);
    }

    [Fact]
    public void A_flow_under_way_is_its_actuals_so_far_plus_its_forecast()
    {
        var outlook = Counting(SeriesKind.Flow, Frequency.Year);

        Assert.Equal([("FY2024", 138)], outlook.Past.Select(point => (point.Period.ToString(), point.Actual.Value)));
        var year = Assert.Single(outlook.Future);
        Assert.Equal(("FY2025", 282, 37), (year.Period.ToString(), Math.Round(year.Mean, 9), year.ActualSoFar.Value));
        Assert.Equal(144, outlook.Headline.Change.Value, 1e-9);
        Assert.True(outlook.LeavesOutEnd);
    }

    [Fact]
    public void A_balance_takes_the_end_of_each_period()
    {
        var outlook = Counting(SeriesKind.Balance, Frequency.Quarter, horizon: 4);

        Assert.Equal([2, 5, 8, 11, 14, 17], outlook.Past.Select(point => point.Actual.Value));
        Assert.Equal(
            [(20, true), (23, false)],
            outlook.Future.Select(point => (Math.Round(point.Mean, 9), point.IsUnderWay))
        );
    }

    [Fact]
    public void The_default_horizon_finishes_a_fiscal_year() =>
        Assert.Equal(
            22,
            RunOptions.DefaultHorizon(
                Make.One(Period.Month(2020, 1), new double[56], calendar: FiscalCalendar.EndingIn(6))
            )
        );

    [Fact]
    public void Signed_parts_explain_the_whole_change()
    {
        var statement = Make.Statement("Margin = Sales - Cost", ("Sales", [10, 20, 30, 40]), ("Cost", [1, 2, 3, 4]));
        var outlook = Outlook.Of(statement.Run("drift", 4).Reconcile(new()), statement.Named("Margin"));

        Assert.Equal(
            [160, -16],
            outlook.Contributions(outlook.Series.Splits[0]).Select(part => Math.Round(part.Change, 6))
        );
        Assert.Equal(144, outlook.Headline.Change.Value, 1e-6);
    }

    [Theory]
    [InlineData(SeriesKind.Flow)]
    [InlineData(SeriesKind.Balance)]
    public void Cross_temporal_results_add_up_across_the_tree_and_across_time(SeriesKind kind) =>
        RandomCase.ForSeeds(20, random =>
        {
            var (actuals, structure) = RandomCase.Data(
                random,
                awkward: true,
                periods: random.Next(60, 72),
                first: Period.Month(2018, random.Next(1, 13))
            );
            var hierarchy = Hierarchy.From(
                actuals with
                {
                    Kind = kind,
                    Calendar = FiscalCalendar.EndingIn(random.Next(1, 13)),
                },
                structure
            );
            var run = new FittedRun(
                hierarchy,
                new RunOptions
                {
                    Horizon = 14,
                    Fit = new() { Model = Model.Find("drift") },
                    AllFrequencies = true,
                }
            );

            var forecast = run.Reconcile(new() { Method = Reconciler.MinTShrink });

            RandomCase.AssertAddsUp(forecast);
            Assert.Contains("quarter and year", forecast.Explanation);
            foreach (var year in Outlook.Periods(forecast, Frequency.Year))
            {
                double Landing(int i, Bucket bucket) =>
                    hierarchy.Landing(i, bucket, forecast.Mean.Row(i)) is var value && double.IsNaN(value) ? 0 : value;
                var quarters = hierarchy.Buckets(Frequency.Quarter, year.First, year.Last + 1);
                if (hierarchy.Shape.Identities.Rows == 0)
                    RandomCase.AssertAddsUp(hierarchy.Shape, i => Landing(i, year));
                Assert.All(hierarchy.Series, series =>
                    Assert.Equal(
                        Landing(series.Index, year),
                        kind.Combine([.. quarters.Select(quarter => Landing(series.Index, quarter))]),
                        1e-9 * (1 + quarters.Sum(quarter => Math.Abs(Landing(series.Index, quarter))))
                    )
                );
            }
        });

    /// <summary>With variances of 1 a quarter and 2 a year, the two quarters left take half of the disagreement between them.</summary>
    [Fact]
    public void A_coarse_forecast_pulls_the_rest_of_a_year_by_least_squares()
    {
        var quarters = Make.One(Make.Start, [.. Enumerable.Range(0, 18).Select(t => 9.0 + (2 * (t % 2)))]);
        var fine = new BaseForecast(quarters, [Make.Fit([10, 10], [1, 1], [1, -1])]).Reconcile(Reconciler.Ols);
        var yearly = new BaseForecast(
            Make.One(Period.Year(2020), [40, 41, 40, 40]),
            [Make.Fit([48], [1], [2, 0])]
        ).Reconcile(Reconciler.Ols);

        Assert.All(CrossTemporal.Reconcile(fine, [yearly]).Mean.Values, value => Assert.Equal(12, value, 1e-9));
    }
}
