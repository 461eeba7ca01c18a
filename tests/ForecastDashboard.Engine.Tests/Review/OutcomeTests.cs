using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using MathNet.Numerics.Distributions;
using static ForecastDashboard.Engine.Tests.Plan;

namespace ForecastDashboard.Engine.Tests;

public class OutcomeTests
{
    [Fact]
    public void Alerts_are_ranked_by_money_and_a_total_s_is_traced_to_its_leaf()
    {
        var now = Simple([110], [41]).Hierarchy;

        var alerts = new Alerts(Simple().Publish(), now, Frequency.Quarter);

        Assert.Equal(3, alerts.Checked);
        Assert.Equal(
            [("Total", 51), ("A", 50)],
            alerts.All.Select(alert => (alert.Outcome.Series.Name, Math.Round(alert.Stake, 8)))
        );
        Assert.Equal(
            [("A", 50)],
            alerts.Trace(alerts.All[0]).Select(cause => (cause.Name, Math.Round(cause.Surprise, 8)))
        );
        Assert.Empty(alerts.Under(now[B]));
    }

    [Fact]
    public void Among_many_series_chance_misses_do_not_stand_out_and_a_real_one_does()
    {
        var random = new Random(7);
        var data = (
            new Actuals(
                ["Line"],
                Make.Start,
                [
                    .. Enumerable
                        .Range(0, 400)
                        .Select(k => new ActualsRow(
                            [$"L{k}"],
                            [.. Enumerable.Range(0, 201).Select(_ => Normal.Sample(random, 100, 5))]
                        )),
                ]
            ),
            Structure.None
        );
        data.Item1.Rows[0].Values[200] = 140;

        var alerts = new Alerts(data.Until(200).Run("mean", 1).Publish(), data.Until(201), Frequency.Quarter);

        Assert.Equal(20, alerts.ExpectedByChance, 1e-9);
        Assert.InRange(alerts.All.Count, 10, 35);
        Assert.InRange(alerts.StandingOut, 1, 2);
        Assert.Equal("L0", alerts.All[0].Outcome.Series.Name);
    }

    [Fact]
    public void A_year_is_checked_only_once_it_is_complete()
    {
        var vintage = Simple().Publish();

        Assert.Equal(0, new Alerts(vintage, Simple([60, 60, 60], [40, 40, 40]).Hierarchy, Frequency.Year).Checked);
        Assert.Equal(
            [400, 240, 160],
            Outcome
                .Of(vintage, Simple([60, 60, 60, 60], [40, 40, 40, 40]).Hierarchy, Frequency.Year)
                .Select(outcome => outcome.Actual)
        );
    }

    [Fact]
    public void The_track_record_gives_errors_by_level_and_horizon()
    {
        var record = new TrackRecord(
            [Simple().Publish(), Simple([40], [40]).Publish()],
            Simple([40, 85], [40, 40]).Hierarchy,
            Frequency.Quarter
        );

        // The total's errors: +20 of 80 and -45 of 125 one quarter ahead, and -25 of 125 two ahead.
        var (first, second) = (record.ByHorizon("Total")[0].Score, record.ByHorizon("Total")[1].Score);
        Assert.Equal([("Total", 3), ("Line", 6)], record.ByLevel.Select(row => (row.Level, row.Score.Count)));
        Assert.Equal(
            [-12.5, 32.5, -0.055, 0.305, -0.2],
            new[] { first.MeanError, first.Mae, first.Mpe.Value, first.Mape.Value, second.Mpe.Value }.Select(value =>
                Math.Round(value, 9)
            )
        );
    }

    [Theory]
    [InlineData(116, 0.8)]
    [InlineData(90, -0.5)]
    public void Overrides_are_scored_against_the_forecast_without_them(double set, double gain)
    {
        var record = new TrackRecord(
            [Simple().Publish(new Override(Total, Next, OverrideKind.Set, set))],
            Simple([80], [40]).Hierarchy,
            Frequency.Quarter
        );

        Assert.Equal(gain, record.ByLevel[0].Score.Gain(Stage.Modelled, Stage.Planned).Value, 1e-9);
    }

    [Fact]
    public void A_persistent_lean_is_found_but_not_from_too_few_vintages_or_from_repeats()
    {
        double[] rising = [.. Enumerable.Range(0, 20).Select(t => 100 + (5.0 * t) + Math.Sin(t))];

        Assert.True(BiasOf(rising, [12, 13, 14, 15, 16, 17]) is { IsPersistent: true, Lean: < 0 });
        Assert.Equal(new BiasTest(2, 0, null), BiasOf(rising, [12, 12, 12, 13, 13, 13]));
    }

    [Fact]
    public void The_bias_test_raises_about_one_false_alarm_in_twenty()
    {
        var random = new Random(3);
        double[] Walk()
        {
            var level = 1000.0;
            return [.. Enumerable.Range(0, 30).Select(_ => level += Normal.Sample(random, 0, 5))];
        }

        Assert.InRange(
            Enumerable.Range(0, 200).Count(_ => BiasOf(Walk(), [22, 23, 24, 25, 26, 27]).IsPersistent),
            3,
            19
        );
    }

    private static BiasTest BiasOf(double[] values, int[] origins) =>
        new TrackRecord(
            origins.Select(origin => Make.One(Period.Year(1990), values[..origin]).Run("naive", 3).Publish()),
            Make.One(Period.Year(1990), values),
            Frequency.Year
        )
            .ByLevel[0]
            .Score
            .Bias;
}
