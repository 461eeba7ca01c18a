namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>
/// Turns saved rules into a <see cref="RuleSet"/>. A rule at fault is left out, and the rest still apply.
/// </summary>
internal sealed class RuleBinder(Hierarchy hierarchy)
{
    private const int MaxRules = 500;

    private readonly NameScope _scope = new(hierarchy);
    private readonly List<RefusedRule> _refused = [];
    private readonly List<BoundRule> _rules = [];
    private readonly List<BoundMemo> _memos = [];
    private readonly Dictionary<int, BoundRule> _ruleOfLeaf = [];

    /// <param name="entries">The oldest first. Of two that clash, the newer is refused.</param>
    public RuleSet Bind(IReadOnlyList<Rule> entries)
    {
        var tooMany = new RuleError(0, 0, $"A plan can have {MaxRules} rules at most. Remove some.");
        _refused.AddRange(entries.Skip(MaxRules).Select(entry => new RefusedRule(entry, tooMany)));

        List<(Rule Entry, ParsedRule Parsed)> declared = [];
        foreach (var entry in entries.Take(MaxRules))
            Attempt(entry, () => declared.Add((entry, Declare(entry))));
        foreach (var (entry, parsed) in declared)
            Attempt(entry, () => Add(entry, parsed));

        var order = new RuleOrder(hierarchy, _rules);
        while (order.FindCircle() is { } circle)
        {
            Refuse(circle);
            order = new RuleOrder(hierarchy, _rules);
        }

        return new RuleSet(hierarchy, order.Sorted(), _memos, _refused);
    }

    private void Attempt(Rule entry, Action step)
    {
        try
        {
            step();
        }
        catch (RuleException refusal)
        {
            _refused.Add(new RefusedRule(entry, refusal.Error));
        }
    }

    private bool IsMemo(Rule entry, ParsedRule parsed) =>
        parsed.Formula is not null && !entry.SetsLine && !_scope.IsLine(parsed.Line);

    private ParsedRule Declare(Rule entry)
    {
        var parsed = RuleParser.Parse(entry.Text);
        if (IsMemo(entry, parsed))
            _scope.Define(parsed.Line, parsed);
        if (parsed.Rate is { } rate)
            _scope.Define(rate, parsed);
        return parsed;
    }

    private void Add(Rule entry, ParsedRule parsed)
    {
        if (!IsMemo(entry, parsed))
        {
            AddRule(entry, parsed);
            return;
        }

        if (parsed.Per is [var column, ..])
            throw new RuleException(
                column,
                $"{parsed.Line.Text} is a memo line, which has every slice. Leave out \"per\"."
            );
        _memos.Add(new BoundMemo(parsed.Line.Text, entry, _scope.Bind(parsed.Formula!)));
    }

    private void AddRule(Rule entry, ParsedRule parsed)
    {
        var line = _scope.Line(parsed.Line);
        if (parsed.Driver is { } driver)
            _scope.Line(driver);
        var formula = _scope.Bind(parsed.Formula ?? parsed.Driver!);

        var leaves = hierarchy.Shape.Summing.Indices(line.Index).ToArray();
        if (leaves.Select(_ruleOfLeaf.GetValueOrDefault).OfType<BoundRule>().FirstOrDefault() is { } rival)
        {
            var overlap = rival.Line == line ? "" : $", and shares lines with {line.Name}";
            throw new RuleException(
                parsed.Line,
                $"{rival.Line.Name} has a rule already{overlap}. Keep one of the two."
            );
        }

        var columns =
            parsed.Per.Count > 0
                ? Slicing.ChosenColumns(hierarchy, line, parsed.Per)
                : Slicing.SharedColumns(hierarchy, line, formula.Lines);
        var rule = new BoundRule(entry, parsed, line, formula)
        {
            Per = columns,
            Slices = Slicing.Divide(hierarchy, line, formula.Lines, columns),
        };
        _rules.Add(rule);
        foreach (var leaf in leaves)
            _ruleOfLeaf[leaf] = rule;
        if (parsed.Rate is { } rate)
            _memos.Add(new BoundMemo(rate.Text, entry, _scope.Bind(rate), rule));
    }

    private void Refuse(List<BoundRule> circle)
    {
        var newest = circle.MaxBy(_rules.IndexOf)!;
        var start = circle.IndexOf(newest);
        BoundRule[] round = [.. circle[start..], .. circle[..start], newest];
        var names = string.Join(" needs ", round.Select(rule => LineNames.LabelOf(rule.Line)));
        var message = $"It makes a circle: {names}. Put a lag in it, or use a line that it is no part of.";
        var at = newest.Parsed.Line;
        _refused.Add(new RefusedRule(newest.Entry, new RuleError(at.Start, at.Length, message)));
        _rules.Remove(newest);
        _memos.RemoveAll(memo => memo.RateOf == newest);
    }
}
