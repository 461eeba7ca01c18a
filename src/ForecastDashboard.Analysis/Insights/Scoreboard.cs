namespace ForecastDashboard.Analysis.Insights;

/// <summary>
/// Several methods' backtests side by side. The first is the one that the others are measured against.
/// </summary>
internal sealed class Scoreboard(IReadOnlyList<Accuracy> methods)
{
    public IReadOnlyList<Accuracy> Methods => methods;

    /// <summary>The methods that can be recommended: those that add up, where there are any.</summary>
    public IReadOnlyList<Accuracy> Contenders { get; } =
        methods.Count == 1 ? methods : [.. methods.Where(accuracy => accuracy.Method != Reconciler.None)];

    public IReadOnlyList<string> Levels => methods[0].Levels;

    /// <summary>How far a score lies from perfect: bias from zero, and coverage from what the range promises.</summary>
    public static double? Fault(Measure measure, double? score)
    {
        if (score is not { } value)
            return null;

        return measure switch
        {
            Measure.Mpe => Math.Abs(value),
            Measure.Coverage80 => Math.Abs(value - 0.80),
            Measure.Coverage95 => Math.Abs(value - 0.95),
            _ => value,
        };
    }

    /// <summary>The share by which a score is nearer to perfect than another; null where that cannot be said.</summary>
    public static double? Gain(Measure measure, double? score, double? against)
    {
        var before = Fault(measure, against);
        var after = Fault(measure, score);
        return before > 0 ? 1 - (after / before) : null;
    }

    /// <summary>The series that err most, leaving out those for which the measure is undefined.</summary>
    public static IReadOnlyList<(Series Series, Scores Scores)> Worst(
        Accuracy accuracy,
        Measure measure,
        string level,
        int count
    )
    {
        var atLevel = accuracy.BySeries.Where(entry => level == Accuracy.AllLevels || entry.Series.Level == level);
        var scored = atLevel.Where(entry => entry.Scores[measure] is not null);
        return [.. scored.OrderByDescending(entry => Fault(measure, entry.Scores[measure])).Take(count)];
    }

    public double? Gain(Accuracy method, int level, Measure measure) =>
        Gain(measure, method.ByLevel[level].Scores[measure], methods[0].ByLevel[level].Scores[measure]);

    /// <summary>
    /// The <see cref="Contenders"/> that err least at a level. Those that differ by rounding alone tie.
    /// </summary>
    public IReadOnlyList<Accuracy> Best(int level, Measure measure)
    {
        double? FaultOf(Accuracy method) => Fault(measure, method.ByLevel[level].Scores[measure]);
        var least = Contenders.Min(FaultOf);
        return [.. Contenders.Where(method => FaultOf(method) <= least * (1 + Rounding.Tolerance))];
    }
}
