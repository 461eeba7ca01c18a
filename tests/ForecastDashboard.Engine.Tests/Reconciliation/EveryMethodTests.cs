using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Engine.Tests;

/// <summary>Properties that hold for every method, over random structures.</summary>
public class EveryMethodTests
{
    public static TheoryData<string> Methods =>
        [.. Reconciler.All.Where(method => method != Reconciler.None).Select(method => method.Name)];

    public static TheoryData<string> Models => [.. Model.All.Select(model => model.Name)];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Awkward_leaves_give_finite_results_that_add_up_and_keep_their_bounds(string name) =>
        RandomCase.ForSeeds(60, atLeast: 30, random =>
            Check(
                RandomCase
                    .Hierarchy(random, awkward: true, periods: name == "mint-sample" ? 48 : 16)
                    .Run(random.GetItems(["drift", "snaive", "mean", "ets"], 1)[0], 4),
                Reconciler.Find(name)
            )
        );

    [Theory]
    [MemberData(nameof(Models))]
    public void Every_model_copes_with_awkward_leaves_under_every_method(string model) =>
        RandomCase.ForSeeds(6, random =>
        {
            var run = RandomCase.Hierarchy(random, awkward: true).Run(model, 4);
            var methods = Reconciler.All.Where(method => method != Reconciler.None);
            var applied = methods.Count(method => Check(run, method));

            // Auto, ols, wls-var and mint-shrink apply to every structure.
            Assert.True(applied >= 4, $"Only {applied} methods applied.");
        });

    [Theory]
    [MemberData(nameof(Methods))]
    public void Row_order_changes_nothing(string name) => RandomCase.ForSeeds(15, atLeast: 7, random =>
        {
            var (actuals, structure) = RandomCase.Data(random, awkward: true, periods: 30);
            var shuffled = actuals with { Rows = [.. actuals.Rows.OrderBy(_ => random.Next())] };
            var (one, other) = (
                Hierarchy.From(actuals, structure).Run("drift", 3),
                Hierarchy.From(shuffled, structure).Run("drift", 3)
            );
            var options = new ReconcileOptions { Method = Reconciler.Find(name) };
            if (options.Method.WhyNot(one.Base) is not null)
                return false;

            Assert.Equal(
                one.Hierarchy.Series.Select(series => series.Key),
                other.Hierarchy.Series.Select(series => series.Key)
            );
            Assert.Equal(one.Reconcile(options).Mean.Values, other.Reconcile(options).Mean.Values);
            Assert.Equal(one.Reconcile(options).StdDev.Values, other.Reconcile(options).StdDev.Values);
            return true;
        });

    [Theory]
    [MemberData(nameof(TextbookTests.LeastSquares), MemberType = typeof(TextbookTests))]
    public void Least_squares_leaves_forecasts_that_add_up_unchanged_and_says_so(string name) =>
        RandomCase.ForSeeds(30, atLeast: 15, random =>
        {
            var given = RandomCase.Base(random, RandomCase.Hierarchy(random), residuals: 90);
            var coherent = given.Reconcile(Make.Unbounded(Reconciler.Ols)).Mean;
            var again = new BaseForecast(
                given.Hierarchy,
                [.. given.Fits.Select((fit, i) => fit with { Mean = coherent.Row(i).ToArray() })]
            );
            if (Reconciler.Find(name).WhyNot(again) is not null)
                return false;

            var result = again.Reconcile(Make.Unbounded(Reconciler.Find(name)));

            Assert.All(coherent.Values.Zip(result.Mean.Values), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
            Assert.Contains("add up already", result.Explanation);
            return true;
        });

    [Theory]
    [MemberData(nameof(Methods))]
    public void Targets_that_can_be_met_are_hit_exactly_with_totals_intact(string name) =>
        RandomCase.ForSeeds(120, atLeast: 60, random =>
        {
            var run = RandomCase.Hierarchy(random, awkward: true).Run("drift", 8);
            var options = new ReconcileOptions { Method = Reconciler.Find(name) };
            if (options.Method.WhyNot(run.Base) is not null || run.Hierarchy.Shape.Identities.Rows > 0)
                return false;

            // Targets are read off another result that adds up, so they are consistent however they overlap.
            var forecast = run.Reconcile(options);
            var possible = Dense.ScaleRows(forecast.Mean.Copy(), _ =>
                random.Next(5) == 0 ? 0 : 2 * random.NextDouble()
            );
            run.Hierarchy.Shape.SumLeaves(possible);
            var wanted = Enumerable
                .Range(0, random.Next(1, 6))
                .Select(_ =>
                    (
                        Series: run.Hierarchy.Series[random.Next(run.Hierarchy.Series.Count)],
                        Bucket: run.Hierarchy.BucketAt(
                            run.Hierarchy.Periods + random.Next(8),
                            random.Next(2) == 0 ? Frequency.Year : Frequency.Quarter
                        )
                    )
                )
                .ToList();
            double Value(Matrix values, Series series, Bucket bucket) =>
                run.Hierarchy.Landing(series.Index, bucket, values.Row(series.Index));

            var result = forecast.Meeting(
                wanted.Select(one => new Target(
                    one.Series.Key,
                    one.Bucket.Period,
                    Value(possible, one.Series, one.Bucket)
                ))
            );

            RandomCase.AssertAddsUp(result);
            var size = Math.Max(possible.Values.Max(Math.Abs), forecast.Mean.Values.Max(Math.Abs));
            Assert.All(wanted, one =>
                Assert.Equal(
                    Value(possible, one.Series, one.Bucket),
                    Value(result.Mean, one.Series, one.Bucket),
                    1e-9 * size
                )
            );
            Assert.All(run.Hierarchy.Shape.Leaves.Where(run.Hierarchy.Histories.NeverNegative), leaf =>
                Assert.True(result.Mean.Row(leaf).ToArray().Min() >= 0)
            );
            return true;
        });

    /// <summary>False if the method refuses the structure.</summary>
    private static bool Check(FittedRun run, Reconciler method)
    {
        var hierarchy = run.Hierarchy;
        if (method.WhyNot(run.Base) is { } reason)
        {
            Assert.Contains("Use mint-shrink", reason);
            return false;
        }

        var forecast = run.Reconcile(new ReconcileOptions { Method = method });
        RandomCase.AssertAddsUp(forecast);
        foreach (var series in hierarchy.Series)
        {
            var (one, i) = (forecast[series], series.Index);
            foreach (var (mean, inner, outer) in one.Mean.Zip(one.Interval(0.8), one.Interval(0.95)))
            {
                Assert.True(
                    double.IsFinite(outer.Low + outer.High)
                        && outer.Low <= inner.Low
                        && inner.Contains(mean)
                        && inner.High <= outer.High,
                    $"{series}: {mean} {inner} {outer}"
                );
                if (series.IsLeaf && hierarchy.Histories.NeverNegative(i))
                    Assert.True(outer.Low >= 0, $"{series} goes negative");
            }

            // A second definition of a total can leave no way to hold a leaf.
            if (run.Base.Held[i] && hierarchy.Shape.Identities.Rows == 0)
                Assert.Equal(one.Base, one.Mean);
        }

        return true;
    }
}
