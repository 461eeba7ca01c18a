using ForecastDashboard.Analysis.Planning.Rules;

namespace ForecastDashboard.Analysis.Planning.Direct;

/// <summary>The leaves that can take a goal's change in one period, and the moving of them.</summary>
internal sealed class FreeLeaves
{
    /// <summary>A gap below this share of the amounts involved is rounding error.</summary>
    private const double Precision = 1e-13;
    private const int MaxSteps = 50;

    private readonly Sheet _sheet;
    private readonly Goal _goal;
    private readonly int[] _leaves;
    private readonly double[] _weights;

    /// <param name="sheet">The forecast.</param>
    /// <param name="goal">The goal.</param>
    /// <param name="period">One of its periods.</param>
    /// <param name="isOpen">Whether a leaf gives way, and has no override of its own.</param>
    public FreeLeaves(Sheet sheet, Goal goal, int period, Predicate<int> isOpen)
    {
        _sheet = sheet;
        _goal = goal;
        Period = period;
        var summing = sheet.Hierarchy.Shape.Summing;
        var leaves = summing.Indices(goal.Series.Index).ToArray();
        var weights = summing.Values(goal.Series.Index).ToArray();
        List<int> open = [.. Enumerable.Range(0, leaves.Length).Where(p => weights[p] != 0 && isOpen(leaves[p]))];
        if (sheet.Rules.Under(goal.Series.Index).Length > 0)
            open = WithoutFollowers(open, leaves);
        _leaves = [.. open.Select(p => leaves[p])];
        _weights = [.. open.Select(p => weights[p])];
    }

    public int Period { get; }

    public bool IsEmpty => _leaves.Length == 0;

    /// <summary>
    /// Brings the goal's series to a value by the secant method. One step does it, unless a leaf stops at zero or a
    /// rule within the series answers, as tax does within net income.
    /// </summary>
    /// <returns>Whether it got there.</returns>
    public bool MoveTo(double wanted, bool keepsBounds)
    {
        var gap = wanted - _sheet.Read(_goal.Series, Period);
        var start = Array.ConvertAll(_leaves, leaf => _sheet.Leaf(leaf, Period));
        var marks = Array.ConvertAll(_leaves, leaf => _sheet.MarkOf(leaf, Period));
        var shares = ProRata.Shares(start, _weights);
        var tolerance = Precision * (Math.Abs(wanted) + DirectSolver.GrossOf(_sheet, _goal.Series, Period));

        var amount = 0.0;
        var slope = 1.0;
        for (var step = 0; step < MaxSteps && Math.Abs(gap) > tolerance && slope != 0; step++)
        {
            var move = gap / slope;
            amount += move;
            for (var p = 0; p < _leaves.Length; p++)
            {
                var value = start[p] + (shares[p] * amount);
                if (Math.Abs(value) < Precision * Math.Abs(start[p]))
                    value = 0;
                var isBounded = keepsBounds && start[p] >= 0 && _sheet.Start.Rules.Bounded[_leaves[p]];
                _sheet.Set(_leaves[p], Period, isBounded ? Math.Max(value, 0) : value);
            }

            var left = wanted - _sheet.Read(_goal.Series, Period);
            slope = (gap - left) / move;
            gap = left;
        }

        var isMet = Math.Abs(gap) <= DirectSolver.Tolerance / Precision * tolerance;
        for (var p = 0; p < _leaves.Length; p++)
        {
            if (!isMet)
                _sheet.Set(_leaves[p], Period, start[p]);
            if (_sheet.IsRuled(_leaves[p]))
                _sheet.Mark(_leaves[p], Period, isMet ? MarkAfter(_leaves[p], start[p], marks[p]) : marks[p]);
        }

        return isMet;
    }

    /// <summary>
    /// A leaf that follows the others by rule is left to its rule, or it would move twice. In a profit with no lines
    /// chosen, so is every ruled leaf, while there is any other.
    /// </summary>
    private List<int> WithoutFollowers(List<int> open, int[] leaves)
    {
        bool IsLeftToRule(int p) =>
            _sheet.IsRuled(leaves[p]) && _sheet.MarkOf(leaves[p], Period).Footing != Footing.Fixed;

        var isProfit = _goal.GiveWay.Count == 0 && _sheet.Hierarchy.IsProfit(_goal.Series);
        if (isProfit && !open.TrueForAll(IsLeftToRule))
            return open.FindAll(p => !IsLeftToRule(p));
        var followers = _sheet.Rules.FollowersNow([.. open.Select(p => leaves[p])]);
        return open.FindAll(p => !(IsLeftToRule(p) && followers.Contains(_sheet.Rules.RuleOf(leaves[p]))));
    }

    private RuleMark MarkAfter(int leaf, double before, RuleMark mark)
    {
        var value = _sheet.Leaf(leaf, Period);
        var driver = _goal.OverRule == OverRule.Rate ? DriverOf(leaf) : 0;
        if (driver != 0)
            return new RuleMark(Footing.Driver, value / driver, 0);
        if (_goal.OverRule is OverRule.Fix or OverRule.Rate || mark.Footing == Footing.Fixed)
            return RuleMark.FixedAt(value);
        return _goal.OverRule == OverRule.Scale && before != 0 ? mark.Times(value / before) : mark.Plus(value - before);
    }

    private double DriverOf(int leaf)
    {
        var rule = _sheet.Rules.InForce[_sheet.Rules.RuleOf(leaf)];
        return rule.SliceOf(_sheet.Hierarchy.Series[leaf]).Inputs[0] is { } driver ? _sheet.Read(driver, Period) : 0;
    }
}
