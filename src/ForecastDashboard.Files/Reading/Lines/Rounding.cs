namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>How finely the numbers of a file are written, and so how far a true sum can be out.</summary>
internal static class Rounding
{
    /// <summary>The share of an amount that floating-point arithmetic can lose.</summary>
    public const double Noise = 2e-9;

    /// <summary>
    /// How far a sum of rounded terms can be from its rounded total. Each number is out by half a unit at most,
    /// and in a long sum most of those errors cancel.
    /// </summary>
    public static double Tolerance(double unit, int terms, double size)
    {
        var units = Math.Min(0.5 * (terms + 1), 1.5 * Math.Sqrt(terms + 1));
        return (1.001 * unit * units) + (Noise * size);
    }

    /// <summary>
    /// The last place that the values use: 0.01 for cents, 1000 for round thousands, 0 for full precision.
    /// </summary>
    public static double Unit(double[] values)
    {
        var unit = values.Where(value => double.IsFinite(value) && value != 0).Distinct().Skip(5).Any() ? 1000.0 : 1;
        foreach (var value in values)
        {
            while (
                unit > 0
                && Math.Abs((value / unit) - Math.Round(value / unit)) > 1e-6 + (Math.Abs(value / unit) * 1e-14)
            )
                unit = unit < 2e-6 ? 0 : unit / 10;
        }

        return unit;
    }

    /// <summary>The difference as it would be worked on paper: 0.3 - 0.1 is 0.2.</summary>
    public static double Difference(double a, double b) =>
        Math.Abs(a) < 1e15 && Math.Abs(b) < 1e15 && (double)(decimal)a == a && (double)(decimal)b == b
            ? (double)((decimal)a - (decimal)b)
            : a - b;
}
