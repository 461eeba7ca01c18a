using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation.Ranges;

namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>
/// Runs rules over sample paths. A path's errors are laid on both the final and the untouched forecast, and the rules
/// are worked out from those two as they are from the points. A line that follows a driver thus keeps its own error,
/// which is the doubt about its rate, and changes only where the driver's error does.
/// </summary>
internal sealed class RuledPaths : IPathRules
{
    private readonly RuleRunner _runner;
    private readonly IReadOnlyDictionary<Cell, RuleMark> _marks;
    private readonly Lazy<RuleResults> _points;

    /// <summary>The rules that change errors, in order.</summary>
    private readonly int[] _rules;

    private readonly Lazy<bool[]> _isAffected;

    private RuledPaths(
        RuleRunner runner,
        IReadOnlyDictionary<Cell, RuleMark> marks,
        Lazy<RuleResults> points,
        int[] rules
    )
    {
        _runner = runner;
        _marks = marks;
        _points = points;
        _rules = rules;
        _isAffected = new(FindAffected);
    }

    /// <summary>Null where the rules leave every error as it is.</summary>
    public static RuledPaths? For(
        RuleRunner runner,
        IReadOnlyDictionary<Cell, RuleMark> marks,
        Lazy<RuleResults> points
    )
    {
        var rules = runner.Rules;
        var formulas = Enumerable.Range(0, rules.Count).Where(number => rules.InForce[number].Driver is null);
        var rescaled = marks.Where(mark => Rescales(mark.Value)).Select(mark => rules.RuleOf(mark.Key.Leaf));
        int[] changing = [.. rules.WithFollowers(formulas.Union(rescaled)).Order()];
        return changing.Length == 0 ? null : new RuledPaths(runner, marks, points, changing);
    }

    public bool Affects(int series) => _isAffected.Value[series];

    public void Apply(Matrix[] paths, Matrix mean)
    {
        var points = _points.Value;
        var shape = points.Final.Hierarchy.Shape;
        var current = new LeafTable(points.Final);
        var untouched = new LeafTable(_runner.Untouched);
        var changes = Array.ConvertAll(paths, period => new Matrix(period.Rows, period.Columns));
        for (var path = 0; path < paths[0].Columns; path++)
        {
            for (var h = 0; h < paths.Length; h++)
            {
                foreach (var leaf in shape.Leaves)
                {
                    var error = paths[h][leaf, path] - mean[leaf, h];
                    current[leaf, h] = points.Final[leaf, h] + error;
                    untouched[leaf, h] = _runner.Untouched[leaf, h] + error;
                }

                RunPeriod(h, path, current, untouched, changes[h]);
            }
        }

        for (var h = 0; h < paths.Length; h++)
        {
            shape.SumLeaves(changes[h]);
            Dense.AddScaled(1, changes[h].Values, paths[h].Values);
        }
    }

    private static bool Rescales(RuleMark mark) =>
        mark.Footing == Footing.Driver || mark is { Footing: Footing.Rule, Factor: not 1 };

    private void RunPeriod(int h, int path, LeafTable current, LeafTable untouched, Matrix changes)
    {
        var pointResults = _points.Value.Results;
        void Take(int leaf, double result, double driver)
        {
            var mark = _marks.GetValueOrDefault(new Cell(leaf, h), RuleMark.None);

            // An override moves a range, and keeps its width.
            var value =
                mark.Footing == Footing.Fixed
                    ? mark.Amount + (result - pointResults[leaf, h])
                    : mark.ValueFrom(result, driver);
            changes[leaf, path] = value - current[leaf, h];
            current[leaf, h] = value;
        }

        LeafResult take = Take;
        foreach (var rule in _rules)
            _runner.Run(rule, h, current, untouched, take);
    }

    private bool[] FindAffected()
    {
        var shape = _runner.Untouched.Hierarchy.Shape;
        var isAffected = new bool[shape.Count];
        foreach (var leaf in shape.Leaves)
            isAffected[leaf] = _rules.Contains(_runner.Rules.RuleOf(leaf));
        foreach (var total in shape.Totals)
        {
            foreach (var leaf in shape.Summing.Indices(total))
                isAffected[total] |= isAffected[leaf];
        }

        return isAffected;
    }
}
