using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Direct;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>
/// One layer's overrides. Each is turned into a value, and the values are then met together: those of least change
/// first, and then the direct ones.
/// </summary>
/// <param name="before">The forecast without them.</param>
/// <param name="tiedTotals">The totals of the layer's ties, which hold along with them.</param>
internal sealed class OverrideLayer(PlanState before, List<Target> tiedTotals)
{
    /// <summary>
    /// Each step that is observed is a solve of its own, so the oldest are taken together beyond this many.
    /// </summary>
    private const int MaxStepsObserved = 60;

    /// <summary>An entry that is not yet saved is the newest.</summary>
    public static DateTimeOffset TimeOf(PlanEntry entry) => entry.At == default ? DateTimeOffset.MaxValue : entry.At;

    /// <param name="entries">The overrides.</param>
    /// <param name="signOf">-1 for a series of which more is further below zero.</param>
    /// <param name="observe">Hears of the forecast after each series' overrides in each edit.</param>
    public PlanState Apply(List<CellEntry> entries, Func<Series, int> signOf, Action<PlanStep>? observe)
    {
        List<Valued> valued = [.. entries.OrderBy(TimeOf).Select(entry => new Valued(entry, ValueOf(entry, signOf)))];
        if (observe is not null)
            Observe(valued, observe);
        return Meet(valued);
    }

    private static bool Overlap(Hierarchy hierarchy, Target one, Target other) =>
        hierarchy.BucketOf(one.Period).Overlaps(hierarchy.BucketOf(other.Period));

    private static Forecast? TryMeeting(Forecast forecast, IEnumerable<Target> targets)
    {
        try
        {
            return forecast.Meeting(targets);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>
    /// What lower layers fixed stays fixed, unless this one speaks of the same cells or cannot be met otherwise.
    /// </summary>
    private static PlanState MeetByLeastChange(PlanState state, List<Target> own)
    {
        if (own.Count == 0)
            return state;

        var forecast = state.Forecast;
        var bySeries = own.ToLookup(target => target.Series);
        bool IsReplaced(Target earlier) =>
            bySeries[earlier.Series].Any(target => Overlap(forecast.Hierarchy, earlier, target));
        List<Target> held = [.. state.Targets.Where(earlier => !IsReplaced(earlier))];
        if (held.Count > 0 && TryMeeting(forecast, [.. held, .. own]) is { } both)
            return state with { Forecast = both, Targets = [.. held, .. own] };

        return (state with { Targets = held }).Attempt(() =>
        {
            var alone = state with { Forecast = forecast.Meeting(own), Targets = own };
            return held.Count == 0
                ? alone
                : alone.Noting(
                    "This scenario's overrides cannot hold together with the main plan's, so the main plan's give way."
                );
        });
    }

    private static List<Target> AtCurrentValues(IEnumerable<Target> targets, Forecast forecast) =>
        [.. targets.Select(target => target with { Value = forecast.ValueIn(target.Series, target.Period) })];

    /// <summary>NaN for a rate that the forecast does not have, which is reported when it is met.</summary>
    private double ValueOf(CellEntry entry, Func<Series, int> signOf)
    {
        try
        {
            return entry.ValueOn(before, signOf);
        }
        catch (InputException)
        {
            return double.NaN;
        }
    }

    private void Observe(List<Valued> valued, Action<PlanStep> observe)
    {
        static object SubjectOf(CellEntry entry) =>
            entry is RateOverride rate ? (rate.Rate, rate.Slice) : ((Override)entry).Series;

        var steps = valued
            .GroupBy(one => (TimeOf(one.Entry), SubjectOf(one.Entry)))
            .Select(step => step.ToList())
            .ToList();
        if (steps.Count > MaxStepsObserved)
            steps =
            [
                [.. steps[..^MaxStepsObserved].SelectMany(step => step)],
                .. steps[^MaxStepsObserved..],
            ];

        HashSet<Guid> taken = [];
        foreach (var step in steps)
        {
            taken.UnionWith(step.Select(one => one.Entry.Id));
            var kind = step.TrueForAll(one => one.Entry is RateOverride) ? LinkKind.Rate : LinkKind.Adjustment;
            var after = Meet(valued.FindAll(one => taken.Contains(one.Entry.Id)));
            observe(new PlanStep(kind, [.. step.Select(one => one.Entry)], after));
        }
    }

    private PlanState Meet(List<Valued> valued)
    {
        var leastChange = valued.FindAll(one => one.Entry is Override { Spread: Spreading.LeastChange });
        List<Target> own = [.. tiedTotals, .. leastChange.Select(one => ((Override)one.Entry).TargetAt(one.Value))];
        var state = MeetByLeastChange(before with { Targets = AtCurrentValues(before.Targets, before.Forecast) }, own);
        var isRuled = state.Rules.Count == 0 || state.Forecast == before.Forecast;
        if (isRuled && leastChange.Count == valued.Count)
            return state;

        // Rules and direct overrides would undo what least change has met, so that is met again directly.
        var ownSet = own.ToHashSet(ReferenceEqualityComparer.Instance);
        var isOwn = state.Targets.ToLookup(ownSet.Contains);
        List<Goal> goals = [.. isOwn[true].Select(target => Goal.For(state.Forecast, target))];
        var direct = valued.Where(one => one.Entry is not Override { Spread: Spreading.LeastChange });
        foreach (var (entry, value) in direct.OrderBy(one => one.Entry is RateOverride))
        {
            var current = state;
            state = state.Attempt(() =>
            {
                goals.Add(
                    entry is Override typed
                        ? typed.GoalAt(current.Forecast, value)
                        : ((RateOverride)entry).GoalAt(current, value)
                );
                return current;
            });
        }

        var cells = goals.Select(goal => (goal.Target?.Series, goal.Target?.Period)).ToHashSet();
        List<Target> lower = [.. isOwn[false].Where(target => !cells.Contains((target.Series, target.Period)))];
        var earlier = lower.ConvertAll(target => Goal.For(state.Forecast, target));
        var met = DirectSolver.Meet(state with { Targets = [] }, goals, earlier, isRuled);
        return met with { Targets = [.. AtCurrentValues(lower, met.Forecast), .. met.Targets] };
    }

    private readonly record struct Valued(CellEntry Entry, double Value);
}
