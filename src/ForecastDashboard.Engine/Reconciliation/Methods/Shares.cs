using System.Numerics.Tensors;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Methods;

/// <summary>Shares that stay finite when the parts come to nothing.</summary>
internal static class Shares
{
    public const string Fallback =
        "Its parts come to about zero, so they have no shares; each keeps its own forecast, and the difference is "
        + "spread by size.";

    /// <summary>Parts that cancel to under 1% of their size would give shares beyond 100 times the whole.</summary>
    public static bool AreDefined(double sum, double size) => Math.Abs(sum) > 0.01 * size;

    /// <summary>
    /// Makes the parts in one column add to <paramref name="whole"/>. False if that could not be done in proportion.
    /// </summary>
    public static bool Split(Matrix values, int column, double whole, int[] parts)
    {
        var sum = 0.0;
        var size = 0.0;
        foreach (var part in parts)
        {
            sum += values[part, column];
            size += Math.Abs(values[part, column]);
        }
        var defined = AreDefined(sum, size);
        foreach (var part in parts)
        {
            ref var value = ref values[part, column];
            if (defined)
                value = value / sum * whole;
            else
                value += (whole - sum) * (size > 0 ? Math.Abs(value) / size : 1.0 / parts.Length);
        }

        return defined || parts.Length == 1;
    }

    /// <summary>
    /// The mean of the parts' shares over steps of <paramref name="width"/> periods. A step whose total is about zero
    /// has no shares and is left out; null if none remains.
    /// </summary>
    public static double[]? Mean(Matrix history, int[] parts, int from, int to, int width)
    {
        var shares = new double[parts.Length];
        var used = 0;
        for (var t = from; t < to; t += width)
        {
            var amounts = Array.ConvertAll(parts, part =>
                TensorPrimitives.Sum<double>(history.Row(part).Slice(t, width))
            );
            var sum = amounts.Sum();
            if (!AreDefined(sum, amounts.Sum(Math.Abs)))
                continue;
            Dense.AddScaled(1 / sum, amounts, shares);
            used++;
        }

        return used == 0 ? null : Array.ConvertAll(shares, share => share / used);
    }
}
