using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation.Solving;
using MathNet.Numerics.LinearAlgebra;

namespace ForecastDashboard.Engine.Tests;

/// <summary>The sparse solver against dense calculations that share no code with it.</summary>
public class TextbookTests
{
    public static TheoryData<string> LeastSquares => ["ols", "wls-struct", "wls-var", "mint-sample", "mint-shrink"];

    [Theory]
    [MemberData(nameof(LeastSquares))]
    public void Forecasts_and_their_spread_equal_the_dense_formulas(string name) =>
        RandomCase.ForSeeds(40, atLeast: 20, random =>
        {
            if (Case(random, name) is not var (forecast, method))
                return false;
            var result = forecast.Reconcile(Make.Unbounded(method));
            var projection = Textbook.Projection(forecast.Shape, Textbook.Weights(forecast, method));

            AssertClose(projection * Textbook.Of(forecast.Mean), Textbook.Of(result.Mean), 1e-9);
            for (var h = 0; h < forecast.Horizon; h++)
                AssertClose(
                    Textbook
                        .StdDev(forecast, projection, Textbook.Shrunk(forecast, forRanges: true), h)
                        .ToColumnMatrix(),
                    Textbook.Of(result.StdDev.Slice(h, 1)),
                    1e-7
                );
            return true;
        });

    [Theory]
    [InlineData("bottom-up")]
    [InlineData("top-down-average")]
    [InlineData("top-down-forecast")]
    [InlineData("middle-out")]
    public void The_spread_of_other_methods_equals_the_dense_formula_for_their_map(string name) =>
        RandomCase.ForSeeds(30, atLeast: 15, random =>
        {
            if (Case(random, name) is not var (forecast, method))
                return false;
            var result = forecast.Reconcile(Make.Unbounded(method));
            var map = Matrix.FromRows(forecast.Shape.Count, forecast.Shape.Count, i =>
                [.. Enumerable.Range(0, forecast.Shape.Count).Select(j => i == j ? 1.0 : 0)]
            );
            result.Map.Apply(map, 1);

            AssertClose(
                Textbook
                    .StdDev(forecast, Textbook.Of(map), Textbook.Shrunk(forecast, forRanges: true), 1)
                    .ToColumnMatrix(),
                Textbook.Of(result.StdDev.Slice(1, 1)),
                1e-7
            );
            return true;
        });

    /// <summary>At the optimum the gradient is a combination of the equalities and of the bounds at zero, with no bound pulling down.</summary>
    [Theory]
    [MemberData(nameof(LeastSquares))]
    public void Bounds_and_locks_give_the_constrained_optimum(string name) =>
        RandomCase.ForSeeds(60, atLeast: 30, random =>
        {
            if (Case(random, name) is not var (forecast, method) || forecast.Shape.Identities.Rows > 0)
                return false;
            var shape = forecast.Shape;
            int[] locked =
            [
                .. shape
                    .Series.Where(series =>
                        !shape.Summing.Values(series.Index).IsEmpty
                        && shape.Summing.Values(series.Index).ToArray().Any(sign => sign > 0)
                        && forecast.Mean.Row(series.Index).ToArray().Min() > 0
                    )
                    .OrderBy(_ => random.Next())
                    .Take(random.Next(2))
                    .Select(series => series.Index),
            ];
            var result = forecast.Reconcile(
                new ReconcileOptions
                {
                    Method = method,
                    NonNegativity = NonNegativity.All,
                    Locks = [.. locked.Select(i => shape.Series[i].Key)],
                }
            );

            RandomCase.AssertAddsUp(result);
            var (basis, weights) = (Textbook.Basis(shape), Textbook.Weights(forecast, method));
            var gradients =
                basis.Transpose() * weights.Cholesky().Solve(Textbook.Of(result.Mean) - Textbook.Of(forecast.Mean));
            for (var h = 0; h < forecast.Horizon; h++)
            {
                double[] leaves = [.. shape.Leaves.Select(leaf => result.Mean[leaf, h])];
                var gradient = gradients.Column(h);
                foreach (var i in locked)
                {
                    Assert.Equal(forecast.Mean[i, h], result.Mean[i, h]);
                    var free = Enumerable.Range(0, leaves.Length).First(k => basis[i, k] != 0 && leaves[k] > 0);
                    gradient -= gradient[free] / basis[i, free] * basis.Row(i);
                }

                var tolerance = 1e-7 * (1 + gradients.Enumerate().Max(Math.Abs));
                Assert.All(leaves.Zip(gradient), leaf =>
                    Assert.True(
                        leaf.First >= 0 && leaf.Second > -tolerance && (leaf.First < 1e-12 || leaf.Second < tolerance),
                        $"{leaf}"
                    )
                );
            }
            return true;
        });

    [Theory]
    [MemberData(nameof(LeastSquares))]
    public void Iterating_on_the_bounds_equals_factoring_again(string name) =>
        RandomCase.ForSeeds(60, atLeast: 30, random =>
        {
            if (Case(random, name) is not var (forecast, method) || forecast.Shape.Identities.Rows > 0)
                return false;
            var (shape, options) = (
                forecast.Shape,
                new ReconcileOptions { Method = method, NonNegativity = NonNegativity.All }
            );
            var plain = method.Apply(forecast, options);
            var (weights, projection) = plain.LeastSquares.Value;
            var iteration = new BoundIteration(
                projection,
                weights.Own,
                [.. shape.Series.Select(series => series.IsLeaf)]
            );

            var iterated = Matrix
                .FromRows(forecast.Horizon, shape.Count, h => iteration.Solve(plain.Mean.Column(h)))
                .Transposed();

            AssertClose(Textbook.Of(forecast.Reconcile(options).Mean), Textbook.Of(iterated), 1e-10);
            return true;
        });

