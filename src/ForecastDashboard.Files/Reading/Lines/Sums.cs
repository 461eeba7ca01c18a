namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>Sums of lines in which some values are absent.</summary>
internal static class Sums
{
    public static double OrZero(double value) => double.IsNaN(value) ? 0 : value;

    /// <summary>The sum over time.</summary>
    public static double NetOf(double[] values) => values.Sum(OrZero);

    /// <summary>The sum over time, with every value counted as positive.</summary>
    public static double SizeOf(double[] values) => values.Sum(value => Math.Abs(OrZero(value)));

    /// <summary>Adds the values that are there. The target stays NaN only where both are.</summary>
    public static void AddKnown(double[] source, int sign, double[] target)
    {
        for (var t = 0; t < source.Length; t++)
        {
            if (!double.IsNaN(source[t]))
                target[t] = OrZero(target[t]) + (sign * source[t]);
        }
    }

    public static double[] Of(IEnumerable<(double[] Values, int Sign)> terms, int periods)
    {
        var sum = new double[periods];
        Array.Fill(sum, double.NaN);
        foreach (var (values, sign) in terms)
            AddKnown(values, sign, sum);
        return sum;
    }

    public static double[] Of(IEnumerable<Line> lines, int periods) =>
        Of(lines.Select(line => (line.Values, 1)), periods);
}
