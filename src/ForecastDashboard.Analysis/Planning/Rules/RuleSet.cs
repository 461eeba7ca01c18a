using System.Collections.Concurrent;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>
/// The rules of a scenario in one hierarchy, and which leaves each one reads and sets. A rule's number is its place in
/// <see cref="InForce"/>.
/// </summary>
internal sealed class RuleSet
{
    public const int NoRule = -1;

    private readonly Hierarchy _hierarchy;
    private readonly int[] _ruleOfLeaf;
    private readonly SparseRows _readers;
    private readonly SparseRows _readersNow;
    private readonly ConcurrentDictionary<int, int[]> _under = [];

    /// <param name="hierarchy">The series.</param>
    /// <param name="rules">In order of dependence.</param>
    /// <param name="memos">The memo lines and named rates.</param>
    /// <param name="refused">The rules that are left out.</param>
    public RuleSet(
        Hierarchy hierarchy,
        IReadOnlyList<BoundRule> rules,
        IReadOnlyList<BoundMemo> memos,
        IReadOnlyList<RefusedRule> refused
    )
    {
        _hierarchy = hierarchy;
        InForce = rules;
        Memos = memos;
        Refused = refused;
        _ruleOfLeaf = new int[hierarchy.Series.Count];
        Array.Fill(_ruleOfLeaf, NoRule);
        foreach (var (number, rule) in rules.Index())
        {
            foreach (var leaf in LeavesOf(rule.Line))
                _ruleOfLeaf[leaf] = number;
        }

        _readers = ReadersOfLeaves(withLags: true);
        _readersNow = ReadersOfLeaves(withLags: false);
        NextAfter = [.. rules.Select(rule => ReadersOf(LeavesOf(rule.Line), _readers).ToArray())];
        NextAfterNow = [.. rules.Select(rule => ReadersOf(LeavesOf(rule.Line), _readersNow).ToArray())];
    }

    /// <summary>The rules that set lines, each after those that it needs.</summary>
    public IReadOnlyList<BoundRule> InForce { get; }

    public IReadOnlyList<BoundMemo> Memos { get; }

    public IReadOnlyList<RefusedRule> Refused { get; }

    public int Count => InForce.Count;

    /// <summary>For each rule, those that read what it sets, in the same period or a later one.</summary>
    public int[][] NextAfter { get; }

    private int[][] NextAfterNow { get; }

    /// <param name="entries">
    /// The oldest first. A scenario's rule takes the place of the main plan's of one name.
    /// </param>
    /// <param name="hierarchy">The series.</param>
    public static RuleSet Bind(IReadOnlyList<Rule> entries, Hierarchy hierarchy)
    {
        var latest = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in entries)
            latest[entry.Name] = entry.Scenario;
        return new RuleBinder(hierarchy).Bind([.. entries.Where(entry => latest[entry.Name] == entry.Scenario)]);
    }

    /// <summary>The number of the rule that sets a leaf, or <see cref="NoRule"/>.</summary>
    public int RuleOf(int leaf) => _ruleOfLeaf[leaf];

    /// <summary>The numbers of the rules that set any leaf of a series.</summary>
    public int[] Under(int series) => Count == 0 ? [] : _under.GetOrAdd(series, FindUnder);

    /// <summary>The rule that sets all of a series; null if none does.</summary>
    public BoundRule? RuleOn(Series series) =>
        Under(series.Index) is [var only] && Array.TrueForAll(LeavesOf(series).ToArray(), leaf => RuleOf(leaf) == only)
            ? InForce[only]
            : null;

    /// <summary>The numbers of the rules that read a leaf, at any lag.</summary>
    public ReadOnlySpan<int> ReadersOf(int leaf) => _readers.Indices(leaf);

    /// <summary>The rules that a change in these leaves reaches within the same period.</summary>
    public HashSet<int> FollowersNow(ReadOnlySpan<int> leaves) => Onward(ReadersOf(leaves, _readersNow), NextAfterNow);

    /// <summary>These rules, and all that their results reach in any period.</summary>
    public HashSet<int> WithFollowers(IEnumerable<int> rules) => Onward([.. rules], NextAfter);

    public BoundMemo? RateNamed(string name) =>
        Memos.FirstOrDefault(memo =>
            memo.RateOf is not null && memo.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        );

    private static HashSet<int> ReadersOf(ReadOnlySpan<int> leaves, SparseRows readers)
    {
        HashSet<int> found = [];
        foreach (var leaf in leaves)
        {
            foreach (var reader in readers.Indices(leaf))
                found.Add(reader);
        }

        return found;
    }

    private static HashSet<int> Onward(HashSet<int> reached, int[][] next)
    {
        var waiting = new Stack<int>(reached);
        while (waiting.TryPop(out var rule))
        {
            foreach (var follower in next[rule].Where(reached.Add))
                waiting.Push(follower);
        }

        return reached;
    }

    private ReadOnlySpan<int> LeavesOf(Series series) => _hierarchy.Shape.Summing.Indices(series.Index);

    private int[] FindUnder(int series)
    {
        var rules = LeavesOf(_hierarchy.Series[series]).ToArray().Select(RuleOf);
        return [.. rules.Where(rule => rule != NoRule).Distinct()];
    }

    /// <summary>Leaves by rules.</summary>
    private SparseRows ReadersOfLeaves(bool withLags)
    {
        var read = new SparseRows.Builder(_hierarchy.Series.Count);
        foreach (var rule in InForce)
        {
            var readings = rule.Formula.Readings().Where(reading => withLags || reading.Lag == 0);
            foreach (var line in readings.Select(reading => reading.Line).Distinct())
                read.Add(_hierarchy.Shape.Summing, line.Index);
            read.EndRow();
        }

        return read.Build().Transpose();
    }
}
