using ForecastDashboard.Analysis.Insights;

namespace ForecastDashboard.Engine.Tests;

public class AwkwardCaseTests
{
    private static readonly double[] Moving = [3, 5, 4, 6];

    private static Hierarchy Pair(double[] a = null, double[] b = null) =>
        Make.Tree("Line", ("A", a ?? Moving), ("B", b ?? Moving));

    [Fact]
    public void Top_down_takes_mean_shares_or_shares_of_sums_and_can_use_a_recent_window()
    {
        var forecast = Pair([1, 30], [1, 10]).Based(84, 0, 0);

        Assert.Equal(84 * 0.625, forecast.Reconcile(Reconciler.TopDownAverage).MeanOf("A"), 1e-12);
        Assert.Equal(62, forecast.Reconcile(Reconciler.TopDownTotals).MeanOf("A"), 1e-12);
        Assert.Equal(
            63,
            forecast.Reconcile(new ReconcileOptions { Method = Reconciler.TopDownTotals, ShareWindow = 1 }).MeanOf("A"),
            1e-12
        );
    }

    [Theory]
    [InlineData(0, 0, 5, 5)]
    [InlineData(5, -5, 10, 0)]
    public void Children_that_sum_to_zero_share_the_difference_and_say_so(
        double a,
        double b,
        double expectedA,
        double expectedB
    )
    {
        var result = Pair().Based(10, a, b).Reconcile(Make.Unbounded(Reconciler.TopDownForecast));

        Assert.Equal([10, expectedA, expectedB], result.Mean.Values);
        Assert.StartsWith("1 series: Its parts come to about zero", Assert.Single(result.Notes));
    }

    [Fact]
    public void A_past_total_of_zero_is_left_out_of_the_shares() =>
        Assert.Equal(
            7.5,
            Pair([3, 5, 6], [1, -5, 2]).Based(10, 0, 0).Reconcile(Reconciler.TopDownAverage).MeanOf("A"),
            1e-12
        );

    [Fact]
    public void Middle_out_keeps_a_leaf_that_ends_above_the_level()
    {
        var hierarchy = Make.Tree("A/B/C", ("P/Q/X", Moving), ("P/Q/Y", Moving), ("R//", Moving));
        Assert.Equal(
            ["Total", "P", "R", "P / Q", "P / Q / X", "P / Q / Y"],
            hierarchy.Series.Select(series => series.Name)
        );

        var result = hierarchy
            .Based(99, 99, 7, 20, 1, 3)
            .Reconcile(new ReconcileOptions { Method = Reconciler.MiddleOut, Middle = "b" });

        Assert.Equal([27, 20, 7, 20, 5, 15], result.Mean.Values);
    }

    [Fact]
    public void Middle_out_can_keep_a_level_of_the_second_dimension()
    {
        var hierarchy = Make.Tree("State * Use", ("N/H", Moving), ("N/W", Moving), ("S/H", Moving), ("S/W", Moving));
        var result = hierarchy
            .Based(0, 0, 0, 40, 8, 1, 1, 3, 1)
            .Reconcile(new ReconcileOptions { Method = Reconciler.MiddleOut, Middle = "Use" });

        Assert.Equal([48, 14, 34, 40, 8, 10, 4, 30, 4], result.Mean.Values);
    }

    [Fact]
    public void MinT_sample_with_more_series_than_periods_says_what_to_use()
    {
        var run = Pair([1, 3], [2, 7]).Run("mean", 1);

        Assert.Contains(
            "Use mint-shrink",
            Assert.Throws<InputException>(() => run.Base.Reconcile(Reconciler.MinTSample)).Message
        );
        Assert.Equal(6.5, run.Base.Reconcile(Reconciler.MinTShrink).MeanOf("Total"), 1e-9);
    }

    [Fact]
    public void A_parent_and_all_its_children_locked_at_odds_are_named_with_the_difference()
    {
        var forecast = Pair().Based(100, 40, 47.5);
        var options = new ReconcileOptions
        {
            Method = Reconciler.Ols,
            Locks = [.. forecast.Hierarchy.Series.Select(series => series.Key)],
        };

        var message = Assert.Throws<InputException>(() => forecast.Reconcile(options)).Message;

        Assert.All(["differ by 12.5", "Total in 2021-Q1", "A in 2021-Q1", "B in 2021-Q1"], part =>
            Assert.Contains(part, message)
        );
    }

