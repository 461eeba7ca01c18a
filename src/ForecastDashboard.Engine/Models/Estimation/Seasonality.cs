namespace ForecastDashboard.Engine.Models.Estimation;

/// <summary>Classical decomposition: a centred moving average, and each season's usual departure from it.</summary>
internal static class Seasonality
{
    /// <summary>
    /// One index a season, the first for the first value. They average 1 if multiplicative, and 0 otherwise. Needs two
    /// full cycles.
    /// </summary>
    public static double[] Indices(ReadOnlySpan<double> values, int season, bool multiplicative)
    {
        var indices = new double[season];
        var counts = new int[season];
        var trend = MovingAverage(values, season);
        for (
            int t = season / 2, slot = t;
            t < values.Length - (season / 2);
            t++, slot = slot + 1 == season ? 0 : slot + 1
        )
        {
            indices[slot] += multiplicative ? values[t] / trend[t] : values[t] - trend[t];
            counts[slot]++;
        }

        for (var s = 0; s < season; s++)
            indices[s] /= counts[s];
        var mean = Statistics.Mean(indices);
        for (var s = 0; s < season; s++)
            indices[s] = multiplicative ? indices[s] / mean : indices[s] - mean;
        return indices;
    }

    /// <summary>The values with the indices taken out.</summary>
    public static double[] Adjust(ReadOnlySpan<double> values, double[] indices, bool multiplicative)
    {
        var adjusted = new double[values.Length];
        for (int t = 0, slot = 0; t < values.Length; t++, slot = slot + 1 == indices.Length ? 0 : slot + 1)
            adjusted[t] = multiplicative ? values[t] / indices[slot] : values[t] - indices[slot];
        return adjusted;
    }

    /// <summary>
    /// The mean of the cycle centred on each period. It is held level over the half cycle at either end.
    /// </summary>
    public static double[] MovingAverage(ReadOnlySpan<double> values, int season)
    {
        var half = season / 2;
        var trend = new double[values.Length];
        var sum = Statistics.Mean(values[..((2 * half) + 1)]) * ((2 * half) + 1);
        for (var t = half; t < values.Length - half; t++)
        {
            if (t > half)
                sum += values[t + half] - values[t - half - 1];
            trend[t] = (season % 2 == 0 ? sum - ((values[t - half] + values[t + half]) / 2) : sum) / season;
        }

        trend.AsSpan(0, half).Fill(trend[half]);
        trend.AsSpan(values.Length - half).Fill(trend[values.Length - half - 1]);
        return trend;
    }

    /// <summary>The centred moving average, carried on over the half cycle at either end at its slope there.</summary>
    public static double[] Trend(double[] values, int season, bool positive)
    {
        var trend = MovingAverage(values, season);
        var first = season / 2;
        var last = values.Length - 1 - (season / 2);
        var reach = Math.Min(season, last - first);
        foreach (var (end, outward) in (ReadOnlySpan<(int, int)>)[(first, -1), (last, 1)])
        {
            var slope = (trend[end] - trend[end - (outward * reach)]) / reach;
            for (var k = 1; k <= first; k++)
                trend[end + (outward * k)] = Math.Max(
                    trend[end] + (k * slope),
                    positive ? trend[end] / 2 : double.MinValue
                );
        }

        return trend;
    }
}
