using ForecastDashboard.Analysis.Ties;
using ForecastDashboard.Engine.Reconciliation.Solving;

namespace ForecastDashboard.Analysis.Planning.Direct;

/// <summary>
/// Meets goals by moving only their own leaves, and letting rules and totals follow. Goals on drivers go before those
/// on the lines that follow them, and parts before totals, which leave them as they are. Goals that cross, such as one
/// region's year and every region's March, are met in turn until all hold, which is iterative proportional fitting.
/// </summary>
internal sealed class DirectSolver
{
    /// <summary>A goal is met within this share of the amounts that make it up.</summary>
    public const double Tolerance = 1e-11;

    private const int MaxSweeps = 500;
    private const int MaxNamed = 12;

    private readonly Sheet _sheet;
    private readonly List<Goal> _goals;
    private readonly Dictionary<Goal, int> _places;
    private readonly NestedGoals _nested;
    private readonly Dictionary<Series, double[]?> _tiedPaths = [];

    private DirectSolver(Sheet sheet, List<Goal> goals, IReadOnlyList<Goal> earlier)
    {
        _sheet = sheet;
        _goals =
        [
            .. goals
                .OrderBy(goal => goal.RankIn(sheet.Rules))
                .ThenBy(goal => goal.Last - goal.First)
                .ThenBy(goal => Hierarchy.Shape.Summing.Indices(goal.Series.Index).Length)
                .ThenBy(goal => goal.First),
        ];
        _places = _goals.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        _nested = new NestedGoals(Hierarchy, [.. goals, .. earlier]);
    }

    private Hierarchy Hierarchy => _sheet.Hierarchy;

    /// <summary>The goals that cannot be met while what lower layers fixed is kept.</summary>
    private HashSet<Goal> Overruling { get; init; } = [];

    /// <summary>
    /// The forecast with its goals and its locked series met. A goal that cannot be is left out and reported.
    /// </summary>
    /// <param name="state">The forecast so far.</param>
    /// <param name="goals">The oldest first. Their targets join the state's.</param>
    /// <param name="earlier">What lower layers fixed. It is kept within a goal that can be met without it.</param>
    /// <param name="isRuled">Whether the rules have been run on the forecast as it is.</param>
    public static PlanState Meet(
        PlanState state,
        IEnumerable<Goal> goals,
        IReadOnlyList<Goal>? earlier = null,
        bool isRuled = true
    )
    {
        List<Goal> left = [.. state.Forecast.Rules.Locks.Select(pin => Goal.For(state.Hierarchy, pin)), .. goals];
        HashSet<Goal> overruling = [];
        while (true)
        {
            var sheet = new Sheet(state, isRuled);
            try
            {
                new DirectSolver(sheet, left, earlier ?? []) { Overruling = overruling }.Solve();
                var targets = left.Select(goal => goal.Target).OfType<Target>();
                return OtherDefinitions.Finish(sheet, left) with { Targets = [.. state.Targets, .. targets] };
            }
            catch (GoalException refusal)
            {
                if (earlier is { Count: > 0 } && overruling.Add(refusal.Goal))
                    continue;
                state = state.With(refusal.Problem);
                left.Remove(refusal.Goal);
            }
        }
    }

    /// <summary>The scale of a series' rounding error: the sizes of its leaves, and its own at the start.</summary>
    public static double GrossOf(Sheet sheet, Series series, int h)
    {
        var gross = Math.Abs(sheet.Start.Mean[series.Index, h]);
        foreach (var leaf in sheet.Hierarchy.Shape.Summing.Indices(series.Index))
            gross += Math.Abs(sheet.Leaf(leaf, h));
        return gross;
    }

    private static GoalException Conflict(Goal refused, IEnumerable<Goal> goals, double gap)
    {
        var names = Phrase.Join("; ", goals.Take(MaxNamed).Select(goal => goal.Name));
        Phrase cause = $"These cannot all hold, since they differ by {Phrase.Amount(Math.Abs(gap))}: {names}.";
        return new GoalException(refused, new Problem(cause, new Remedy("Change or remove one of them")));
    }

    private void Solve()
    {
        // The first sweep visits goals that hold already, so that their ruled cells are marked.
        _goals.ForEach(Meet);
        _tiedPaths.Keys.ToList().ForEach(series => _tiedPaths[series] = null);
        for (var sweep = 0; !_goals.TrueForAll(IsMet); sweep++)
        {
            foreach (var goal in _goals.Where(goal => !IsMet(goal)))
            {
                if (sweep > MaxSweeps)
                    throw Conflict(goal, _goals.Where(other => Crosses(other, goal)), goal.GapIn(_sheet));
                Meet(goal);
            }
        }
    }

