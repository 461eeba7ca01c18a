using System.Runtime.CompilerServices;

namespace ForecastDashboard.Engine.Models.Estimation;

/// <summary>
/// Small positive definite systems, solved in place and without allocating. Only the lower triangle is read.
/// </summary>
internal static class SmallCholesky
{
    /// <summary>
    /// Replaces an n-by-n matrix by L, with the reciprocals of its diagonal. False if it is not positive definite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Factor(Span<double> matrix, int n)
    {
        for (var j = 0; j < n; j++)
        {
            var pivotRow = matrix.Slice(j * n, j);
            var pivot = matrix[(j * n) + j] - Dot(pivotRow, pivotRow);
            if (!(pivot > 0))
                return false;
            var reciprocal = 1 / Math.Sqrt(pivot);
            matrix[(j * n) + j] = reciprocal;
            for (var i = j + 1; i < n; i++)
                matrix[(i * n) + j] = (matrix[(i * n) + j] - Dot(matrix.Slice(i * n, j), pivotRow)) * reciprocal;
        }

        return true;
    }

    /// <summary>Replaces b by the x of L L' x = b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(ReadOnlySpan<double> factor, Span<double> b)
    {
        var n = b.Length;
        for (var i = 0; i < n; i++)
            b[i] = (b[i] - Dot(factor.Slice(i * n, i), b)) * factor[(i * n) + i];
        for (var i = n - 1; i >= 0; i--)
        {
            var row = factor.Slice(i * n, i);
            var x = b[i] * factor[(i * n) + i];
            b[i] = x;
            for (var j = 0; j < row.Length; j++)
                b[j] -= row[j] * x;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        right = right[..left.Length];
        var sum = 0.0;
        for (var k = 0; k < left.Length; k++)
            sum += left[k] * right[k];
        return sum;
    }
}