    [Theory]
    [InlineData("A/B")]
    [InlineData("A * B")]
    public void A_large_hierarchy_meets_its_bounds_at_the_constrained_optimum(string structure)
    {
        var hierarchy = Make.Tree(
            structure,
            [.. Enumerable.Range(0, 20 * 21).Select(k => ($"a{k % 20}/b{k / 20}", new double[] { 1, 2, k + 3 }))]
        );
        var forecast = RandomCase.Base(new Random(8), hierarchy, horizon: 1);
        var result = forecast.Reconcile(
            new ReconcileOptions { Method = Reconciler.MinTShrink, NonNegativity = NonNegativity.All }
        );

        var gradient = (
            Textbook.Basis(hierarchy.Shape).Transpose()
            * Textbook.Shrunk(forecast).Cholesky().Solve(Textbook.Of(result.Mean) - Textbook.Of(forecast.Mean))
        ).Column(0);
        var leaves = hierarchy.Shape.Leaves.Select(leaf => result.Mean[leaf, 0]).ToList();
        RandomCase.AssertAddsUp(result);
        Assert.InRange(leaves.Count(leaf => leaf == 0), 20, 200);
        Assert.All(leaves.Zip(gradient), leaf =>
            Assert.True(leaf.First >= 0 && leaf.Second > -1e-9 && (leaf.First == 0 || leaf.Second < 1e-9), $"{leaf}")
        );
    }

    [Theory]
    [MemberData(nameof(LeastSquares))]
    public void A_target_over_several_periods_moves_the_rest_by_the_least(string name) =>
        RandomCase.ForSeeds(30, atLeast: 15, random =>
        {
            if (Case(random, name, horizon: 4) is not var (forecast, method))
                return false;
            var plain = forecast.Reconcile(Make.Unbounded(method));
            var series = forecast.Shape.Series[forecast.Shape.Leaves[0]];
            var weights = Textbook.Weights(forecast, method);
            var response = (Textbook.Projection(forecast.Shape, weights) * weights).Column(series.Index);

            var moved = plain.Meeting([new Target(series.Key, Period.Year(2024), plain[series].Mean.Sum() + 8)]);

            AssertClose(
                Textbook.Of(plain.Mean).MapIndexed((i, _, value) => value + (2 * response[i] / response[series.Index])),
                Textbook.Of(moved.Mean),
                1e-8
            );
            return true;
        });

    [Fact]
    public void The_dense_product_equals_the_plain_one_at_every_edge_of_its_tiles() => RandomCase.ForSeeds(60, random =>
        {
            Matrix Filled(int rows, int columns) =>
                new(rows, columns, [.. Enumerable.Range(0, rows * columns).Select(_ => random.NextDouble())]);
            var left = Filled(random.Next(1, 11), random.Next(1, 300));
            var right = Filled(left.Columns, random.Next(1, 40));

            AssertClose(Textbook.Of(left) * Textbook.Of(right), Textbook.Of(Dense.Multiply(left, right)), 1e-13);
            AssertClose(
                Textbook.Of(left) * Textbook.Of(right),
                Textbook.Of(Dense.MultiplyTransposed(left.Transposed(), right)),
                1e-13
            );
        });

    [Fact]
    public void A_wide_crossing_whose_factor_fills_in_equals_the_dense_formulas()
    {
        var hierarchy = Make.Tree(
            "A * B",
            [.. Enumerable.Range(0, 14 * 15).Select(k => ($"a{k % 14}/b{k / 14}", new double[] { 1, 2, k + 3 }))]
        );
        var forecast = RandomCase.Base(new Random(5), hierarchy, horizon: 1);
        var result = forecast.Reconcile(Make.Unbounded(Reconciler.MinTShrink));
        var projection = Textbook.Projection(hierarchy.Shape, Textbook.Shrunk(forecast));

        AssertClose(projection * Textbook.Of(forecast.Mean), Textbook.Of(result.Mean), 1e-9);
        AssertClose(
            Textbook.StdDev(forecast, projection, Textbook.Shrunk(forecast, forRanges: true), 0).ToColumnMatrix(),
            Textbook.Of(result.StdDev),
            1e-8
        );
    }

    private static (BaseForecast, Reconciler)? Case(Random random, string name, int horizon = 3)
    {
        var hierarchy = RandomCase.Hierarchy(random);
        var forecast = RandomCase.Base(
            random,
            hierarchy,
            horizon,
            residuals: name == "mint-sample" ? hierarchy.Series.Count + 20 : 12
        );
        var method = Reconciler.Find(name);
        return method.WhyNot(forecast) is null ? (forecast, method) : null;
    }

    private static void AssertClose(Matrix<double> expected, Matrix<double> actual, double tolerance) =>
        Assert.InRange(
            (expected - actual).Enumerate().Select(Math.Abs).Aggregate(Math.Max),
            0,
            tolerance * expected.Enumerate().Max(Math.Abs)
        );
}
