using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation.Ranges;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Engine.Evaluation;

/// <summary>Takes every measure of the forecasts from one origin. All scoring of forecasts goes through here.</summary>
/// <param name="whole">The actuals, which run past the origin.</param>
/// <param name="training">What was known at the origin.</param>
/// <param name="horizon">How many periods were forecast.</param>
/// <param name="frequency">The frequency at which forecasts and actuals are compared.</param>
internal sealed class OriginScorer(Hierarchy whole, Hierarchy training, int horizon, Frequency frequency)
{
    /// <summary>An actual that misses a range by this share of its size, or less, is inside it.</summary>
    private const double Rounding = 1e-12;

    private readonly List<Bucket> _ahead = training.Buckets(frequency, training.Periods, training.Periods + horizon);
    private readonly List<Bucket> _past = training.Buckets(frequency, 0, training.Periods);
    private readonly int _shift = training.First - whole.First;

    public int Periods => _ahead.Count;

    /// <summary>
    /// A row for each period and a last one for all of them; a column for each measure, not finite where it is
    /// undefined. Periods with no actual are passed over.
    /// </summary>
    public Matrix Measure(int series, Forecast forecast) =>
        Measure(series, bucket => forecast.DistributionIn(series, bucket));

    /// <summary>The same for a series' own forecast, at the data's own frequency.</summary>
    public Matrix Measure(int series, SeriesFit fit) =>
        Measure(series, bucket => AnalyticDistribution.Of(fit, bucket.First - training.Periods));

    private static double Holds(Interval range, double actual)
    {
        var slack = Rounding * Math.Abs(actual);
        return range.Low - slack <= actual && actual <= range.High + slack ? 1 : 0;
    }

    private Matrix Measure(int series, Func<Bucket, Distribution> forecastIn)
    {
        var measures = new Matrix(Periods + 1, Scores.Measures);
        var overall = measures.Row(Periods);
        var scale = MeanSeasonalDifference(series);
        var squares = 0.0;
        var count = 0.0;
        foreach (var (h, bucket) in _ahead.Index())
        {
            var inWhole = bucket with { First = bucket.First + _shift, Last = bucket.Last + _shift };
            var actual = whole.ActualIn(series, inWhole);
            measures.Row(h).Fill(double.NaN);
            if (double.IsNaN(actual))
                continue;

            var forecast = forecastIn(bucket);
            var error = forecast.Mean - actual;
            var size = Math.Abs(error);
            ReadOnlySpan<double> row =
            [
                size,
                size,
                size / scale,
                100 * size / Math.Abs(actual),
                100 * error / Math.Abs(actual),
                200 * size / (Math.Abs(actual) + Math.Abs(forecast.Mean)),
                forecast.Crps(actual),
                Holds(forecast.Interval(0.80), actual),
                Holds(forecast.Interval(0.95), actual),
            ];
            row.CopyTo(measures.Row(h));
            Dense.AddScaled(1, row, overall);
            squares += error * error;
            count++;
        }

        foreach (ref var sum in overall)
            sum /= count;
        overall[(int)Engine.Measure.Rmse] = Math.Sqrt(squares / count);
        return measures;
    }

    /// <summary>The divisor of MASE.</summary>
    private double MeanSeasonalDifference(int series)
    {
        var season = frequency.Season();
        var actuals = _past.ConvertAll(bucket => training.ActualIn(series, bucket));
        var sum = 0.0;
        var count = 0.0;
        for (var t = season; t < actuals.Count; t++)
        {
            var difference = Math.Abs(actuals[t] - actuals[t - season]);
            if (double.IsNaN(difference))
                continue;
            sum += difference;
            count++;
        }

        return sum / count;
    }
}
