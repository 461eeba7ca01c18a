using ForecastDashboard.Analysis.Insights;

namespace ForecastDashboard.Engine.Tests;

public sealed class RuleComparisonTests
{
    private const string Rule = "\"Same period last year, with growth\"";

    [Fact]
    public void The_rule_repeats_last_year_at_the_growth_of_the_periods_that_both_years_have()
    {
        // The last two quarters, 11 + 22, are 10% above the same two a year before.
        var forecast = Make.One(Make.Start, [10, 20, 30, 40, 11, 22]).Run("last-year", 5).Base.Fits[0].Mean;

        Assert.Equal([33, 44, 12.1, 24.2, 36.3], forecast.Select(value => Math.Round(value, 9)));
    }

    [Fact]
    public void The_rule_takes_no_growth_from_a_loss_that_became_a_profit() =>
        Assert.Equal([5, 6], Make.One(Make.Start, [-1, -2, -3, -4, 5, 6, 7, 8]).Run("last-year", 2).Base.Fits[0].Mean);

    // The rule forecasts 20 and 40, and naive 80 and 80.
    [Theory]
    [InlineData(70, 70, 0.25, "was missed by 75% less than under")]
    [InlineData(50, 60, 1, "was missed by about as much as under")]
    [InlineData(30, 50, 4, "was missed by 4 times as much as under")]
    [InlineData(40, 60, 1.5, "was missed by 50% more than under")]
    public void The_forecast_is_set_beside_the_rule(double first, double second, double ratio, string verdict)
    {
        var comparison = Compare([20, 40, 60, 80, 20, 40, 60, 80, first, second]);

        Assert.Equal(1, comparison.Origins);
        Assert.Equal(ratio, comparison.Ratio.Value, 1e-9);
        Assert.Contains($"Total {verdict} {Rule}. One forecast is little to go by.", comparison.Sentence);
    }

    [Fact]
    public void A_short_history_says_how_little_can_be_known()
    {
        var comparison = Compare([10, 20, 30, 40, 15]);

        Assert.Equal((0, null), (comparison.Origins, comparison.Ratio));
        Assert.StartsWith("With 5 quarters of history, nothing shows yet", comparison.Sentence);
        Assert.EndsWith("Checking a forecast of 2 quarters takes 6 quarters.", comparison.Sentence);
    }

    private static RuleComparison Compare(double[] values)
    {
        var run = Make.One(Make.Start, values).Run("naive", 2, new BacktestOptions());
        return RuleComparison.Of(run, new ReconcileOptions(), run.Hierarchy.Series[0]);
    }
}
