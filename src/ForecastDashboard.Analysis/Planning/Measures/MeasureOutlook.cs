using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Reconciliation.Ranges;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Measures;

/// <summary>A derived measure in one period. The value is NaN where the formula is undefined, and past periods have no range.</summary>
internal sealed record MeasurePoint(Period Period, double Value, bool IsForecast, Distribution? Range = null)
{
    public Interval? Interval(double level) => Range?.Interval(level);
}

/// <summary>
/// A derived measure over the actuals and the forecast. Its forecast is the formula of the series' forecasts, and its
/// range is that of the formula over their joint paths.
/// </summary>
internal sealed class MeasureOutlook
{
    /// <summary>With fewer of the paths than this, a range would describe the lucky ones only.</summary>
    private const double LeastDefined = 0.95;

    private readonly DerivedMeasure _measure;
    private readonly Hierarchy _hierarchy;
    private readonly int[] _series;

    /// <exception cref="InputException">The measure is incomplete, or names a series that the data does not have.</exception>
    public MeasureOutlook(Forecast forecast, DerivedMeasure measure, Frequency frequency)
    {
        if (measure.Terms.Count == 0 || (measure.Form == MeasureForm.Ratio) != (measure.Over is not null))
            throw new InputException(
                $"The measure \"{measure.Name}\" needs at least one series, and a ratio needs a series to divide by."
            );

        (_measure, _hierarchy) = (measure, forecast.Hierarchy);
        _series =
        [
            .. measure
                .Terms.Select(term => term.Series)
                .Append(measure.Over)
                .OfType<SeriesKey>()
                .Select(key => _hierarchy[key].Index),
        ];
        var paths = forecast.Paths.Joint(_series);
        Points =
        [
            .. _hierarchy
                .Buckets(frequency, 0, _hierarchy.Periods + forecast.Horizon)
                .Select(bucket =>
                {
                    var value = ValueIn(bucket, (k, h) => forecast.Mean[_series[k], h]);
                    if (bucket.Last < _hierarchy.Periods)
                        return new MeasurePoint(bucket.Period, value, IsForecast: false);

                    double[] samples =
                    [
                        .. Enumerable
                            .Range(0, forecast.Paths.Count)
                            .Select(path => ValueIn(bucket, (k, h) => paths[k][h, path]))
                            .Where(double.IsFinite),
                    ];
                    var defined = double.IsFinite(value) && samples.Length >= LeastDefined * forecast.Paths.Count;
                    return new MeasurePoint(
                        bucket.Period,
                        value,
                        IsForecast: true,
                        defined ? new SampledDistribution(value, samples) : null
                    );
                }),
        ];
    }

    public IReadOnlyList<MeasurePoint> Points { get; }

    /// <summary>Whether some forecast period has no range, because the formula divides by 0 or takes a root of a negative.</summary>
    public bool HasUndefined => Points.Any(point => point is { IsForecast: true, Range: null });

    /// <param name="bucket">The period.</param>
    /// <param name="ahead">The value of the kth series, h periods into the forecast.</param>
    private double ValueIn(Bucket bucket, Func<int, int, double> ahead)
    {
        double top = double.NaN,
            bottom = 0;
        for (var t = _hierarchy.Kind == SeriesKind.Flow ? bucket.First : bucket.Last; t <= bucket.Last; t++)
        {
            double At(int k) =>
                t < _hierarchy.Periods ? _hierarchy.Values[_series[k], t] : ahead(k, t - _hierarchy.Periods);
            var (value, known) = (_measure.Form == MeasureForm.Product ? 1.0 : 0, 0);
            for (var k = 0; k < _measure.Terms.Count; k++)
            {
                if (At(k) is var x && double.IsNaN(x))
                    continue;
                value =
                    _measure.Form == MeasureForm.Product
                        ? value * Math.Pow(x, _measure.Terms[k].Weight)
                        : value + (_measure.Terms[k].Weight * x);
                known++;
            }

            if (_measure.Over is not null && At(_series.Length - 1) is var below && !double.IsNaN(below))
                bottom += below;
            if (known == 0 || (_measure.Form == MeasureForm.Product && known < _measure.Terms.Count))
                continue;
            if (!double.IsFinite(value))
                return double.NaN;
            top = double.IsNaN(top) ? value : top + value;
        }

        var result = _measure.Factor * (_measure.Over is null ? top : top / bottom);
        return double.IsFinite(result) ? result : double.NaN;
    }
}
