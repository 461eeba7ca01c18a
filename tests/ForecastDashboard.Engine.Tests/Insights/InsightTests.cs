using ForecastDashboard.Analysis.Insights;

namespace ForecastDashboard.Engine.Tests.Insights;

public sealed class InsightTests
{
    [Theory]
    [InlineData(new[] { 70.0, 20, 10 }, "A", true, null)]
    [InlineData(new[] { 40.0, 35, 25, -30 }, "A B", true, "D")]
    [InlineData(new[] { -90.0, -20, 5 }, "A", true, null)]
    [InlineData(new[] { 16.0, 15, 14, 13, 12, 11, 10 }, "A B C", false, null)]
    public void The_drivers_are_the_fewest_parts_that_make_most_of_the_change(
        double[] changes,
        string drivers,
        bool areMost,
        string? offset
    )
    {
        var (outlook, split) = Changing(changes);

        var story = ChangeStory.Of(outlook.Headline, outlook.Contributions(split));

        Assert.Equal(
            (drivers, areMost, offset),
            (string.Join(' ', story.Drivers.Select(part => part.Part.Label)), story.AreMost, story.Offset?.Part.Label)
        );
    }

    [Theory]
    [InlineData(50.0, -50.0)]
    [InlineData(50.0)]
    public void There_is_no_story_where_the_total_is_flat_or_has_one_part(params double[] changes)
    {
        var (outlook, split) = Changing(changes);

        Assert.Null(ChangeStory.Of(outlook.Headline, outlook.Contributions(split)));
    }

    [Fact]
    public void Movers_leave_out_what_stands_still_and_typical_growth_counts_falls_too()
    {
        var (outlook, split) = Changing([10, 0, -30, 20, 5]);

        var (rises, falls) = outlook.BiggestMovers(2);

        Assert.Equal(["D", "A", "C"], rises.Concat(falls).Select(move => move.Part.Label));
        Assert.Equal(65 / 5000.0, outlook.Contributions(split).TypicalGrowth(), 1e-12);
    }

    [Fact]
    public void Parts_taken_together_keep_their_signs()
    {
        var statement = Make.Statement("Profit = Sales - Costs", ("Sales", [10, 10, 10, 10]), ("Costs", [4, 4, 4, 6]));
        var profit = statement.Named("Profit");

        var all = Outlook
            .Of(statement.Run("naive", 4).Reconcile(Make.Unbounded(Reconciler.BottomUp)), profit)
            .Contributions(profit.Splits[0])
            .Together(profit, "All");

        Assert.Equal((22, 16, -6, 1), (all.Prior, all.Value, all.Change, all.Share));
    }

    [Fact]
    public void A_subtotal_that_makes_the_whole_change_gives_way_to_its_parts_and_a_rising_cost_counts_as_a_fall()
    {
        var statement = Make.Statement(
            "Profit = Sales - Costs\nCosts = Wages + Rent - Refunds",
            ("Sales", [90, 90, 90, 91]),
            ("Wages", [30, 30, 30, 50]),
            ("Rent", [5, 5, 5, 5]),
            ("Refunds", [1, 1, 1, 3])
        );
        var profit = statement.Named("Profit");
        var outlook = Outlook.Of(statement.Run("naive", 4).Reconcile(Make.Unbounded(Reconciler.BottomUp)), profit);

        Assert.Equal(
            [("Wages", -60), ("Refunds", 6), ("Sales", 3), ("Rent", 0)],
            outlook.BehindSubtotals(statement, profit.Splits[0]).Select(part => (part.Part.Label, (int)part.Change))
        );
        Assert.Equal("Wages", Assert.Single(outlook.BiggestMovers(3).Falls).Part.Label);
    }

    [Theory]
    [InlineData(4, "D B C A", "")]
    [InlineData(3, "D B", "C A")]
    public void Parts_rank_by_recent_size_whatever_their_sign_and_the_tail_never_holds_one(
        int places,
        string shown,
        string tail
    )
    {
        double[] Recent(double value) => [9999, .. Enumerable.Repeat(value, 8)];
        var tree = Make.Tree(
            "Line",
            ("A", Recent(1)),
            ("B", Recent(-30)),
            ("C", Recent(20)),
            ("D", [.. Enumerable.Repeat(double.NaN, 8), 500])
        );

        var parts = LargestParts.Of(tree, tree.Named("Total").Splits[0], places);

        Assert.Equal(
            (shown, tail),
            (
                string.Join(' ', parts.Shown.Select(part => part.Label)),
                string.Join(' ', parts.Tail.Select(part => part.Label))
            )
        );
    }

