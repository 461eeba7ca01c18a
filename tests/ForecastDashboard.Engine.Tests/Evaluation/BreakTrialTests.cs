using ForecastDashboard.Analysis.Planning;

namespace ForecastDashboard.Engine.Tests;

public sealed class BreakTrialTests
{
    private static readonly BreakOptions Break = new([Make.Start + 4]);
    private static readonly ReconcileOptions BottomUp = new() { Method = Reconciler.BottomUp };

    [Fact]
    public void A_break_helps_a_model_that_is_slow_to_follow_it()
    {
        var trial = BreakTrial.Of(Split("mean", 80, 80, 80, 80, 30, 30, 30, 30), BottomUp, Break);

        Assert.Equal((2, false), (trial.Origins, trial.WouldHaveHurt));
        Assert.Equal(0, trial.Ratio.Value, 1e-9);
        Assert.Contains("would have helped", trial.Sentence);
    }

    [Fact]
    public void A_break_hurts_where_the_shares_went_on_moving()
    {
        // From the later origin the mean share since is 45 and the last 30, against 20 to come: errors of 25 and 10.
        var run = Split("naive", 80, 80, 80, 80, 60, 30, 20);
        var trial = BreakTrial.Of(run, BottomUp, Break);

        // From the origin before, both forecast 60 against 30.
        Assert.Equal((25 + 30) / (10.0 + 30), trial.Ratio.Value, 1e-9);
        Assert.True(trial.WouldHaveHurt);
        Assert.Contains("hurt: the lines' errors would have been 38% larger", trial.Sentence);
    }

    [Fact]
    public void A_break_in_the_last_period_cannot_be_tried()
    {
        var trial = BreakTrial.Of(Split("naive", 80, 80, 80, 80, 60), BottomUp, Break);

        Assert.Equal((0, null, false), (trial.Origins, trial.Ratio, trial.WouldHaveHurt));
    }

    [Theory]
    [InlineData(null, 40)]
    [InlineData(2, 30)]
    [InlineData(1, 20)]
    [InlineData(6, 40)]
    public void Shares_can_come_from_the_latest_periods_since_the_break(int? latest, double expected)
    {
        var run = Split("naive", 80, 80, 80, 80, 60, 40, 20);

        var result = StructuralBreak.Apply(run, BottomUp, Break with { LatestPeriods = latest });

        Assert.Equal(expected, result.Adjusted.MeanOf("A"), 1e-9);
    }

    [Fact]
    public void Shares_from_no_periods_are_refused() =>
        Assert.Throws<InputException>(() =>
            StructuralBreak.Apply(Split("naive", 80, 80, 80, 80, 60), BottomUp, Break with { LatestPeriods = 0 })
        );

    /// <summary>A total of 100, of which A has these amounts.</summary>
    private static FittedRun Split(string model, params double[] amounts) =>
        Make.Tree("Line", ("A", amounts), ("B", Array.ConvertAll(amounts, amount => 100 - amount))).Run(model, 4);
}