    [Fact]
    public void A_lock_keeps_the_base_forecast_and_its_band()
    {
        var result = Pair()
            .Based(100, 40, 50)
            .Reconcile(new ReconcileOptions { Method = Reconciler.Ols, Locks = [SeriesKey.Total] });

        Assert.Equal([100, 45, 55], result.Mean.Values.Select(value => Math.Round(value, 9)));
        Assert.Equal(1, result.StdDev[0, 0], 1e-9);
    }

    [Fact]
    public void A_held_leaf_is_released_only_where_a_target_cannot_be_met_without_it()
    {
        var hierarchy = Make.Tree("Line", ("A", Moving), ("B", [7, 7, 7, 7]));
        var forecast = hierarchy.Run("naive", 2).Reconcile(new ReconcileOptions { Method = Reconciler.WlsVar });
        Target total = new(SeriesKey.Total, forecast.First, 20),
            a = new(hierarchy.Named("A").Key, forecast.First, 10);

        Assert.Equal(7, forecast.Meeting([total]).MeanOf("B"));
        Assert.Equal(10, forecast.Meeting([total, a]).MeanOf("B"), 1e-9);
        Assert.Equal(7, forecast.Meeting([total, a, total with { Period = forecast.First + 1 }]).MeanOf("B", 1));
        Assert.InRange(forecast.Meeting([total with { Value = 2 }]).MeanOf("B"), 0, 2);
    }

    [Fact]
    public void A_target_that_needs_a_negative_line_is_refused_with_the_remedy()
    {
        var forecast = Pair().Based(10, 5, 5).Reconcile(Reconciler.Ols);
        Target[] targets =
        [
            new(SeriesKey.Total, forecast.First, 10),
            new(forecast.Hierarchy.Named("A").Key, forecast.First, 12),
        ];

        var problem = Assert.Throws<InputException>(() => forecast.Meeting(targets)).Problem;
        Assert.Equal(new Setting("AllowNegative"), Assert.Single(problem.Remedy.Settings));
        Assert.Equal(-2, forecast.Base.Reconcile(Make.Unbounded(Reconciler.Ols)).Meeting(targets).MeanOf("B"), 1e-9);
    }

    [Theory]
    [InlineData("2020-Q4", "already past")]
    [InlineData("2021", "horizon of at least 4 quarters")]
    [InlineData("2021-01", "has no months")]
    public void A_target_outside_the_forecast_is_refused(string period, string reason) =>
        Assert.Contains(
            reason,
            Assert
                .Throws<InputException>(() =>
                    Pair()
                        .Based(10, 5, 5)
                        .Reconcile(Reconciler.Ols)
                        .Meeting([new Target(SeriesKey.Total, Period.Parse(period), 1)])
                )
                .Message
        );

    [Fact]
    public void Only_lines_that_have_never_been_negative_are_bounded_by_default()
    {
        var forecast = Pair(Moving, [3, -1, 2, 1]).Based(-6, -3, -3);

        Assert.Equal(
            [-4.5, 0, -4.5],
            forecast.Reconcile(Reconciler.Ols).Mean.Values.Select(value => Math.Round(value, 9))
        );
        Assert.Equal([-6, 0, -3], forecast.Reconcile(Reconciler.None).Mean.Values);
    }

    [Fact]
    public void Methods_that_need_a_tree_or_one_set_of_leaves_say_so()
    {
        var statement = Make.Statement(
            "GDP = A + B\nGDP = C - D",
            ("A", Moving),
            ("B", Moving),
            ("C", Moving),
            ("D", Moving)
        );

        Assert.Contains("signed formulas", Reconciler.MiddleOut.WhyNot(statement));
        Assert.Contains("several definitions", Reconciler.BottomUp.WhyNot(statement));
        Assert.Contains("several definitions", Reconciler.WlsStruct.WhyNot(statement));
        Assert.Null(Reconciler.BottomUp.WhyNot(Make.Statement("P = A - B\nP = -B + A", ("A", Moving), ("B", Moving))));
    }

    [Fact]
    public void The_series_moved_most_come_first()
    {
        var moves = Pair().Based(100, 40, 30).Reconcile(Reconciler.WlsStruct).MovedMost(2);

        Assert.Equal(
            [("Total", -15.0), ("A", 7.5)],
            moves.Select(move => (move.Series.Name, Math.Round(move.Change, 9)))
        );
    }
}
