using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Analysis.Statements;

/// <summary>Another version's numbers for the same part of the year before.</summary>
internal sealed class LastYearFigures(Hierarchy hierarchy, VersionFigures source)
    : VersionFigures(hierarchy, LastYearName, VersionKind.LastYear)
{
    internal override ExchangeRates? Rates =>
        source.Rates is { } rates ? rates with { First = rates.First + rates.First.Frequency.PerYear() } : null;

    public override double In(Series series, PeriodSpan span) =>
        source.In(series, new PeriodSpan(YearBefore(span.First), LastYearBefore(span.Last), null));

    /// <summary>Days go by their date, and other periods by their place in the year.</summary>
    private Period YearBefore(Period period)
    {
        if (period.Frequency == Frequency.Day)
            return Period.Containing(period.Start.AddYears(-1), Frequency.Day);

        var year = period.Within(Frequency.Year, Hierarchy.Calendar);
        var earlier = PeriodSpan.Of(year - 1, Hierarchy);
        var place = period - PeriodSpan.Of(year, Hierarchy).First;
        return earlier.First + Math.Min(place, earlier.Length - 1);
    }

    /// <summary>The end of a span takes in a leap day or a 53rd week that only the year before had.</summary>
    private Period LastYearBefore(Period last)
    {
        var same = YearBefore(last);
        var beforeNext = YearBefore(last + 1) - 1;
        return beforeNext > same ? beforeNext : same;
    }
}