    private bool IsMet(Goal goal)
    {
        var gap = Math.Abs(goal.GapIn(_sheet));
        return gap == 0 || gap <= Tolerance * goal.Counted(Hierarchy).Sum(h => GrossOf(_sheet, goal.Series, h));
    }

    private bool Crosses(Goal one, Goal other) =>
        one.First <= other.Last
        && other.First <= one.Last
        && LeavesOf(one.Series).Intersect(LeavesOf(other.Series)).Any();

    private int[] LeavesOf(Series series) => Hierarchy.Shape.Summing.Indices(series.Index).ToArray();

    private void Meet(Goal goal)
    {
        var within = _nested.Within(goal);
        var own = within.FindAll(inner => _places.GetValueOrDefault(inner, int.MaxValue) < _places[goal]);
        List<Goal> all = [.. own, .. within.Where(inner => !_places.ContainsKey(inner) && !Overruling.Contains(goal))];
        var periods = OpenPeriods(goal, all);
        if (periods.Count == 0 && all.Count > own.Count)
            periods = OpenPeriods(goal, own);
        if (periods.Count == 0)
        {
            if (!IsMet(goal))
                throw own.Count > 0 ? Conflict(goal, [goal, .. own], goal.GapIn(_sheet)) : OutOfReach(goal);
            return;
        }

        var wanted = PeriodShares.Of(_sheet, goal, periods, TiedPathOf(goal));
        var liftsBounds = goal.Wanted(_sheet) < 0 && _sheet.Start.Options.NonNegativity != NonNegativity.All;
        foreach (var (period, value) in periods.Zip(wanted))
        {
            var free = period.Free;
            if (free.MoveTo(value, keepsBounds: true))
                continue;
            if (!free.MoveTo(value, keepsBounds: false))
                throw OutOfReach(goal);
            if (!liftsBounds)
                throw NeedsNegatives(goal, own);
        }
    }

    /// <summary>
    /// The periods in which something can move. A balance has none unless its last one is among them.
    /// </summary>
    private List<OpenPeriod> OpenPeriods(Goal goal, List<Goal> held)
    {
        var chosen = goal.GiveWay.Select(Hierarchy.Find).OfType<Series>().SelectMany(LeavesOf).ToHashSet();
        List<OpenPeriod> periods = [];
        foreach (var h in goal.Periods)
        {
            var kept = held.Where(inner => inner.Covers(h)).SelectMany(inner => LeavesOf(inner.Series)).ToHashSet();
            bool IsOpen(int leaf) => !kept.Contains(leaf) && (goal.GiveWay.Count == 0 || chosen.Contains(leaf));
            var free = new FreeLeaves(_sheet, goal, h, IsOpen);
            if (!free.IsEmpty)
                periods.Add(new OpenPeriod(free, kept));
        }

        var canClose =
            Hierarchy.KindOf(goal.Series) == SeriesKind.Flow
            || periods is [.., var last] && last.Free.Period == goal.Last;
        return canClose ? periods : [];
    }

    private double[]? TiedPathOf(Goal goal)
    {
        if (goal.Tie is not { } settings)
            return null;
        if (_tiedPaths.TryGetValue(goal.Series, out var known))
            return known;

        var tied = _goals.FindAll(other => other.Series == goal.Series && other.Tie is not null);
        _tiedPaths[goal.Series] = PeriodShares.Tied(_sheet, tied, settings with { Bias = BiasCorrection.None });
        return _tiedPaths[goal.Series];
    }

    private GoalException NeedsNegatives(Goal goal, List<Goal> held)
    {
        var pins = held.Prepend(goal)
            .Select(one => new Equality(one.Series.Index, one.First, one.Last, one.Wanted(_sheet), one.Name));
        return new GoalException(goal, PinConflict.NeedsNegatives(pins).Problem);
    }

    private static GoalException OutOfReach(Goal goal) =>
        new(
            goal,
            new Problem(
                $"The lines that give way cannot reach this: {goal.Name}.",
                new Remedy("Choose lines that are part of it, or change it")
            )
        );
}

/// <summary>
/// A period of a goal in which something can move, with the leaves that keep their own overrides there.
/// </summary>
internal sealed record OpenPeriod(FreeLeaves Free, HashSet<int> Kept);
