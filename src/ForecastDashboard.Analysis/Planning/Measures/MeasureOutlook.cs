using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Reconciliation.Ranges;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Measures;

/// <summary>
/// A derived measure in one period. The value is NaN where the formula is undefined, and past periods have no range.
/// </summary>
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
    private const double MinDefinedShare = 0.95;

    private readonly DerivedMeasure _measure;
    private readonly Hierarchy _hierarchy;

    /// <summary>The series of each term, and last that of the denominator, if there is one.</summary>
    private readonly int[] _series;

    /// <exception cref="InputException">
    /// The measure is incomplete, or names a series that the data does not have.
    /// </exception>
    public MeasureOutlook(Forecast forecast, DerivedMeasure measure, Frequency frequency)
    {
        if (measure.Terms.Count == 0 || (measure.Form == MeasureForm.Ratio) != (measure.Over is not null))
            throw new InputException(
                $"The measure \"{measure.Name}\" needs at least one series, and a ratio needs a series to divide by."
            );

        _measure = measure;
        _hierarchy = forecast.Hierarchy;
        List<SeriesKey> keys = [.. measure.Terms.Select(term => term.Series)];
        if (measure.Over is not null)
            keys.Add(measure.Over);
        _series = [.. keys.Select(key => _hierarchy[key].Index)];

        var paths = forecast.Paths.Joint(_series);
        var buckets = _hierarchy.Buckets(frequency, 0, _hierarchy.Periods + forecast.Horizon);
        Points = buckets.ConvertAll(bucket => PointIn(bucket, forecast, path => (k, h) => paths[k][h, path]));
    }

    /// <summary>The value of the kth of the measure's series, h periods into the forecast.</summary>
    private delegate double Future(int k, int h);

    public IReadOnlyList<MeasurePoint> Points { get; }

    /// <summary>
    /// Whether some forecast period has no range, because the formula divides by 0 or takes a root of a negative.
    /// </summary>
    public bool HasUndefined => Points.Any(point => point is { IsForecast: true, Range: null });

    private MeasurePoint PointIn(Bucket bucket, Forecast forecast, Func<int, Future> samplePath)
    {
        var value = ValueIn(bucket, (k, h) => forecast.Mean[_series[k], h]);
        if (bucket.Last < _hierarchy.Periods)
            return new MeasurePoint(bucket.Period, value, IsForecast: false);

        var outcomes = Enumerable.Range(0, forecast.Paths.Count).Select(path => ValueIn(bucket, samplePath(path)));
        double[] samples = [.. outcomes.Where(double.IsFinite)];
        var hasRange = double.IsFinite(value) && samples.Length >= MinDefinedShare * forecast.Paths.Count;
        var range = hasRange ? new SampledDistribution(value, samples) : null;
        return new MeasurePoint(bucket.Period, value, IsForecast: true, range);
    }

    private double ValueIn(Bucket bucket, Future future)
    {
        var numerator = double.NaN;
        var denominator = 0.0;
        var first = _hierarchy.Kind == SeriesKind.Flow ? bucket.First : bucket.Last;
        for (var t = first; t <= bucket.Last; t++)
        {
            var divisor = _measure.Over is null ? double.NaN : ValueOf(_series.Length - 1, t, future);
            if (!double.IsNaN(divisor))
                denominator += divisor;

            var terms = _measure.Form == MeasureForm.Product ? ProductAt(t, future) : SumAt(t, future);
            if (terms is not { } value)
                continue;
            if (!double.IsFinite(value))
                return double.NaN;
            numerator = double.IsNaN(numerator) ? value : numerator + value;
        }

        var result = _measure.Factor * (_measure.Over is null ? numerator : numerator / denominator);
        return double.IsFinite(result) ? result : double.NaN;
    }

    /// <summary>Null where any term has no value.</summary>
    private double? ProductAt(int t, Future future)
    {
        var product = 1.0;
        for (var k = 0; k < _measure.Terms.Count; k++)
        {
            var value = ValueOf(k, t, future);
            if (double.IsNaN(value))
                return null;
            product *= Math.Pow(value, _measure.Terms[k].Weight);
        }

        return product;
    }

    /// <summary>Null where no term has a value.</summary>
    private double? SumAt(int t, Future future)
    {
        double? sum = null;
        for (var k = 0; k < _measure.Terms.Count; k++)
        {
            var value = ValueOf(k, t, future);
            if (!double.IsNaN(value))
                sum = (sum ?? 0) + (_measure.Terms[k].Weight * value);
        }

        return sum;
    }

    private double ValueOf(int k, int t, Future future) =>
        t < _hierarchy.Periods ? _hierarchy.Values[_series[k], t] : future(k, t - _hierarchy.Periods);
}
