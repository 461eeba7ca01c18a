using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Insights;

/// <summary>Reads single values off forecasts, and compares them.</summary>
internal static class ForecastValues
{
    /// <summary>False while the rules have yet to be run over the joint paths of a large forecast.</summary>
    public static bool HasRangesAtHand(this Forecast forecast) => !forecast.Paths.AwaitsRules;

    /// <summary>The periods of a frequency that end within the horizon.</summary>
    public static List<Period> PeriodsAhead(this Forecast forecast, Frequency frequency) =>
        Outlook.Periods(forecast, frequency).ConvertAll(bucket => bucket.Period);

    /// <summary>
    /// A series' actuals so far plus its forecast, in a period of any length that ends within the horizon.
    /// </summary>
    public static double ValueIn(this Forecast forecast, SeriesKey key, Period period) =>
        forecast.ValueIn(forecast.Hierarchy[key], period);

    public static double ValueIn(this Forecast forecast, Series series, Period period) =>
        forecast.ValueIn(series, forecast.Hierarchy.BucketOf(period));

    public static double ValueIn(this Forecast forecast, Series series, Bucket bucket) =>
        forecast.Hierarchy.Landing(series.Index, bucket, forecast.Mean.Row(series.Index));

    /// <summary>How a series differs from one forecast to another in a period.</summary>
    public static Move MoveTo(this Forecast before, Forecast after, Series series, Period period) =>
        new(series, before.ValueIn(series, period), after.ValueIn(series, period));

    /// <exception cref="InputException">The target is not a usable number, or lies outside the forecast.</exception>
    public static void RequireWithin(this Forecast forecast, Target target) => forecast.PinFor(target);
}
