namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>Estimates the values that a series lacks, for models only: the actuals keep their gaps.</summary>
internal static class GapFiller
{
    /// <summary>
    /// Replaces each NaN by the straight line between its known neighbours, level at either end, plus the usual
    /// seasonal departure. A series that is never negative is not filled below zero.
    /// </summary>
    public static void Fill(Span<double> values, int season)
    {
        if (!values.Contains(double.NaN))
            return;
        var seasonal = Seasonal(values, season);
        var floor = values.ToArray().Any(value => value < 0) ? double.MinValue : 0;
        var before = -1;
        for (var after = 0; after <= values.Length; after++)
        {
            if (after < values.Length && double.IsNaN(values[after]))
                continue;
            var left = before >= 0 ? values[before] - seasonal[before % season] : (double?)null;
            var right = after < values.Length ? values[after] - seasonal[after % season] : (double?)null;
            var from = left ?? right ?? 0;
            var to = right ?? left ?? 0;
            for (var t = before + 1; t < after; t++)
                values[t] = Math.Max(
                    floor,
                    from + ((to - from) * (t - before) / (after - before)) + seasonal[t % season]
                );
            before = after;
        }
    }

    /// <summary>
    /// Each season's mean departure from the full cycle centred on it; all 0 unless every season is seen so.
    /// </summary>
    private static double[] Seasonal(ReadOnlySpan<double> values, int season)
    {
        var sums = new double[season];
        var counts = new int[season];
        var half = season / 2;
        for (var t = half; t + half < values.Length; t++)
        {
            var departure = 0.0;
            for (var j = -half; j <= half; j++)
                departure += (values[t] - values[t + j]) * (season % 2 == 0 && Math.Abs(j) == half ? 0.5 : 1);
            if (double.IsNaN(departure))
                continue;
            sums[t % season] += departure / season;
            counts[t % season]++;
        }

        return counts.Contains(0) ? new double[season] : [.. sums.Zip(counts, (sum, count) => sum / count)];
    }
}
