using ForecastDashboard.Engine.Reconciliation.Ranges;
using ForecastDashboard.Engine.Reconciliation.Solving;

namespace ForecastDashboard.Engine.Tests;

/// <summary>
/// Conjugate gradients against the sparse factor, which <see cref="TextbookTests"/> holds to dense formulas.
/// </summary>
public sealed class IterativeProjectionTests
{
    [Theory]
    [InlineData(NonNegativity.None)]
    [InlineData(NonNegativity.All)]
    public void It_finds_the_same_optimum(NonNegativity rule) => RandomCase.ForSeeds(60, random =>
        {
            var forecast = RandomCase.Base(random, RandomCase.Hierarchy(random, formulas: false));
            var factored = forecast.Reconcile(
                new ReconcileOptions { Method = Reconciler.WlsVar, NonNegativity = rule }
            );

            var iterated = forecast.Mean.Copy();
            var weights = new Weights(forecast.Variances).Holding(forecast.Held);
            new IterativeProjection(forecast.Shape, weights.Own).ApplyWithin(iterated, forecast.Bounded(rule));

            var size = factored.Mean.Values.Max(Math.Abs);
            Assert.All(factored.Mean.Values.Zip(iterated.Values), pair =>
                Assert.Equal(pair.First, pair.Second, 1e-8 * size)
            );
        });

    [Fact]
    public void A_large_crossing_has_the_forecasts_ranges_and_overrides_that_factoring_gives()
    {
        var random = new Random(3);
        string Labels(int _) => $"a{random.Next(4)}/b{random.Next(10)}/c{random.Next(25)}/d{random.Next(8)}";
        var keys = Enumerable.Range(0, 600).Select(Labels).Distinct();
        double[] Values() => Simulated.Noisy(24, t => 60 - (2.4 * t), 1, random.Next());
        var rows = keys.Select(key => (key, Values())).ToList();

        // Parts that cancel to rounding give totals that are far surer than their leaves.
        for (var k = 0; k < 20; k++)
        {
            var sent = Values();
            var kept = Values();
            rows.Add(($"a0/b0/net{k}/x", sent));
            rows.Add(($"a0/b0/net{k}/y", kept));
            rows.Add(
                ($"a0/b0/net{k}/z", [.. sent.Zip(kept, (one, other) => -one - other + 1e-9 * random.NextDouble())])
            );
        }

        var hierarchy = Make.Tree("A * B * C * D", [.. rows]);
        var fits = hierarchy.Run("theta", 6).Base;
        var options = new ReconcileOptions { Method = Reconciler.WlsRobust };

        var iterated = fits.Reconcile(options);
        var (weights, projection) = Factored(fits, options);

        Assert.True(hierarchy.Series.Count > 2000 && iterated.Mean.Values.Count(value => value == 0) > 100);
        var unbounded = projection.Apply(fits.Mean.Copy(), passes: 3);
        var optimum = new ConstrainedProblem(fits.Shape, weights, fits.Bounded(options.NonNegativity)).Solve(
            unbounded,
            []
        );
        Assert.All(optimum.Values.Zip(iterated.Mean.Values), pair => Assert.Equal(pair.First, pair.Second, 1e-5));

        var exact = ReconciledSpread.Compute(fits, new ProjectionMap(fits.Shape, projection, 6), 0, 6);
        Assert.All(exact.Values.Zip(iterated.StdDev.Values), pair =>
            Assert.Equal(pair.First, pair.Second, (0.05 * pair.First) + 0.01)
        );

        var moved = iterated.Meeting([new Target(SeriesKey.Total, iterated.First, 5000)]);
        Assert.Equal(5000, moved.MeanOf("Total"));
        RandomCase.AssertAddsUp(moved);
    }

    private static (Weights, Projection) Factored(BaseForecast fits, ReconcileOptions options)
    {
        var weights = options.Method.Apply(fits, options).Weights;
        return (weights, new Projection(fits.Shape.Pattern, weights, []));
    }
}
