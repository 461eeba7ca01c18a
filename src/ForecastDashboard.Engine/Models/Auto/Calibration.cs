namespace ForecastDashboard.Engine;

/// <summary>
/// How much wider or narrower a data set's ranges must be to hold what came next. A sample of its series is forecast from
/// earlier periods, and each error is measured in its own standard deviations. The errors are pooled, since one series has too few.
/// </summary>
internal static class Calibration
{
    private const int Origins = 4;
    private const int LeastPeriods = 8;
    private const double Z80 = 1.2815515655446004;

    /// <summary>A smaller sample is forecast whole from every origin. A larger one is dealt between them.</summary>
    private const int FullSample = 48;

    /// <summary>How many forecasts the belief that the ranges are right counts for.</summary>
    private const double Belief = 12;

    /// <summary>What to multiply standard deviations by. It does not depend on the run's horizon.</summary>
    /// <param name="hierarchy">All that is known.</param>
    /// <param name="excluded">The periods whose errors do not count.</param>
    /// <param name="fitterAt">Given an earlier hierarchy and a horizon, fits a series with no calibration.</param>
    public static double Factor(Hierarchy hierarchy, bool[] excluded, Func<Hierarchy, int, Func<int, SeriesFit>> fitterAt)
    {
        var sample = Sample.Of(hierarchy, Math.Clamp(hierarchy.Series.Count / 4, FullSample, 400));
        var ahead = Math.Min(hierarchy.Frequency switch { Frequency.Year => 3, Frequency.Quarter => 8, Frequency.Month => 12, Frequency.Week => 13, _ => 28 }, hierarchy.Periods / 4);
        int[] ends = [.. Enumerable.Range(0, Origins).Select(origin => hierarchy.Periods - ahead - (origin * ((ahead + 1) / 2))).Where(end => end >= Math.Max(LeastPeriods, hierarchy.Periods / 2))];
        var (errors, kept) = (new List<double>(), 0.0);
        foreach (var (origin, end) in ends.Index())
        {
            var past = hierarchy.Take(end);
            var fitter = fitterAt(past, ahead);
            foreach (var series in sample.Where((series, k) => (sample.Length < FullSample || k % ends.Length == origin) && IsTelling(past, series)))
            {
                var (fit, start) = (fitter(series), past.Histories.Start(series));
                for (var h = 0; h < ahead; h++)
                {
                    var error = Math.Abs(hierarchy.Values[series, end + h] - fit.Mean[h]) / fit.StdDev[h];
                    if (!double.IsFinite(error) || excluded[end + h]) continue;
                    errors.Add(error);
                    kept += (double)(end - start) / (hierarchy.Periods - start);
                }
            }
        }

        if (errors.Count == 0) return 1;

        // Those forecasts had less history than this one has, so they erred more. They are heeded by the share that they had.
        var evidence = (double)errors.Count / ahead;
        var needed = Math.Clamp(Statistics.Quantile([.. errors], 0.8) / Z80, 0.5, 2.5);
        return Math.Pow(needed, kept / errors.Count * evidence / (evidence + Belief));
    }

    /// <summary>The errors of a line that is mostly 0 are far from normal, and would make the other lines' ranges too narrow.</summary>
    private static bool IsTelling(Hierarchy past, int series) => past.Histories.States[series] == SeriesState.Active
        && past.Histories.Of(series) is { Values.Length: >= LeastPeriods } history && !new FitInput(history.Values, history.First, 1).IsIntermittent;
}
