using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Analysis.Statements;

/// <summary>A vintage: the actuals that it had, and then what it forecast.</summary>
internal sealed class PublishedFigures(Vintage vintage, Hierarchy hierarchy)
    : ForecastFigures(hierarchy, vintage.Name, VersionKind.Published)
{
    public Vintage Vintage => vintage;

    public override Period LastActual => vintage.First - 1;

    public override Period LastForecast => vintage.Last;

    internal override ExchangeRates? Rates => vintage.ScenarioRates ?? vintage.Rates;

    /// <summary>
    /// A total that has been made since is summed from its parts, and a leaf that is new counts as 0.
    /// </summary>
    public override double In(Series series, PeriodSpan span)
    {
        if (!vintage.Matches(Hierarchy))
            return double.NaN;
        var kind = Hierarchy.KindOf(series);
        if (span.FirstCounted(kind) < vintage.First - vintage.Periods || span.Last > vintage.Last)
            return double.NaN;

        if (Hierarchy.IsMeasure(series) && LacksMeasure(series, span.Counted(kind)))
            return double.NaN;
        if (vintage.Find(series.Key) is { } line)
            return span.Counted(kind).Sum(period => vintage.At(line, period));
        return series.Splits is [var split, ..] ? split.Parts.Sum(part => part.Sign * In(part.Series, span)) : 0;
    }

    public override Interval? RangeOf(Series series, Period period)
    {
        if (vintage.Find(series.Key) is not { } line || vintage.RangesBy(period.Frequency) is not { } ranges)
            return null;
        var k = period - ranges.First;
        return k >= 0 && k < ranges.Count ? ranges.PointAt(line, k).Range80 : null;
    }

    private bool LacksMeasure(Series series, IEnumerable<Period> periods) =>
        vintage.Find(Hierarchy.LineOf(series).Key) is not { } whole
        || periods.Any(period => period < vintage.First && !vintage.HasActual(whole, period));
}
