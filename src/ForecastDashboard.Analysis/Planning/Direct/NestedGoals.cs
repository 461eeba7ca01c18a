namespace ForecastDashboard.Analysis.Planning.Direct;

/// <summary>
/// Finds the goals that lie wholly within another: on the same series or its parts, and within its periods.
/// </summary>
internal sealed class NestedGoals
{
    private readonly Hierarchy _hierarchy;
    private readonly ILookup<Series, Goal> _bySeries;
    private readonly ILookup<int, Series> _seriesOnLeaf;
    private readonly Dictionary<Series, List<Series>> _parts = [];

    public NestedGoals(Hierarchy hierarchy, IEnumerable<Goal> goals)
    {
        _hierarchy = hierarchy;
        _bySeries = goals.ToLookup(goal => goal.Series);
        var memberships = _bySeries.SelectMany(own => LeavesOf(own.Key), (own, leaf) => (leaf, series: own.Key));
        _seriesOnLeaf = memberships.ToLookup(member => member.leaf, member => member.series);
    }

    public List<Goal> Within(Goal outer)
    {
        var onParts = PartsOf(outer.Series).SelectMany(part => _bySeries[part]);
        return [.. onParts.Where(goal => goal != outer && outer.Covers(goal.First) && outer.Covers(goal.Last))];
    }

    private int[] LeavesOf(Series series) => _hierarchy.Shape.Summing.Indices(series.Index).ToArray();

    private List<Series> PartsOf(Series total)
    {
        if (_parts.TryGetValue(total, out var known))
            return known;

        var shared = LeavesOf(total).SelectMany(leaf => _seriesOnLeaf[leaf]).CountBy(series => series);
        var whole = shared.Where(count => count.Value == _hierarchy.Shape.Summing.Indices(count.Key.Index).Length);
        _parts[total] = [.. whole.Select(count => count.Key)];
        return _parts[total];
    }
}
