using ForecastDashboard.Engine.Reconciliation.Ranges;

namespace ForecastDashboard.Engine;

/// <summary>A past period.</summary>
/// <param name="Period">The period.</param>
/// <param name="Actual">Null where there is none.</param>
public sealed record ActualPoint(Period Period, double? Actual);

/// <summary>A period that ends within the horizon. Its range is worked out when it is first asked for.</summary>
public sealed class OutlookPoint
{
    internal OutlookPoint(
        Period period,
        double mean,
        double unreconciled,
        double? actualSoFar,
        Lazy<Distribution> range
    )
    {
        Period = period;
        Mean = mean;
        Base = unreconciled;
        ActualSoFar = actualSoFar;
        Range = range;
    }

    /// <summary>The period.</summary>
    public Period Period { get; }

    /// <summary>Its actuals so far plus its forecast.</summary>
    public double Mean { get; }

    /// <summary>The same before reconciling.</summary>
    public double Base { get; }

    /// <summary>What is known of a period under way; null if it has not begun.</summary>
    public double? ActualSoFar { get; }

    /// <summary>Whether part of it is already actual.</summary>
    public bool IsUnderWay => ActualSoFar is not null;

    internal Lazy<Distribution> Range { get; }

    /// <summary>The central band that holds this share of outcomes, such as 0.80.</summary>
    public Interval Interval(double level) => Range.Value.Interval(level);

    /// <summary>The value that this share of outcomes falls below.</summary>
    public double Quantile(double probability)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(probability);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(probability, 1);
        return Range.Value.Quantile(probability);
    }

    /// <summary>The chance, from 0 to 1, of ending above a target.</summary>
    public double ChanceAbove(double target) => Range.Value.ChanceAbove(target);
}

/// <summary>Where a series will land in one period, against the same period a year before.</summary>
/// <param name="Point">The period and its outlook.</param>
/// <param name="PriorPeriod">The same period a year before.</param>
/// <param name="Prior">The series' value then; null where it is not known.</param>
public sealed record Headline(OutlookPoint Point, Period PriorPeriod, double? Prior)
{
    /// <summary>The outlook less the prior value.</summary>
    public double? Change => Point.Mean - Prior;

    /// <summary>The change as a share of the prior size; null where that is 0 or unknown.</summary>
    public double? Growth => Prior is null or 0 ? null : Change / Math.Abs(Prior.Value);
}

/// <summary>What a part adds to the change in its total's headline.</summary>
/// <param name="Part">The part.</param>
/// <param name="Prior">Its value a year before.</param>
/// <param name="Value">Its outlook.</param>
/// <param name="Change">The difference, with the sign that the part has in the total.</param>
/// <param name="Share">Its share of the total's change; null where the total does not change.</param>
public sealed record Contribution(Part Part, double Prior, double Value, double Change, double? Share);
