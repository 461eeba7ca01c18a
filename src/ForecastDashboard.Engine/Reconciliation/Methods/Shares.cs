namespace ForecastDashboard.Engine;

/// <summary>Shares that stay finite when the parts come to nothing.</summary>
internal static class Shares
{
    public const string Fallback = "Its parts come to about zero, so they have no shares; each keeps its own forecast, and the difference is spread by size.";

    /// <summary>Parts that cancel to under 1% of their size would give shares beyond 100 times the whole.</summary>
    public static bool AreDefined(double sum, double size) => Math.Abs(sum) > 0.01 * size;

    /// <summary>Makes the parts in one column add to <paramref name="whole"/>. False if that could not be done in proportion.</summary>
    public static bool Split(Matrix values, int column, double whole, int[] parts)
    {
        double sum = 0, size = 0;
        foreach (var part in parts) (sum, size) = (sum + values[part, column], size + Math.Abs(values[part, column]));
        var defined = AreDefined(sum, size);
        foreach (var part in parts)
        {
            ref var value = ref values[part, column];
            value = defined ? value / sum * whole : value + ((whole - sum) * (size > 0 ? Math.Abs(value) / size : 1.0 / parts.Length));
        }

        return defined || parts.Length == 1;
    }
}
