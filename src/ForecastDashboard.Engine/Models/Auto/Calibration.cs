namespace ForecastDashboard.Engine;

/// <summary>
/// How much wider or narrower a data set's ranges must be to hold what came next. A sample of its series is forecast from
/// earlier periods, and each error is measured in its own standard deviations. The errors are pooled, since one series has too few.
/// </summary>
internal sealed class Calibration
{
    private const int Origins = 4;
    private const int LeastPeriods = 8;
    private const double Z80 = 1.2815515655446004;

    /// <summary>A smaller sample is forecast whole from every origin. A larger one is dealt between them.</summary>
    private const int FullSample = 48;

    /// <summary>How many forecasts the belief that the ranges are right counts for.</summary>
    private const double Belief = 12;

    private readonly Hierarchy _hierarchy;
    private readonly bool[] _excluded;
    private readonly int _ahead;
    private readonly List<Lazy<Trial>> _trials = [];
    private readonly Lazy<double> _factor;
    private int _taken = -1;

    /// <param name="hierarchy">All that is known.</param>
    /// <param name="excluded">The periods whose errors do not count.</param>
    /// <param name="fitterAt">Given an earlier hierarchy and a horizon, fits a series with no calibration.</param>
    public Calibration(Hierarchy hierarchy, bool[] excluded, Func<Hierarchy, int, Func<int, SeriesFit>> fitterAt)
    {
        (_hierarchy, _excluded, _factor) = (hierarchy, excluded, new(Pooled));
        _ahead = Math.Min(hierarchy.Frequency switch { Frequency.Year => 3, Frequency.Quarter => 8, Frequency.Month => 12, Frequency.Week => 13, _ => 28 }, hierarchy.Periods / 4);
        var sample = Sample.Of(hierarchy, Math.Clamp(hierarchy.Series.Count / 4, FullSample, 400));
        int[] ends = [.. Enumerable.Range(0, Origins).Select(origin => hierarchy.Periods - _ahead - (origin * ((_ahead + 1) / 2))).Where(end => end >= Math.Max(LeastPeriods, hierarchy.Periods / 2))];
        var pasts = Array.ConvertAll(ends, end => new Lazy<(Hierarchy Known, Func<int, SeriesFit> Fitter)>(() =>
        {
            var known = hierarchy.Take(end);
            return (known, fitterAt(known, _ahead));
        }));
        foreach (var (k, series) in sample.Index())
        {
            foreach (var past in pasts.Where((_, origin) => sample.Length < FullSample || k % pasts.Length == origin)) _trials.Add(new(() => Try(series, past.Value.Known, past.Value.Fitter)));
        }
    }

    /// <summary>
    /// What to multiply standard deviations by. It does not depend on the run's horizon. Threads that ask at once share the
    /// trials between them, where they would otherwise wait for the first.
    /// </summary>
    public double Factor()
    {
        for (int k; !_factor.IsValueCreated && (k = Interlocked.Increment(ref _taken)) < _trials.Count;) _ = _trials[k].Value;
        return _factor.Value;
    }

    private Trial Try(int series, Hierarchy past, Func<int, SeriesFit> fitter)
    {
        // The errors of a line that is mostly 0 are far from normal, and would make the other lines' ranges too narrow.
        if (past.Histories.States[series] != SeriesState.Active || past.Histories.Of(series) is not { Values.Length: >= LeastPeriods } history
            || new FitInput(history.Values, history.First, 1).IsIntermittent) return new([], 0);

        var fit = fitter(series);
        var errors = Statistics.Tabulate(_ahead, h => _excluded[past.Periods + h] ? double.NaN : Math.Abs(_hierarchy.Values[series, past.Periods + h] - fit.Mean[h]) / fit.StdDev[h]);
        return new(Array.FindAll(errors, double.IsFinite), (double)history.Values.Length / (history.Values.Length + _hierarchy.Periods - past.Periods));
    }

    private double Pooled()
    {
        var trials = _trials.ConvertAll(trial => trial.Value);
        double[] errors = [.. trials.SelectMany(trial => trial.Errors)];
        if (errors.Length == 0) return 1;

        // Those forecasts had less history than this one has, so they erred more. They are heeded by the share that they had.
        double evidence = (double)errors.Length / _ahead, history = trials.Sum(trial => trial.History * trial.Errors.Length) / errors.Length;
        return Math.Pow(Math.Clamp(Statistics.Quantile(errors, 0.8) / Z80, 0.5, 2.5), history * evidence / (evidence + Belief));
    }

    private sealed record Trial(double[] Errors, double History);
}
