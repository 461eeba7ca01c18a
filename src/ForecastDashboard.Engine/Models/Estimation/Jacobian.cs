using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ForecastDashboard.Engine.Models.Estimation;

/// <summary>
/// The derivatives of a series' errors, one parameter to a lane and eight lanes to a block. The runtime splits a
/// 512-bit vector where the processor has narrower ones, and no sum crosses lanes, so every width gives the same bits.
/// </summary>
internal sealed class Jacobian
{
    public const int Lanes = 8;

    private readonly double[] _storage;
    private readonly int _offset;
    private readonly int _periods;

    public Jacobian(int periods, int parameters)
    {
        _periods = periods;
        _storage = GC.AllocateUninitializedArray<double>((periods * Width(parameters)) + Lanes);
        unsafe
        {
            // Rows that straddle cache lines are slower, though no less right, so a later move by the collector does no
            // harm.
            _offset = (int)((0 - (nuint)Unsafe.AsPointer(ref _storage[0])) % 64 / sizeof(double));
        }
    }

    /// <summary>
    /// The parameters rounded up to whole blocks: the distance between the rows of a curvature matrix.
    /// </summary>
    public static int Width(int parameters) => (parameters + Lanes - 1) / Lanes * Lanes;

    /// <summary>1 in the lane of one parameter, in the block that starts at <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Unit(int parameter, int first) =>
        Vector512.Equals(Vector512<double>.Indices, Vector512.Create((double)(parameter - first)))
        & Vector512<double>.One;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Lane(ref Vector512<double> vector, int lane) =>
        Unsafe.Add(ref Unsafe.As<Vector512<double>, double>(ref vector), lane);

    /// <summary>One vector a period.</summary>
    public Span<Vector512<double>> Block(int block) =>
        MemoryMarshal.Cast<double, Vector512<double>>(
            _storage.AsSpan(_offset + (block * _periods * Lanes), _periods * Lanes)
        );

    /// <summary>Writes the lower triangle of factor * J'J, in rows <see cref="Width"/> apart.</summary>
    public void Gram(int parameters, double factor, Span<double> curvature)
    {
        var width = Width(parameters);
        for (var row = 0; row < width; row += Lanes)
        {
            for (var column = 0; column <= row; column += Lanes)
                Product(
                    Block(row / Lanes),
                    Block(column / Lanes),
                    factor,
                    curvature[((row * width) + column)..],
                    width
                );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Product(
        Span<Vector512<double>> rows,
        Span<Vector512<double>> columns,
        double factor,
        Span<double> target,
        int width
    )
    {
        Vector512<double> s0 = default;
        Vector512<double> s1 = default;
        Vector512<double> s2 = default;
        Vector512<double> s3 = default;
        Vector512<double> s4 = default;
        Vector512<double> s5 = default;
        Vector512<double> s6 = default;
        Vector512<double> s7 = default;
        ref var row = ref Unsafe.As<Vector512<double>, double>(ref MemoryMarshal.GetReference(rows));
        foreach (var column in columns)
        {
            s0 += column * row;
            s1 += column * Unsafe.Add(ref row, 1);
            s2 += column * Unsafe.Add(ref row, 2);
            s3 += column * Unsafe.Add(ref row, 3);
            s4 += column * Unsafe.Add(ref row, 4);
            s5 += column * Unsafe.Add(ref row, 5);
            s6 += column * Unsafe.Add(ref row, 6);
            s7 += column * Unsafe.Add(ref row, 7);
            row = ref Unsafe.Add(ref row, Lanes);
        }

        ReadOnlySpan<Vector512<double>> sums = [s0, s1, s2, s3, s4, s5, s6, s7];
        for (var i = 0; i < Lanes; i++)
            (sums[i] * factor).CopyTo(target[(i * width)..]);
    }
}
