namespace ForecastDashboard.Analysis.Insights;

/// <summary>A headline as people read it, in which a cost is a positive amount and more spending is a rise.</summary>
/// <param name="Stored">The headline with the file's sign.</param>
/// <param name="Sign">-1 for a line that the file keeps as negative numbers, and otherwise 1.</param>
internal sealed record ReadHeadline(Headline Stored, int Sign)
{
    public Period Period => Stored.Point.Period;

    public Period PriorPeriod => Stored.PriorPeriod;

    public double Value => Sign * Stored.Point.Mean;

    public double? Prior => Sign * Stored.Prior;

    public double? Change => Sign * Stored.Change;

    public double? Growth => Sign * Stored.Growth;

    public double? ActualSoFar => Sign * Stored.Point.ActualSoFar;

    /// <summary>Whether its growth means what it seems to, which it does not to or from a loss.</summary>
    public bool StaysPositive => Prior > 0 && Value >= 0;

    public Interval Range(double level) => Stored.Point.Interval(level).Times(Sign);
}

internal static class ReadingSigns
{
    public static Interval Times(this Interval range, int sign) => sign < 0 ? new(-range.High, -range.Low) : range;

    /// <summary>
    /// A part as people read it. A cost that is stored negative and added becomes one that is taken off.
    /// </summary>
    public static Contribution AsRead(this Contribution part, int ownSign, int totalSign) =>
        new(
            part.Part with
            {
                Sign = part.Part.Sign * ownSign * totalSign,
            },
            ownSign * part.Prior,
            ownSign * part.Value,
            totalSign * part.Change,
            part.Share
        );
}
