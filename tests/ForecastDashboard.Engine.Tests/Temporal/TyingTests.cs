using ForecastDashboard.Analysis.Ties;

namespace ForecastDashboard.Engine.Tests;

public class TyingTests
{
    private static readonly double[] Season = [80, 100, 130, 90];

    private static FittedRun Seasonal() =>
        Make.Tree(
                "Line",
                ("A", [.. Enumerable.Range(0, 26).Select(t => Season[t % 4] + t)]),
                ("B", [.. Enumerable.Range(0, 26).Select(t => 50.0 + (t % 3))])
            )
            .Run("snaive", 8);

    [Fact]
    public void Every_setting_meets_the_totals_with_zeros_and_periods_to_spare() => RandomCase.ForSeeds(30, random =>
        {
            double[] fine = [.. Enumerable.Range(0, 14).Select(_ => random.Next(3) == 0 ? random.NextDouble() * 9 : 0)];
            CoarseTotal[] totals =
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(k => new CoarseTotal((3 * k)..((3 * k) + random.Next(1, 4)), random.Next(3) * 5)),
            ];
            foreach (var settings in DentonSettings.Grid)
            {
                var tied = Denton.Tie(fine, totals, settings);
                Assert.All(tied, value => Assert.True(double.IsFinite(value)));
                Assert.All(totals, total => Assert.Equal(total.Value, tied[total.Periods].Sum(), 1e-8));
            }
        });

    [Fact]
    public void Prorating_scales_each_total_and_Denton_carries_on_past_the_last()
    {
        CoarseTotal[] totals = [new(0..2, 8)];

        Assert.Equal(
            [2, 6, 5],
            Denton.Tie([1, 3, 5], totals, DentonSettings.Prorating).Select(value => Math.Round(value, 9))
        );
        Assert.Equal(
            [2, 6, 10],
            Denton.Tie([1, 3, 5], totals, new(1, 1, BiasCorrection.None)).Select(value => Math.Round(value, 9))
        );
    }

    [Fact]
    public void Denton_leaves_no_step_between_years()
    {
        var tied = Denton.Tie(
            [.. Enumerable.Repeat(10.0, 24)],
            [new(0..12, 120), new(12..24, 240)],
            new(1, 1, BiasCorrection.None)
        );

        Assert.InRange(tied.Zip(tied.Skip(1), (a, b) => b - a).Max(), 0, 1.3);
    }

    [Fact]
    public void A_typed_total_counts_the_actuals_so_far_and_the_tree_still_adds_up()
    {
        var run = Seasonal();
        var result = Tying.Apply(
            run,
            run.Reconcile(new()),
            new Tie(SeriesKey.Total, Frequency.Year, [new(SeriesKey.Total, Period.Year(2026), 800)])
        );

        RandomCase.AssertAddsUp(result.Forecast);
        Assert.Equal(800, Outlook.Of(result.Forecast, run.Hierarchy.Series[0], Frequency.Year).Future[0].Mean, 1e-9);
        Assert.All(result.Forecast[SeriesKey.Total].Interval(0.8), band => Assert.True(band.High > band.Low));
        Assert.Contains("past forecast", result.Explanation);
    }

    [Fact]
    public void A_budget_for_a_total_and_its_parts_is_met_at_every_level()
    {
        var run = Seasonal();
        Target[] budget =
        [
            .. run.Hierarchy.Series.Zip([900.0, 650, 250], (series, value) =>
                new Target(series.Key, Period.Year(2027), value)
            ),
        ];

        var tied = Tying
            .Apply(run, run.Reconcile(new()), new Tie(SeriesKey.Total, Frequency.Year, budget, DentonSettings.Standard))
            .Forecast;

        Assert.All(budget, target => Assert.Equal(target.Value, tied[target.Series].Mean.Skip(2).Take(4).Sum(), 1e-8));
    }

    [Fact]
    public void With_no_totals_the_series_is_modelled_at_the_coarse_frequency()
    {
        var run = Seasonal();
        var line = run.Hierarchy.Named("A");

        var tied = Tying.Apply(run, run.Reconcile(new()), new Tie(line.Key, Frequency.Year, [])).Forecast;

        Assert.All(Outlook.Of(tied, line, Frequency.Year).Future, year =>
            Assert.Equal(400 + 20 + 21 + 22 + 23, year.Mean, 1e-8)
        );
    }
}
