using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace ForecastDashboard.Engine.Numerics;

/// <summary>
/// A = L L' for a small positive semi-definite matrix. A column that the earlier ones explain is left zero.
/// </summary>
internal sealed class DenseCholesky
{
    /// <summary>Overwrites <paramref name="matrix"/>, of which only the lower triangle is read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DenseCholesky(Matrix matrix)
    {
        Lower = matrix;
        for (var i = 0; i < matrix.Rows; i++)
        {
            var row = matrix.Row(i);
            for (var j = 0; j < i; j++)
                row[j] =
                    matrix[j, j] == 0
                        ? 0
                        : (row[j] - TensorPrimitives.Dot(row[..j], matrix.Row(j)[..j])) / matrix[j, j];
            var rest = row[i] - TensorPrimitives.SumOfSquares(row[..i]);
            row[i] = rest > 1e-14 * row[i] ? Math.Sqrt(rest) : 0;
            row[(i + 1)..].Clear();
        }
    }

    public Matrix Lower { get; }

    /// <summary>Replaces each column x by A^-1 x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix Solve(Matrix x)
    {
        for (var i = 0; i < x.Rows; i++)
        {
            if (x.Columns == 1)
                x.Values[i] -= TensorPrimitives.Dot(Lower.Row(i)[..i], x.Values.AsSpan(0, i));
            else
                for (var j = 0; j < i; j++)
                    Dense.AddScaled(-Lower[i, j], x.Row(j), x.Row(i));
            Divide(x, i);
        }

        for (var i = x.Rows - 1; i >= 0; i--)
        {
            Divide(x, i);
            if (x.Columns == 1)
                Dense.AddScaled(-x.Values[i], Lower.Row(i)[..i], x.Values);
            else
                for (var j = 0; j < i; j++)
                    Dense.AddScaled(-Lower[i, j], x.Row(i), x.Row(j));
        }

        return x;
    }

    private void Divide(Matrix x, int i) =>
        TensorPrimitives.Multiply(x.Row(i), Lower[i, i] == 0 ? 0 : 1 / Lower[i, i], x.Row(i));
}