    [Theory]
    [InlineData("bottom-up")]
    [InlineData("none")]
    public void A_grid_sets_actuals_beside_forecasts_and_its_tail_is_the_sum_of_the_small_parts(string method)
    {
        var tree = Make.Tree(
            "Line",
            ("A", [50, 50, 50, 50, 60, 70]),
            ("B", [1, 2, 3, 4, 5, 6]),
            ("C", [2, 2, 2, 2, 2, 3])
        );
        var total = tree.Named("Total");

        var grid = new PeriodGrid(
            tree.Run("naive", 7).Reconcile(Make.Unbounded(Reconciler.Find(method))),
            Frequency.Year,
            4
        );

        Assert.Equal(
            (3, 1, "2021", true, false),
            (grid.Count, grid.Past, grid[1].ToString(), grid.IsUnderWay(1), grid.IsUnderWay(2))
        );
        Assert.Equal([200, 270, 280], grid.Of(tree.Named("A")));
        Assert.Equal([18, 34, 36], grid.OfTail(total, LargestParts.Of(tree, total.Splits[0], 2)));
    }

    [Theory]
    [InlineData(Measure.Rmse, 8.0, 10.0, 0.2)]
    [InlineData(Measure.Mpe, -3.0, 2.0, -0.5)]
    [InlineData(Measure.Coverage80, 0.85, 0.60, 0.75)]
    [InlineData(Measure.Rmse, 1.0, 0.0, null)]
    [InlineData(Measure.Mape, null, 5.0, null)]
    public void A_gain_is_how_much_nearer_a_score_lies_to_perfect(
        Measure measure,
        double? score,
        double? against,
        double? gain
    ) => Assert.Equal(gain, Scoreboard.Gain(measure, score, against) is { } found ? Math.Round(found, 12) : null);

    [Fact]
    public void Methods_that_give_the_same_forecast_tie_and_the_worst_series_come_first()
    {
        var run = Make.Tree("Line", ("A", [10, 20, 30, 40, 50, 60]), ("B", [9, 8, 7, 6, 5, 4]))
            .Run("naive", 1, new BacktestOptions());
        var board = new Scoreboard([
            .. new[] { Reconciler.None, Reconciler.BottomUp, Reconciler.TopDownAverage, Reconciler.Ols }.Select(
                method => run.Score(Make.Unbounded(method))
            ),
        ]);

        // The base forecasts are as good here, but are never recommended, since they need not add up.
        Assert.Equal([Reconciler.BottomUp, Reconciler.Ols], board.Best(1, Measure.Mae).Select(best => best.Method));
        Assert.Equal(
            ["A", "Total"],
            Scoreboard.Worst(board.Methods[0], Measure.Mae, Accuracy.AllLevels, 2).Select(entry => entry.Series.Name)
        );
    }

    [Fact]
    public void A_note_is_listed_once_with_every_series_that_carries_it()
    {
        double[] late = [.. Enumerable.Repeat(double.NaN, 11), 5];
        var tree = Make.Tree("Line", ("A", [3, 5, 4, 6, 5, 7, 6, 9, 7, 9, 8, 11]), ("B", late), ("C", late));

        var notes = SharedNote.Of(tree.Run("drift", 2).Reconcile(Make.Unbounded(Reconciler.BottomUp)));

        Assert.Equal(["B", "C"], notes[0].Series.Select(series => series.Name));
        Assert.Distinct(notes.Select(note => note.Text));
    }

    /// <summary>Yearly parts A, B, C and so on, which stand at 1,000 and are forecast to change by these amounts.</summary>
    private static (Outlook Outlook, Split Split) Changing(double[] changes)
    {
        var tree = Make.Tree(
            "Line",
            Period.Year(2020),
            [
                .. changes.Select(
                    (change, i) => ($"{(char)('A' + i)}", new[] { 1000 - (2 * change), 1000 - change, 1000 })
                ),
            ]
        );
        var total = tree.Named("Total");
        return (
            Outlook.Of(tree.Run("drift", 1).Reconcile(Make.Unbounded(Reconciler.BottomUp)), total),
            total.Splits[0]
        );
    }
}
