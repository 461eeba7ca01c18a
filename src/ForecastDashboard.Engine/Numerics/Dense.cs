using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ForecastDashboard.Engine;

/// <summary>Dense kernels. Each output is summed in a fixed order, so the result does not depend on the vector width.</summary>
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
            (Vector.LoadUnsafe(ref to, (nuint)i) + (Vector.LoadUnsafe(ref from, (nuint)i) * factor)).StoreUnsafe(ref to, (nuint)i);
        for (; i < source.Length; i++) target[i] += source[i] * factor;
    }

    /// <summary>target += the sum over p of weights[p] * source.Row(rows[p]).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddRows(ReadOnlySpan<int> rows, ReadOnlySpan<double> weights, Matrix source, Span<double> target)
    {
        for (var p = 0; p < rows.Length; p++) AddScaled(weights[p], source.Row(rows[p]), target);
    }
}
