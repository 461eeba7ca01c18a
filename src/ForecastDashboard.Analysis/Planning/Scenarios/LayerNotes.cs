using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Direct;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>Says what a layer of adjustments did beyond what its entries say.</summary>
internal static class LayerNotes
{
    private const int MaxNamed = 3;

    /// <summary>The values that lower layers fixed, and that this one moved without naming them.</summary>
    public static List<Target> Displaced(PlanState start, PlanState end, List<Adjustment> layer)
    {
        if (start.Forecast == end.Forecast)
            return [];
        var named = layer.OfType<Override>().Select(entry => (entry.Series, entry.Period)).ToHashSet();
        bool IsMoved(Target target) =>
            Differ(
                start.Forecast.ValueIn(target.Series, target.Period),
                end.Forecast.ValueIn(target.Series, target.Period)
            );
        return [.. start.Targets.Where(target => !named.Contains((target.Series, target.Period)) && IsMoved(target))];
    }

    public static PlanState Add(PlanState start, PlanState end, List<Adjustment> layer, List<Target> displaced)
    {
        if (displaced.Count > 0)
            end = end.Noting(
                $"{PlanBook.TitleOf(layer[0].Scenario)} moves values that were set before it: {Named(displaced)}."
            );

        List<Target> set = [.. SetValues(end, layer)];
        foreach (var shift in layer.OfType<Shift>())
        {
            var over = set.FindAll(target => Overlaps(end.Forecast, shift, target));
            if (over.Count > 0)
                end = end.Noting($"Values that are set hold against {shift.Title}: {Named(over)}.");
        }

        var changes = layer.FindAll(entry => entry is CellEntry or Shift or TimeTie);
        var hasLags = end.Rules.InForce.Any(rule => rule.Formula.Readings().Any(read => read.Lag > 0));
        if (hasLags && Uncovered(start.Forecast, end.Forecast, changes) is { } moved)
            end = end.Noting($"Rules with a lag carry the changes on to {moved}.");
        return end;
    }

    public static PlanState AddTie(PlanState before, PlanState tied, TimeTie entry, IReadOnlyList<Target> totals)
    {
        var covering = entry with { Tie = entry.Tie with { Totals = totals } };
        return Uncovered(before.Forecast, tied.Forecast, [covering]) is { } moved
            ? tied.Noting($"To keep its path smooth, {entry.Title} also moves {moved}.")
            : tied;
    }

    /// <summary>
    /// What moved in periods that no entry covers, as "Cash in 2027-01 to 2027-12"; null if nothing did.
    /// </summary>
    public static string? Uncovered(Forecast before, Forecast after, IReadOnlyList<Adjustment> entries)
    {
        var hierarchy = before.Hierarchy;
        bool HasMoved(Series leaf, int h) => Differ(before.Mean[leaf.Index, h], after.Mean[leaf.Index, h]);
        bool IsCovered(int h) => entries.Any(entry => entry.Covers(before.First + h));

        var open = Enumerable.Range(0, before.Horizon).Where(h => !IsCovered(h)).ToList();
        var leaves = hierarchy.Leaves.Where(leaf => open.Exists(h => HasMoved(leaf, h))).ToList();
        if (leaves.Count == 0)
            return null;

        var moved = open.FindAll(h => leaves.Exists(leaf => HasMoved(leaf, h)));
        var runs = moved.Index().GroupBy(period => period.Item - period.Index, period => before.First + period.Item);
        var periods = runs.Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()} to {run.Last()}");
        var lines = leaves.Select(hierarchy.LineOf).Distinct();
        return $"{Listed([.. lines.Select(line => line.Name)])} in {string.Join(" and ", periods)}";
    }

    public static bool Differ(double one, double other) =>
        Math.Abs(one - other) > Rounding.Tolerance * Math.Max(Math.Abs(one), Math.Abs(other));

    private static IEnumerable<Target> SetValues(PlanState state, List<Adjustment> layer)
    {
        var typed = layer.OfType<Override>().Where(entry => entry.Kind == OverrideKind.Set);
        var tied = state.Ties.Where(tie => layer.Contains(tie.Entry)).SelectMany(tie => tie.Result.Totals);
        return typed.Select(entry => entry.TargetAt(entry.Value)).Concat(tied);
    }

    private static bool Overlaps(Forecast forecast, Shift shift, Target target)
    {
        var hierarchy = forecast.Hierarchy;
        var bucket = hierarchy.BucketOf(target.Period);
        var periods = Enumerable.Range(bucket.First, bucket.Length).Where(t => t >= hierarchy.Periods);
        return periods.Any(t => shift.Covers(hierarchy.First + t))
            && hierarchy
                .LeavesOf(hierarchy[shift.Series])
                .Intersect(hierarchy.LeavesOf(hierarchy[target.Series]))
                .Any();
    }

    private static string Named(List<Target> targets) =>
        Listed(targets.ConvertAll(target => $"{Adjustment.NameOf(target.Series)} in {target.Period}"));

    private static string Listed(List<string> names)
    {
        var more = names.Count > MaxNamed ? FormattableString.Invariant($" and {names.Count - MaxNamed} more") : "";
        return string.Join(", ", names.Take(MaxNamed)) + more;
    }
}
