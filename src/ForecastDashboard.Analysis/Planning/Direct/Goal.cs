using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Ties;
using ForecastDashboard.Engine.Reconciliation.Solving;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Direct;

/// <summary>What becomes of the ruled cells that a goal moves.</summary>
internal enum OverRule
{
    /// <summary>They keep their new values, as under an override.</summary>
    Fix,

    /// <summary>They go on following their rule, times a factor, as under an impact in percent.</summary>
    Scale,

    /// <summary>They go on following their rule, plus an amount.</summary>
    Add,

    /// <summary>They follow their driver at the new rate.</summary>
    Rate,
}

/// <summary>A value that a series must take directly, over a run of forecast periods.</summary>
/// <param name="series">The series.</param>
/// <param name="first">The first open period that it covers.</param>
/// <param name="last">The last.</param>
/// <param name="name">Who asked for it, in messages.</param>
internal sealed class Goal(Series series, int first, int last, Phrase name)
{
    public Series Series => series;

    public int First => first;

    public int Last => last;

    public Phrase Name => name;

    /// <summary>
    /// What those periods must sum to, or for a balance close at. Under a typed rate it follows the driver.
    /// </summary>
    public required Func<Sheet, double> Wanted { get; init; }

    public OverRule OverRule { get; init; }

    /// <summary>The lines that take the change; none for all its parts.</summary>
    public IReadOnlyList<SeriesKey> GiveWay { get; init; } = [];

    /// <summary>How its periods are reshaped; null for pro rata.</summary>
    public DentonSettings? Tie { get; init; }

    /// <summary>Whether a balance moves by one amount in all its periods, and not by one share.</summary>
    public bool MovesByAmount { get; init; }

    /// <summary>The target that it stands for, if any.</summary>
    public Target? Target { get; init; }

    public IEnumerable<int> Periods => Enumerable.Range(first, last - first + 1);

    /// <exception cref="InputException">The target is not a usable number, or lies outside the forecast.</exception>
    public static Goal For(
        Forecast forecast,
        Target target,
        IReadOnlyList<SeriesKey>? giveWay = null,
        DentonSettings? tie = null,
        bool movesByAmount = false
    )
    {
        var pin = forecast.PinFor(target);
        var hierarchy = forecast.Hierarchy;
        var first = Math.Max(forecast.BucketAhead(target.Period, "").First - hierarchy.Periods, 0);
        return new Goal(hierarchy.Series[pin.Series], first, pin.Last, pin.Name)
        {
            Wanted = _ => pin.Value,
            GiveWay = giveWay ?? [],
            Tie = tie,
            MovesByAmount = movesByAmount,
            Target = target,
        };
    }

    public static Goal For(Hierarchy hierarchy, Equality pin) =>
        new(hierarchy.Series[pin.Series], pin.First, pin.Last, pin.Name) { Wanted = _ => pin.Value };

    /// <summary>The periods that make up its value: all of them for a flow, and the last for a balance.</summary>
    public IEnumerable<int> Counted(Hierarchy hierarchy) =>
        hierarchy.KindOf(series) == SeriesKind.Flow ? Periods : [last];

    public double GapIn(Sheet sheet) => Wanted(sheet) - Counted(sheet.Hierarchy).Sum(h => sheet.Read(series, h));

    public bool Covers(int h) => first <= h && h <= last;

    /// <summary>The last of the rules that set its leaves, so that goals on drivers can be met first.</summary>
    public int RankIn(RuleSet rules) => rules.Under(series.Index).DefaultIfEmpty(RuleSet.NoRule).Max();
}

/// <summary>A goal that cannot be met along with the rest.</summary>
internal sealed class GoalException(Goal goal, Problem problem) : InputException(problem)
{
    public Goal Goal => goal;
}
