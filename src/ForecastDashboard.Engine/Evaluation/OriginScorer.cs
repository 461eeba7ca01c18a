using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Engine.Evaluation;

/// <summary>Takes every measure of the forecasts from one origin.</summary>
internal sealed class OriginScorer(Hierarchy whole, Forecast forecast, Frequency frequency)
{
    private readonly List<Bucket> _ahead = Outlook.Periods(forecast, frequency);
    private readonly List<Bucket> _past = forecast.Hierarchy.Buckets(frequency, 0, forecast.Hierarchy.Periods);
    private readonly int _shift = forecast.Hierarchy.First - whole.First;

    public int Periods => _ahead.Count;

    /// <summary>
    /// A row for each period and a last one for all of them; a column for each measure, not finite where it is undefined.
    /// Periods with no actual are passed over.
    /// </summary>
    public Matrix Measure(int series)
    {
        var measures = new Matrix(Periods + 1, Scores.Measures);
        var overall = measures.Row(Periods);
        var scale = SeasonalDifference(series);
        double squares = 0,
            count = 0;
        foreach (var (h, bucket) in _ahead.Index())
        {
            var actual = whole.ActualIn(
                series,
                bucket with
                {
                    First = bucket.First + _shift,
                    Last = bucket.Last + _shift,
                }
            );
            measures.Row(h).Fill(double.NaN);
            if (double.IsNaN(actual))
                continue;

            var range = forecast.DistributionIn(series, bucket);
            double error = range.Mean - actual,
                size = Math.Abs(error),
                rounding = 1e-12 * Math.Abs(actual);
            double Inside(Interval band) => band.Low - rounding <= actual && actual <= band.High + rounding ? 1 : 0;
            ReadOnlySpan<double> row =
            [
                size,
                size,
                size / scale,
                100 * size / Math.Abs(actual),
                100 * error / Math.Abs(actual),
                200 * size / (Math.Abs(actual) + Math.Abs(range.Mean)),
                range.Crps(actual),
                Inside(range.Interval(0.80)),
                Inside(range.Interval(0.95)),
            ];
            row.CopyTo(measures.Row(h));
            Dense.AddScaled(1, row, overall);
            (squares, count) = (squares + (error * error), count + 1);
        }

        foreach (ref var sum in overall)
            sum /= count;
        overall[(int)Engine.Measure.Rmse] = Math.Sqrt(squares / count);
        return measures;
    }

    private double SeasonalDifference(int series)
    {
        var season = frequency.Season();
        var actuals = _past.ConvertAll(bucket => forecast.Hierarchy.ActualIn(series, bucket));
        double sum = 0,
            count = 0;
        for (var t = season; t < actuals.Count; t++)
        {
            if (Math.Abs(actuals[t] - actuals[t - season]) is var difference && !double.IsNaN(difference))
                (sum, count) = (sum + difference, count + 1);
        }

        return sum / count;
    }
}
