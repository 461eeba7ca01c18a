using ForecastDashboard.Engine.Reconciliation.Solving;
using MathNet.Numerics.LinearAlgebra;

namespace ForecastDashboard.Engine.Tests;

/// <summary>Formulas crossed with dimensions, against S (S' W^-1 S)^-1 S' W^-1 y with dense matrices.</summary>
public sealed class LinesAndSlicesTests
{
    [Fact]
    public void Every_actual_is_the_signed_sum_of_its_rows() => RandomCase.ForSeeds(60, random =>
        {
            var company = new RandomCompany(random);
            foreach (var series in company.Hierarchy.Series)
            {
                var expected = company.Rows.Sum(row => company.Weight(series.Key, row) * row.Values[3]);
                Assert.Equal(expected, company.Hierarchy.ActualsOf(series)[3], 1e-9);
            }

            RandomCase.AssertAddsUp(company.Hierarchy.Shape, i => company.Hierarchy.Values[i, 3]);
        });

    [Theory]
    [InlineData("ols")]
    [InlineData("wls-var")]
    [InlineData("mint-shrink")]
    [InlineData("mint-sample")]
    [InlineData("bottom-up")]
    public void A_method_matches_the_dense_solve(string method) => RandomCase.ForSeeds(30, random =>
        {
            var company = new RandomCompany(random);
            var residuals = method == "mint-sample" ? 2 * company.Hierarchy.Series.Count : 12;
            var own = RandomCase.Base(random, company.Hierarchy, horizon: 2, residuals);

            var forecast = own.Reconcile(Make.Unbounded(Reconciler.Find(method)));

            var expected = Solve(company, own, Precision(method, own));
            foreach (var series in company.Hierarchy.Series)
                Assert.Equal(expected[series.Index], forecast.Mean[series.Index, 0], 1e-6);
        });

    [Fact]
    public void The_iterative_solve_of_large_crossings_matches_the_dense_one() => RandomCase.ForSeeds(30, random =>
        {
            var company = new RandomCompany(random);
            var own = RandomCase.Base(random, company.Hierarchy);
            var values = own.Mean.Copy();

            new IterativeProjection(own.Shape, own.Variances).Apply(values, 1e-12);

            var expected = Solve(company, own, Precision("wls-var", own));
            foreach (var series in company.Hierarchy.Series)
                Assert.Equal(expected[series.Index], values[series.Index, 0], 1e-6);
        });

    [Fact]
    public void Each_method_that_applies_adds_up_with_ranges_backtests_and_roll_ups() =>
        RandomCase.ForSeeds(6, random =>
        {
            var hierarchy = new RandomCompany(random).Hierarchy;
            var run = hierarchy.Run("drift", horizon: 4, new BacktestOptions());
            Reconciler[] methods = [.. Reconciler.All.Where(method => method.WhyNot(run.Base) is null)];
            Assert.Contains(Reconciler.BottomUp, methods);
            Assert.Contains(Reconciler.WlsStruct, methods);
            foreach (
                var method in methods.Where(method => method != Reconciler.None && method != Reconciler.MinTSample)
            )
            {
                var options = new ReconcileOptions { Method = method };
                var forecast = run.Reconcile(options);
                RandomCase.AssertAddsUp(forecast);
                var year = Outlook.Of(forecast, hierarchy.Lines[0], Frequency.Year).Future[0];
                Assert.Equal(forecast[hierarchy.Lines[0]].Mean.ToArray().Sum(), year.Mean, 1e-6);
                Assert.InRange(year.Mean, year.Interval(0.95).Low, year.Interval(0.95).High);
                Assert.Equal(hierarchy.Series.Count, run.Score(options).BySeries.Count);
            }
        });

    private static Vector<double> Solve(RandomCompany company, BaseForecast own, Matrix<double> precision)
    {
        var series = company.Hierarchy.Series;
        var summing = Matrix<double>.Build.Dense(series.Count, company.Rows.Count, (i, j) =>
            company.Weight(series[i].Key, company.Rows[j])
        );
        var given = Vector<double>.Build.Dense(series.Count, i => own.Fits[i].Mean[0]);
        var weighed = summing.Transpose() * precision;
        return summing * (weighed * summing).Solve(weighed * given);
    }

    /// <summary>The inverse of W. Bottom-up is least squares that gives the totals no weight.</summary>
    private static Matrix<double> Precision(string method, BaseForecast own)
    {
        var residuals = Matrix<double>.Build.DenseOfColumnArrays(own.Fits.Select(fit => fit.Residuals));
        var covariance = residuals.TransposeThisAndMultiply(residuals) / residuals.RowCount;
        var diagonal = Matrix<double>.Build.DenseOfDiagonalVector(covariance.Diagonal());
        double[] isLeaf = [.. own.Hierarchy.Series.Select(series => Convert.ToDouble(series.IsLeaf))];
        return method switch
        {
            "ols" => Matrix<double>.Build.DenseIdentity(covariance.RowCount),
            "wls-var" => diagonal.Inverse(),
            "mint-sample" => covariance.Inverse(),
            "mint-shrink" => (covariance + (Intensity(residuals, diagonal) * (diagonal - covariance))).Inverse(),
            _ => Matrix<double>.Build.DenseOfDiagonalArray(isLeaf),
        };
    }

    /// <summary>Schäfer and Strimmer's: the correlations' variances over their squares, off the diagonal.</summary>
    private static double Intensity(Matrix<double> residuals, Matrix<double> variances)
    {
        var scaled = residuals * variances.PointwiseSqrt().Inverse();
        double periods = scaled.RowCount;
        var products = scaled.TransposeThisAndMultiply(scaled);
        var squares = scaled.PointwisePower(2);
        var spread = squares.TransposeThisAndMultiply(squares) - (products.PointwisePower(2) / periods);
        static double OffDiagonal(Matrix<double> matrix) => matrix.RowSums().Sum() - matrix.Trace();
        var intensity =
            OffDiagonal(spread / (periods * (periods - 1))) / OffDiagonal((products / periods).PointwisePower(2));
        return Math.Clamp(intensity, 0, 1);
    }
}
