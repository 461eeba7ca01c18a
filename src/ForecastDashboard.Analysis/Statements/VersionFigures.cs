using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Analysis.Statements;

/// <summary>Where a version's numbers come from. The names are stored.</summary>
internal enum VersionKind
{
    Budget,

    /// <summary>A forecast made elsewhere. The actuals stand in for the periods before its first.</summary>
    Forecast,

    /// <summary>A vintage.</summary>
    Published,

    /// <summary>The actuals, and then the forecast on show.</summary>
    Outlook,

    LastYear,
}

/// <summary>Any set of numbers that can stand in a column of the statement, read against today's series.</summary>
internal abstract class VersionFigures(Hierarchy hierarchy, string name, VersionKind kind)
{
    public const string OutlookName = "Outlook";
    public const string LastYearName = "Last year";

    public string Name => name;

    public VersionKind Kind => kind;

    /// <summary>The rates at which its amounts were translated; null where that is not known.</summary>
    internal virtual ExchangeRates? Rates => null;

    protected Hierarchy Hierarchy => hierarchy;

    /// <summary>
    /// The value as it is stored: a flow's sum, or a balance at the end. NaN where the version does not reach so far,
    /// or does not divide so finely.
    /// </summary>
    public abstract double In(Series series, PeriodSpan span);

    /// <summary>The same for a company-wide line within a slice, where the actuals may have no posting.</summary>
    public double In(Series line, SeriesKey slice, PeriodSpan span) =>
        hierarchy.Find(line, slice) is { } series ? In(series, span) : InUnposted(line, slice, span);

    /// <summary>Its own values, with nothing counted twice.</summary>
    public virtual IEnumerable<(Series Series, Period Period, double Value)> Facts() => [];

    /// <summary>Whether it has a value for a line in a slice where the actuals have no posting.</summary>
    public virtual bool HasUnposted(Series line, SeriesKey slice) => false;

    protected virtual double InUnposted(Series line, SeriesKey slice, PeriodSpan span) =>
        double.IsNaN(In(line, span)) ? double.NaN : 0;
}

/// <summary>A version that has actuals up to some period, and forecasts with ranges after it.</summary>
internal abstract class ForecastFigures(Hierarchy hierarchy, string name, VersionKind kind)
    : VersionFigures(hierarchy, name, kind)
{
    /// <summary>The share of outcomes that a statement's range holds.</summary>
    public const double RangeLevel = 0.8;

    public abstract Period LastActual { get; }

    public abstract Period LastForecast { get; }

    /// <summary>The range of the stored value; null where the period is over, or beyond the forecast.</summary>
    public abstract Interval? RangeOf(Series series, Period period);

    /// <summary>The chance that the stored value ends above a target; null where it cannot be told.</summary>
    public virtual double? ChanceAbove(Series series, Period period, double target) => null;

    public override IEnumerable<(Series Series, Period Period, double Value)> Facts()
    {
        foreach (var leaf in Hierarchy.Leaves)
        {
            for (var period = LastActual + 1; period <= LastForecast; period += 1)
            {
                var value = In(leaf, PeriodSpan.Only(period));
                if (!double.IsNaN(value))
                    yield return (leaf, period, value);
            }
        }
    }
}
