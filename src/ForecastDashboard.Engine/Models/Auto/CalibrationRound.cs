using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Pooling;

namespace ForecastDashboard.Engine.Models.Auto;

/// <summary>
/// One round of <see cref="Calibrator"/>: a sample of series forecast from one earlier period. It needs no other round.
/// </summary>
internal sealed class CalibrationRound
{
    private const int MinPeriods = 8;

    /// <summary>A smaller sample is forecast whole in every round. A larger one is dealt between them.</summary>
    private const int FullSample = 48;

    private const int LargestSample = 400;

    private readonly Hierarchy _hierarchy;
    private readonly bool[] _excluded;
    private readonly int _ahead;
    private readonly Lazy<Trial?>[] _trials = [];
    private int _taken = -1;

    /// <param name="hierarchy">All that is known.</param>
    /// <param name="excluded">The periods whose errors do not count.</param>
    /// <param name="round">
    /// From 0. Each starts further back, and one that would leave too little history finds no errors.
    /// </param>
    /// <param name="fitterAt">Given an earlier hierarchy and a horizon, fits a series with no calibration.</param>
    public CalibrationRound(
        Hierarchy hierarchy,
        bool[] excluded,
        int round,
        Func<Hierarchy, int, Func<int, SeriesFit>> fitterAt
    )
    {
        _hierarchy = hierarchy;
        _excluded = excluded;
        _ahead = Math.Min(
            hierarchy.Frequency switch
            {
                Frequency.Year => 3,
                Frequency.HalfYear => 4,
                Frequency.Quarter => 8,
                Frequency.Month => 12,
                Frequency.FourWeeks or Frequency.Week => 13,
                _ => 28,
            },
            hierarchy.Periods / 4
        );
        int[] ends =
        [
            .. Enumerable
                .Range(0, Calibrator.Rounds)
                .Select(back => hierarchy.Periods - _ahead - (back * ((_ahead + 1) / 2)))
                .Where(end => end >= Math.Max(MinPeriods, hierarchy.Periods / 2)),
        ];
        if (round >= ends.Length)
            return;

        var sample = Sample.Of(hierarchy, Math.Clamp(hierarchy.Series.Count / 4, FullSample, LargestSample));
        var past = hierarchy.Take(ends[round]);
        var fitter = fitterAt(past, _ahead);
        _trials =
        [
            .. sample
                .Where((_, k) => sample.Length < FullSample || k % ends.Length == round)
                .Select(series => new Lazy<Trial?>(() => Try(series, past, fitter))),
        ];
    }

    /// <summary>
    /// Forecasts until every series has been taken. Threads that call this at once share the series between them.
    /// </summary>
    public void Work(CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested)
        {
            var next = Interlocked.Increment(ref _taken);
            if (next >= _trials.Length)
                return;
            _ = _trials[next].Value;
        }
    }

    /// <summary>Does whatever work is left.</summary>
    public Trial[] Trials() => [.. _trials.Select(trial => trial.Value).OfType<Trial>()];

    /// <summary>The same as the first edition takes it.</summary>
    public RoundErrors Errors()
    {
        var errors = new List<double>();
        var history = 0.0;
        foreach (var trial in Trials())
        {
            var sizes = Array.FindAll(Statistics.Tabulate(_ahead, trial.Standardised), double.IsFinite);
            errors.AddRange(sizes);
            history += trial.History * sizes.Length;
        }

        return new RoundErrors(_ahead, [.. errors], history);
    }

    private Trial? Try(int series, Hierarchy past, Func<int, SeriesFit> fitter)
    {
        if (past.Histories.States[series] != SeriesState.Active)
            return null;

        // The errors of a line that is mostly 0 are far from normal, and would make the other lines' ranges too narrow.
        var history = past.Histories.Of(series);
        var seen = history.Values.Length;
        if (seen < MinPeriods || new FitInput(history.Values, history.First, 1).IsIntermittent)
            return null;

        var fit = fitter(series);
        double Error(int h) =>
            _excluded[past.Periods + h] ? double.NaN : _hierarchy.Values[series, past.Periods + h] - fit.Mean[h];
        var share = (double)seen / (seen + _hierarchy.Periods - past.Periods);
        return new Trial(_hierarchy.Series[series], fit, Statistics.Tabulate(_ahead, Error), share);
    }
}
