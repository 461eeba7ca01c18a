using ForecastDashboard.Engine.Reconciliation.Ranges;
using MathNet.Numerics.Statistics;

namespace ForecastDashboard.Engine.Tests;

public class SamplePathTests
{
    [Theory]
    [InlineData(Bands.Gaussian)]
    [InlineData(Bands.Bootstrap)]
    public void Each_path_adds_up_and_keeps_its_bounds(Bands bands) => RandomCase.ForSeeds(25, random =>
        {
            var run = RandomCase.Hierarchy(random, awkward: true).Run("drift", 2);
            var methods = Reconciler
                .All.Where(method => method != Reconciler.None && method.WhyNot(run.Base) is null)
                .ToList();
            var forecast = run.Reconcile(
                new ReconcileOptions { Method = methods[random.Next(methods.Count)], Bands = bands }
            );
            var paths = forecast.Paths.Joint([.. Enumerable.Range(0, forecast.Shape.Count)]);

            for (var k = 0; k < forecast.Paths.Count; k += 37)
                RandomCase.AssertAddsUp(forecast.Shape, i => paths[i][1, k]);
            Assert.All(forecast.Shape.Leaves.Where(run.Hierarchy.Histories.NeverNegative), leaf =>
                Assert.True(paths[leaf].Values.Min() >= 0)
            );
        });

    [Fact]
    public void Gaussian_paths_have_the_analytic_mean_and_spread() => RandomCase.ForSeeds(10, random =>
        {
            var forecast = RandomCase
                .Base(random, RandomCase.Hierarchy(random))
                .Reconcile(Make.Unbounded(Reconciler.MinTShrink));
            for (var i = 0; i < forecast.Shape.Count; i++)
            {
                var (mean, spread) = forecast.Paths.Of(i).Row(2).ToArray().MeanStandardDeviation();
                Assert.Equal(forecast.Mean[i, 2], mean, 1e-9);
                Assert.Equal(forecast.StdDev[i, 2], spread, (0.1 * spread) + 1e-6);
            }
        });

    [Fact]
    public void The_seed_alone_decides_the_paths()
    {
        var forecast = RandomCase.Base(new Random(3), RandomCase.Hierarchy(new Random(3)));
        double[] Paths(int seed) => forecast.Reconcile(new ReconcileOptions { Seed = seed }).Paths.Of(0).Values;

        Assert.Equal(Paths(7), Paths(7));
        Assert.NotEqual(Paths(7), Paths(8));
    }

    /// <summary>
    /// A random walk's sum over four periods has variance 1 + 4 + 9 + 16; independent draws would give 10.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(6000)]
    public void Errors_persist_so_a_year_is_as_uncertain_as_its_model_says(int series)
    {
        var hierarchy = Hierarchy.From(
            new Actuals(
                ["Line"],
                Make.Start,
                [.. Enumerable.Range(0, series).Select(k => new ActualsRow([$"{k}"], [1, 2, 3, 4]))]
            ),
            Structure.None
        );
        var fit = Make.Fit([100, 100, 100, 100], [1, Math.Sqrt(2), Math.Sqrt(3), 2], []);

        var year = Outlook
            .Of(
                new BaseForecast(hierarchy, [.. hierarchy.Series.Select(_ => fit)]).Reconcile(Reconciler.None),
                hierarchy.Series[0],
                Frequency.Year
            )
            .Future[0];

        Assert.InRange((year.Interval(0.8).High - 400) / 1.2815515655 / Math.Sqrt(30), 0.85, 1.15);
        Assert.Equal(0.5, year.ChanceAbove(400), 0.01);
    }

    [Fact]
    public void Skewed_past_errors_give_skewed_bootstrap_bands()
    {
        var fit = Make.Fit([100], [3], [.. Enumerable.Range(0, 40).Select(t => t % 10 == 0 ? 9.0 : -1)]);
        var band = new BaseForecast(Make.One(Make.Start, [1, 2]), [fit])
            .Reconcile(new ReconcileOptions { Bands = Bands.Bootstrap })[SeriesKey.Total]
            .Interval(0.95)[0];

        Assert.Equal(99, band.Low, 1e-9);
        Assert.Equal(109, band.High, 1e-9);
    }

