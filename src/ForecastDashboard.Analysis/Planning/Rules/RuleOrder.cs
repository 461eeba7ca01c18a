namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>
/// Orders rules by dependence. One needs another where it reads, in the same period, a leaf that the other sets.
/// </summary>
internal sealed class RuleOrder
{
    private readonly List<BoundRule> _rules;
    private readonly Dictionary<BoundRule, List<BoundRule>> _needs;

    public RuleOrder(Hierarchy hierarchy, IEnumerable<BoundRule> rules)
    {
        _rules = [.. rules];
        var summing = hierarchy.Shape.Summing;
        var ruleOfLeaf = new BoundRule?[hierarchy.Series.Count];
        foreach (var rule in _rules)
        {
            foreach (var leaf in summing.Indices(rule.Line.Index))
                ruleOfLeaf[leaf] = rule;
        }

        List<BoundRule> NeedsOf(BoundRule rule)
        {
            var lines = rule.Formula.Readings().Where(read => read.Lag == 0).Select(read => read.Line);
            var leaves = lines.Distinct().SelectMany(line => summing.Indices(line.Index).ToArray());
            return [.. leaves.Select(leaf => ruleOfLeaf[leaf]).OfType<BoundRule>().Distinct()];
        }

        _needs = _rules.ToDictionary(rule => rule, NeedsOf);
    }

    /// <summary>Each rule after those that it needs. Those in a circle, or that need one, are left out.</summary>
    public List<BoundRule> Sorted()
    {
        List<BoundRule> sorted = [];
        HashSet<BoundRule> placed = [];
        while (_rules.Find(rule => !placed.Contains(rule) && _needs[rule].TrueForAll(placed.Contains)) is { } ready)
        {
            sorted.Add(ready);
            placed.Add(ready);
        }

        return sorted;
    }

    /// <summary>Rules of which each needs the next, and the last the first; null if there are none.</summary>
    public List<BoundRule>? FindCircle()
    {
        var stuck = _rules.Except(Sorted()).ToList();
        if (stuck.Count == 0)
            return null;

        List<BoundRule> path = [];
        var next = stuck[0];
        while (!path.Contains(next))
        {
            path.Add(next);
            next = _needs[next].Find(stuck.Contains)!;
        }

        return path[path.IndexOf(next)..];
    }
}
