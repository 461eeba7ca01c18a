using System.Collections.Concurrent;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Reconciliation.Ranges;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Statements;

/// <summary>
/// The actuals, and then a forecast. A missing actual counts as 0, as it does in its totals. A further measure whose
/// file has not come for a period has no figure there.
/// </summary>
internal sealed class OutlookFigures(Forecast forecast, ExchangeRates? rates = null)
    : ForecastFigures(forecast.Hierarchy, OutlookName, VersionKind.Outlook)
{
    private readonly ConcurrentDictionary<(Series, Period), Distribution> _distributions = new();

    public override Period LastActual => Hierarchy.Last;

    public override Period LastForecast => Hierarchy.Last + forecast.Horizon;

    internal override ExchangeRates? Rates => rates ?? Hierarchy.Translation?.Rates;

    public override double In(Series series, PeriodSpan span)
    {
        var first = span.FirstCounted(Hierarchy.KindOf(series));
        if (first < Hierarchy.First || span.Last > LastForecast)
            return double.NaN;

        var actuals = Hierarchy.ActualsOf(series);
        var wholeMeasure = Hierarchy.IsMeasure(series) ? Hierarchy.ActualsOf(Hierarchy.LineOf(series)) : [];
        var sum = 0.0;
        for (var t = first - Hierarchy.First; t <= span.Last - Hierarchy.First; t++)
        {
            if (t < wholeMeasure.Length && double.IsNaN(wholeMeasure[t]))
                return double.NaN;
            var value = t < actuals.Length ? actuals[t] : forecast.Mean[series.Index, t - actuals.Length];
            sum += double.IsNaN(value) ? 0 : value;
        }

        return sum;
    }

    public override Interval? RangeOf(Series series, Period period) =>
        DistributionOf(series, period)?.Interval(RangeLevel);

    public override double? ChanceAbove(Series series, Period period, double target) =>
        DistributionOf(series, period)?.ChanceAbove(target);

    private Distribution? DistributionOf(Series series, Period period)
    {
        var span = PeriodSpan.Of(period, Hierarchy);
        if (span.Last <= LastActual || double.IsNaN(In(series, span)))
            return null;
        return _distributions.GetOrAdd((series, period), _ =>
            forecast.DistributionIn(series.Index, Hierarchy.BucketOf(period))
        );
    }
}
