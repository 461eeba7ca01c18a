using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ForecastDashboard.Engine.Numerics;

/// <summary>Dense kernels. Each output is summed in a fixed order on one thread.</summary>
internal static class Dense
{
    /// <summary>target += factor * source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double factor, ReadOnlySpan<double> source, Span<double> target)
    {
        target = target[..source.Length];
        ref var from = ref MemoryMarshal.GetReference(source);
        ref var to = ref MemoryMarshal.GetReference(target);
        var i = 0;
        for (; i <= source.Length - Vector<double>.Count; i += Vector<double>.Count)
            (Vector.LoadUnsafe(ref to, (nuint)i) + (Vector.LoadUnsafe(ref from, (nuint)i) * factor)).StoreUnsafe(
                ref to,
                (nuint)i
            );
        for (; i < source.Length; i++)
            target[i] += source[i] * factor;
    }

    /// <summary>target += left * right, element by element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProducts(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> target)
    {
        var i = 0;
        for (; i <= left.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var product = Vector.Create(left[i..]) * Vector.Create(right[i..]);
            (Vector.Create<double>(target[i..]) + product).CopyTo(target[i..]);
        }

        for (; i < left.Length; i++)
            target[i] += left[i] * right[i];
    }

    /// <summary>target += the sum over p of weights[p] * source.Row(rows[p]).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddRows(ReadOnlySpan<int> rows, ReadOnlySpan<double> weights, Matrix source, Span<double> target)
    {
        for (var p = 0; p < rows.Length; p++)
            AddScaled(weights[p], source.Row(rows[p]), target);
    }

    /// <summary>The product of a sparse matrix and a dense one.</summary>
    public static Matrix Multiply(SparseRows left, Matrix right)
    {
        var product = new Matrix(left.Rows, right.Columns);
        for (var i = 0; i < left.Rows; i++)
        {
            if (right.Columns == 1)
                product.Values[i] = left.Dot(i, right.Values);
            else
                AddRows(left.Indices(i), left.Values(i), right, product.Row(i));
        }

        return product;
    }

    /// <summary>A B.</summary>
    public static Matrix Multiply(Matrix left, Matrix right) =>
        AddProduct(left, right, new Matrix(left.Rows, right.Columns));

    /// <summary>A' B.</summary>
    public static Matrix MultiplyTransposed(Matrix left, Matrix right) =>
        Accumulate(left.Values, 1, left.Columns, right, new Matrix(left.Columns, right.Columns));

    /// <summary>target += A B.</summary>
    public static Matrix AddProduct(Matrix left, Matrix right, Matrix target) =>
        Accumulate(left.Values, left.Columns, 1, right, target);

    /// <summary>Multiplies each row by its factor, in place.</summary>
    public static Matrix ScaleRows(Matrix matrix, Func<int, double> factor)
    {
        for (var i = 0; i < matrix.Rows; i++)
            TensorPrimitives.Multiply(matrix.Row(i), factor(i), matrix.Row(i));
        return matrix;
    }

    /// <summary>
    /// target += A B, with A[i, k] at left[i * down + k * across], in tiles of 4 rows by 2 vectors held in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe Matrix Accumulate(double[] left, int down, int across, Matrix right, Matrix target)
    {
        const int Depth = 128;
        int rows = target.Rows,
            columns = target.Columns,
            width = Vector<double>.Count;
        ArgumentOutOfRangeException.ThrowIfNotEqual(left.LongLength, (long)rows * right.Rows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Columns, columns);
        fixed (
            double* a = left,
                b = right.Values,
                c = target.Values
        )
        {
            for (var from = 0; from < right.Rows; from += Depth)
            {
                var depth = Math.Min(Depth, right.Rows - from);
                for (var i = 0; i < rows; i += 4)
                {
                    // Past the last row the tile repeats that row, and stores the same sums twice.
                    long i1 = Math.Min(i + 1, rows - 1),
                        i2 = Math.Min(i + 2, rows - 1),
                        i3 = Math.Min(i + 3, rows - 1);
                    var start = a + ((long)from * across);
                    double* a0 = start + ((long)i * down),
                        a1 = start + (i1 * down),
                        a2 = start + (i2 * down),
                        a3 = start + (i3 * down);
                    double* c0 = c + ((long)i * columns),
                        c1 = c + (i1 * columns),
                        c2 = c + (i2 * columns),
                        c3 = c + (i3 * columns);
                    var j = 0;
                    for (; j + width <= columns; j += 2 * width)
                    {
                        var l = j + (2 * width) <= columns ? j + width : j;
                        Vector<double> s0 = Vector.Load(c0 + j),
                            s1 = Vector.Load(c1 + j),
                            s2 = Vector.Load(c2 + j),
                            s3 = Vector.Load(c3 + j);
                        Vector<double> t0 = Vector.Load(c0 + l),
                            t1 = Vector.Load(c1 + l),
                            t2 = Vector.Load(c2 + l),
                            t3 = Vector.Load(c3 + l);
                        var row = b + ((long)from * columns);
                        for (long k = 0, at = 0; k < depth; k++, at += across, row += columns)
                        {
                            Vector<double> x = Vector.Load(row + j),
                                y = Vector.Load(row + l),
                                f = new(a0[at]);
                            s0 = Vector.MultiplyAddEstimate(f, x, s0);
                            t0 = Vector.MultiplyAddEstimate(f, y, t0);
                            f = new(a1[at]);
                            s1 = Vector.MultiplyAddEstimate(f, x, s1);
                            t1 = Vector.MultiplyAddEstimate(f, y, t1);
                            f = new(a2[at]);
                            s2 = Vector.MultiplyAddEstimate(f, x, s2);
                            t2 = Vector.MultiplyAddEstimate(f, y, t2);
                            f = new(a3[at]);
                            s3 = Vector.MultiplyAddEstimate(f, x, s3);
                            t3 = Vector.MultiplyAddEstimate(f, y, t3);
                        }

                        s0.Store(c0 + j);
                        s1.Store(c1 + j);
                        s2.Store(c2 + j);
                        s3.Store(c3 + j);
                        t0.Store(c0 + l);
                        t1.Store(c1 + l);
                        t2.Store(c2 + l);
                        t3.Store(c3 + l);
                    }

                    for (j = columns - (columns % width); j < columns; j++)
                    {
                        double s0 = c0[j],
                            s1 = c1[j],
                            s2 = c2[j],
                            s3 = c3[j];
                        var cell = b + ((long)from * columns) + j;
                        for (long k = 0, at = 0; k < depth; k++, at += across, cell += columns)
                        {
                            s0 += a0[at] * *cell;
                            s1 += a1[at] * *cell;
                            s2 += a2[at] * *cell;
                            s3 += a3[at] * *cell;
                        }

                        (c0[j], c1[j], c2[j], c3[j]) = (s0, s1, s2, s3);
                    }
                }
            }
        }

        return target;
    }
}
