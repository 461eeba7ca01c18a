namespace ForecastDashboard.Engine.Models.Estimation;

/// <summary>Summaries of short series. Sums run in order, so they do not depend on the processor.</summary>
internal static class Statistics
{
    public static double Mean(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
            sum += value;
        return sum / values.Length;
    }

    public static double MeanAbsolute(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
            sum += Math.Abs(value);
        return sum / values.Length;
    }

    /// <summary>The mean square of the values that are not NaN; 0 where there are none.</summary>
    public static double MeanSquare(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        var count = 0;
        foreach (var value in values)
        {
            if (!double.IsNaN(value))
            {
                sum += value * value;
                count++;
            }
        }

        return count == 0 ? 0 : sum / count;
    }

    /// <summary>With divisor n - 1; 0 for one value.</summary>
    public static double Variance(ReadOnlySpan<double> values)
    {
        var mean = Mean(values);
        var sum = 0.0;
        foreach (var value in values)
            sum += (value - mean) * (value - mean);
        return values.Length < 2 ? 0 : sum / (values.Length - 1);
    }

    public static double Min(ReadOnlySpan<double> values)
    {
        var least = double.PositiveInfinity;
        foreach (var value in values)
            least = value < least ? value : least;
        return least;
    }

    public static double Median(ReadOnlySpan<double> values) => Quantile(values, 0.5);

    /// <summary>By linear interpolation between order statistics.</summary>
    public static double Quantile(ReadOnlySpan<double> values, double probability)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        var place = probability * (sorted.Length - 1);
        var below = (int)place;
        return below + 1 < sorted.Length
            ? sorted[below] + ((place - below) * (sorted[below + 1] - sorted[below]))
            : sorted[below];
    }

    /// <summary>The least-squares line through values at times 0, 1, 2 ...</summary>
    public static (double Intercept, double Slope) Line(ReadOnlySpan<double> values)
    {
        double n = values.Length;
        double mean = Mean(values);
        double middle = (n - 1) / 2;
        var sum = 0.0;
        for (var t = 0; t < values.Length; t++)
            sum += (t - middle) * (values[t] - mean);
        var slope = n < 2 ? 0 : 12 * sum / (n * ((n * n) - 1));
        return (mean - (slope * middle), slope);
    }

    /// <summary>The autocorrelations at lags 0 to <paramref name="lags"/>; all 0 for a constant.</summary>
    public static double[] Autocorrelations(ReadOnlySpan<double> values, int lags)
    {
        var mean = Mean(values);
        var sums = new double[lags + 1];
        for (var lag = 0; lag <= lags; lag++)
        {
            var sum = 0.0;
            for (var t = lag; t < values.Length; t++)
                sum += (values[t] - mean) * (values[t - lag] - mean);
            sums[lag] = sum;
        }

        return Times(sums, sums[0] > 0 ? 1 / sums[0] : 0);
    }

    /// <summary>Each value less the one <paramref name="lag"/> periods before.</summary>
    public static double[] Differences(ReadOnlySpan<double> values, int lag = 1)
    {
        var changes = new double[Math.Max(0, values.Length - lag)];
        for (var t = 0; t < changes.Length; t++)
            changes[t] = values[t + lag] - values[t];
        return changes;
    }

    public static double[] Times(ReadOnlySpan<double> values, double factor)
    {
        var result = new double[values.Length];
        for (var t = 0; t < result.Length; t++)
            result[t] = values[t] * factor;
        return result;
    }

    /// <summary>The products, over the length of left.</summary>
    public static double[] Times(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var result = new double[left.Length];
        for (var t = 0; t < result.Length; t++)
            result[t] = left[t] * right[t];
        return result;
    }

    /// <summary>left + factor * right, over the length of left.</summary>
    public static double[] Add(ReadOnlySpan<double> left, ReadOnlySpan<double> right, double factor = 1)
    {
        var result = new double[left.Length];
        for (var t = 0; t < result.Length; t++)
            result[t] = left[t] + (factor * right[t]);
        return result;
    }

    public static double[] Repeat(double value, int count)
    {
        var result = new double[count];
        Array.Fill(result, value);
        return result;
    }

    public static double[] Tabulate(int count, Func<int, double> value)
    {
        var result = new double[count];
        for (var i = 0; i < count; i++)
            result[i] = value(i);
        return result;
    }

    /// <summary>False where any value is NaN.</summary>
    public static bool AllBelow(ReadOnlySpan<double> values, double size)
    {
        foreach (var value in values)
        {
            if (!(Math.Abs(value) < size))
                return false;
        }

        return true;
    }
}
