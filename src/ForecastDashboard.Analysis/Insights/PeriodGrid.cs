using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Insights;

/// <summary>
/// The latest past periods and the forecast ones at one frequency, over which many series are set side by side.
/// </summary>
internal sealed class PeriodGrid
{
    /// <summary>What a subtraction can leave of two equal sums, as a share of their size.</summary>
    private const double CancellationError = 1e-13;

    private readonly Forecast _forecast;
    private readonly Bucket[] _buckets;

    public PeriodGrid(Forecast forecast, Frequency frequency, int history)
    {
        _forecast = forecast;
        _buckets =
        [
            .. forecast.Hierarchy.Buckets(frequency, 0, forecast.Hierarchy.Periods).TakeLast(history),
            .. Outlook.Periods(forecast, frequency),
        ];
    }

    public int Count => _buckets.Length;

    /// <summary>How many of the periods are wholly actual.</summary>
    public int Past => _buckets.Count(bucket => bucket.Last < _forecast.Hierarchy.Periods);

    public Period this[int index] => _buckets[index].Period;

    public bool IsUnderWay(int index) =>
        _buckets[index].First < _forecast.Hierarchy.Periods && _buckets[index].Last >= _forecast.Hierarchy.Periods;

    /// <summary>Actuals and then forecasts, with NaN where there is no actual.</summary>
    public double[] Of(Series series) => Array.ConvertAll(_buckets, bucket => _forecast.ValueIn(series, bucket));

    /// <summary>What a part adds to its total.</summary>
    public double[] Of(Part part) => Array.ConvertAll(Of(part.Series), value => part.Sign * value);

    /// <summary>
    /// What the long tail adds to its total. Where the forecast adds up that is what the shown parts leave, however
    /// long the tail is.
    /// </summary>
    public double[] OfTail(Series total, LargestParts parts)
    {
        if (!_forecast.AddsUp || _forecast.Shape.Identities.Rows > 0)
            return Sum(parts.Tail);
        return [.. Of(total).Zip(Sum(parts.Shown), Remainder)];
    }

    private static double Remainder(double whole, double shown) =>
        Math.Abs(whole - shown) <= CancellationError * Math.Abs(whole) ? 0 : whole - shown;

    private double[] Sum(IEnumerable<Part> parts)
    {
        var sum = new double[Count];
        foreach (var values in parts.Select(Of))
        {
            for (var t = 0; t < sum.Length; t++)
                sum[t] += double.IsNaN(values[t]) ? 0 : values[t];
        }

        return sum;
    }
}
