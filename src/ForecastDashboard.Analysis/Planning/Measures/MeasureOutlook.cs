using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine.Reconciliation.Ranges;

namespace ForecastDashboard.Analysis.Planning.Measures;

/// <summary>
/// A memo line in one period. The value is NaN where the formula is undefined, and past periods have no range.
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
    /// <exception cref="InputException">
    /// The measure is incomplete, or names a series that the data does not have.
    /// </exception>
    public MeasureOutlook(Forecast forecast, DerivedMeasure measure, Frequency frequency)
    {
        if (measure.Terms.Count == 0 || (measure.Form == MeasureForm.Ratio) != (measure.Over is not null))
            throw new InputException(
                $"The measure \"{measure.Name}\" needs at least one series, and a ratio needs a series to divide by."
            );
        foreach (var key in MeasureValues.KeysOf(measure))
            forecast.Shape.Require(key);

        var memos = new MemoLines(new ScenarioForecast(forecast, forecast, forecast, forecast), [measure]);
        Points = memos.Outlook(memos.All[0], SeriesKey.Total, frequency);
    }

    public IReadOnlyList<MeasurePoint> Points { get; }

    /// <summary>
    /// Whether some forecast period has no range, because the formula divides by 0 or takes a root of a negative.
    /// </summary>
    public bool HasUndefined => Points.Any(point => point is { IsForecast: true, Range: null });
}