    [Fact]
    public void Bounding_many_small_lines_does_not_lift_their_total()
    {
        var hierarchy = Make.Tree(
            "Line",
            [.. Enumerable.Range(0, 200).Select(k => ($"{k}", new double[] { 1, 0, 2 }))]
        );
        var forecast = hierarchy.Based([100, .. Enumerable.Repeat(0.5, 200)]).Reconcile(Reconciler.BottomUp);

        Assert.Equal(100, forecast.Paths.Of(0).Values.Mean(), 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6000)]
    public void A_year_of_an_intermittent_line_stays_centred_on_its_forecast(int series)
    {
        var hierarchy = Hierarchy.From(
            new Actuals(
                ["Line"],
                Make.Start,
                [.. Enumerable.Range(0, series).Select(k => new ActualsRow([$"{k}"], [0, 30, 0, 9]))]
            ),
            Structure.None
        );
        var fit = Make.Fit([10, 10, 10, 10], [40, 40, 40, 40], [], persistence: 0);
        var forecast = new BaseForecast(hierarchy, [.. hierarchy.Series.Select(_ => fit)]).Reconcile(Reconciler.None);

        Assert.Equal(10, forecast.Paths.Of(0).Values.Mean(), 1e-9);
        Assert.InRange(Outlook.Of(forecast, hierarchy.Series[0], Frequency.Year).Future[0].Interval(0.8).Low, 0, 20);
    }

    /// <summary>
    /// The total's residuals are the sum of its parts', so blending them can tell nothing new about it.
    /// </summary>
    [Fact]
    public void A_total_keeps_the_spread_that_it_shares_with_its_parts()
    {
        var random = new Random(2);
        var hierarchy = Make.Tree("Line", [.. Enumerable.Range(0, 40).Select(k => ($"{k}", new double[] { 1, 3, 2 }))]);
        List<double[]> errors =
        [
            .. Enumerable
                .Range(0, 40)
                .Select(_ => Enumerable.Range(0, 48).Select(_ => random.NextDouble() - 0.5).ToArray()),
        ];
        errors.Insert(0, [.. Enumerable.Range(0, 48).Select(t => errors.Sum(part => part[t]))]);

        var forecast = new BaseForecast(
            hierarchy,
            [.. errors.Select(past => Make.Fit([100], [past.RootMeanSquare()], past))]
        ).Reconcile(Reconciler.MinTShrink);

        Assert.InRange(forecast.StdDev[0, 0] / errors[0].RootMeanSquare(), 0.98, 1.02);
    }

    [Fact]
    public void A_skew_of_one_is_log_normal()
    {
        var expected = MathNet.Numerics.Distributions.LogNormal.WithMeanVariance(50, 400);
        var actual = new AnalyticDistribution(50, 20, Make.Fit([0], [1], []) with { Skew = 1 }, 0);

        Assert.Equal(expected.InverseCumulativeDistribution(0.9), actual.Quantile(0.9), 1e-9);
        Assert.Equal(1 - expected.CumulativeDistribution(70), actual.ChanceAbove(70), 1e-12);
    }

    [Theory]
    [InlineData(0, double.NegativeInfinity, 3)]
    [InlineData(0, 0, 3)]
    [InlineData(0, 0, -1)]
    [InlineData(1, 0, 3)]
    public void CRPS_is_the_integral_of_the_squared_miss_in_probability(double skew, double floor, double actual)
    {
        var distribution = new AnalyticDistribution(2, 1.5, Make.Fit([0], [1], []) with { Skew = skew }, floor);
        var integral =
            Enumerable
                .Range(0, 60_000)
                .Select(k => -20 + ((k + 0.5) / 1000))
                .Sum(x => Math.Pow(distribution.ChanceAbove(x) - (actual > x ? 1 : 0), 2)) / 1000;

        Assert.Equal(integral, distribution.Crps(actual), skew == 0 ? 1e-6 : 1e-3);
    }
}
