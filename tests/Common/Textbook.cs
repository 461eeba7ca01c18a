using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ForecastDashboard.Testing;

/// <summary>Reconciliation as the textbook writes it, with dense matrices: the reference for results, and the peer for speed.</summary>
internal static class Textbook
{
    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    public static Matrix<double> Of(Engine.Numerics.Matrix matrix) =>
        Build.DenseOfRowMajor(matrix.Rows, matrix.Columns, matrix.Values);

    /// <summary>Columns that span the values that add up: the summing matrix, narrowed where a total has several definitions.</summary>
    public static Matrix<double> Basis(Shape shape)
    {
        var summing = Over(shape, shape.Summing);
        return shape.Identities.Rows == 0
            ? summing
            : summing
                * Build.DenseOfColumnVectors(
                    Over(shape, shape.Identities).Svd().VT.EnumerateRows().Skip(shape.Identities.Rows)
                );
    }

    /// <summary>P = S (S' W^-1 S)^-1 S' W^-1.</summary>
    public static Matrix<double> Projection(Shape shape, Matrix<double> weights)
    {
        var basis = Basis(shape);
        var scaled = weights.Cholesky().Solve(basis);
        return basis * basis.TransposeThisAndMultiply(scaled).Cholesky().Solve(scaled.Transpose());
    }

    public static Matrix<double> Weights(BaseForecast forecast, Reconciler method) =>
        method.Name switch
        {
            "ols" => Build.DenseIdentity(forecast.Shape.Count),
            "wls-struct" => Build.DenseOfDiagonalVector(
                Basis(forecast.Shape).PointwiseSign().RowAbsoluteSums().PointwiseMaximum(1)
            ),
            "wls-var" => Build.DenseOfDiagonalVector(Covariance(forecast).Diagonal()),
            "mint-sample" => Covariance(forecast),
            _ => Shrunk(forecast),
        };

    public static Matrix<double> Shrunk(BaseForecast forecast, bool forRanges = false)
    {
        var covariance = Covariance(forecast);
        var errors = Residuals(forecast);
        var z = errors.MapIndexed((_, i, value) => value / Math.Sqrt(covariance[i, i]));
        double t = z.RowCount;
        var squared = (z.TransposeThisAndMultiply(z) / t).PointwisePower(2);
        var variance =
            (z.PointwisePower(2).TransposeThisAndMultiply(z.PointwisePower(2)) - (t * squared)) / (t * (t - 1));
        var k = Math.Clamp(
            (variance.RowSums().Sum() - variance.Trace()) / (squared.RowSums().Sum() - squared.Trace()),
            0,
            forRanges ? 1 / t : 1
        );
        return covariance.MapIndexed((i, j, value) => i == j ? value : (1 - k) * value);
    }

    /// <summary>The root of the diagonal of P D R D P'.</summary>
    public static Vector<double> StdDev(
        BaseForecast forecast,
        Matrix<double> projection,
        Matrix<double> shrunk,
        int period
    )
    {
        double[] scale = [.. forecast.Fits.Select((fit, i) => fit.StdDev[period] / Math.Sqrt(shrunk[i, i]))];
        return (projection * shrunk.MapIndexed((i, j, value) => value * scale[i] * scale[j]))
            .PointwiseMultiply(projection)
            .RowSums()
            .PointwiseAbs()
            .PointwiseSqrt();
    }

    private static Matrix<double> Residuals(BaseForecast forecast) =>
        Build.DenseOfColumnArrays(forecast.Fits.Select(fit => fit.Residuals));

    private static Matrix<double> Covariance(BaseForecast forecast)
    {
        var errors = Residuals(forecast);
        return errors.TransposeThisAndMultiply(errors) / errors.RowCount;
    }

    private static Matrix<double> Over(Shape shape, SparseRows rows) =>
        Build.Dense(rows.Rows, shape.Leaves.Length, (i, k) =>
            rows.Indices(i).IndexOf(shape.Leaves[k]) is var p and >= 0 ? rows.Values(i)[p] : 0
        );
}
