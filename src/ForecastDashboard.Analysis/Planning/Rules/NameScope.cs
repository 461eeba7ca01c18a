namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>An expression over lines of the data only, with those lines in the order of their places.</summary>
internal sealed record BoundFormula(Expression Expression, IReadOnlyList<Series> Lines)
{
    /// <summary>Each reading of a line, with its lag.</summary>
    public IEnumerable<(Series Line, int Lag)> Readings()
    {
        foreach (var (node, lag) in Expression.Nodes())
        {
            if (node is Reference reference)
                yield return (reference.Line, lag);
        }
    }
}

/// <summary>
/// Resolves the names in rules. A memo line or a named rate is replaced by its own formula, so that a bound formula
/// reads lines of the data only.
/// </summary>
internal sealed class NameScope(Hierarchy hierarchy)
{
    /// <summary>Memo lines that name one another twice over would double in size at each step.</summary>
    private const int MaxNodes = 1000;
    private const int MaxLag = 1000;

    private readonly LineNames _lines = LineNames.Of(hierarchy);
    private readonly Dictionary<string, ParsedRule> _defined = new(StringComparer.OrdinalIgnoreCase);

    public bool IsLine(Name name) => _lines.Matching(name.Text).Count > 0;

    /// <summary>Makes a memo line or a named rate known to every rule.</summary>
    /// <exception cref="RuleException">The name is empty or taken.</exception>
    public void Define(Name name, ParsedRule rule)
    {
        if (string.IsNullOrWhiteSpace(name.Text))
            throw new RuleException(name, "The name is empty. Write one between the quotes.");
        if (IsLine(name) || !_defined.TryAdd(name.Text, rule))
            throw new RuleException(
                name,
                $"\"{name.Text}\" is a line, a memo line or a rate already. Choose another name."
            );
    }

    /// <exception cref="RuleException">No one line has the name.</exception>
    public Series Line(Name name)
    {
        var matching = _lines.Matching(name.Text);
        if (matching is [var only])
            return only;
        if (matching is [var one, var other, ..])
        {
            var choices = $"\"{_lines.NameOf(one)}\" or \"{_lines.NameOf(other)}\"";
            throw new RuleException(name, $"\"{name.Text}\" could be {choices}. Write one of those.");
        }

        if (_defined.ContainsKey(name.Text))
            throw new RuleException(name, $"\"{name.Text}\" is not a line of the data. Use it in a formula, with =.");
        var nearest = LineNames.Nearest(name.Text, _lines.Lines.Select(LineNames.LabelOf).Concat(_defined.Keys));
        var advice = nearest is null ? "Check its spelling." : $"Did you mean \"{nearest}\"?";
        throw new RuleException(name, $"There is no line \"{name.Text}\". {advice}");
    }

    /// <exception cref="RuleException">A name or a function is unknown, or memo lines form a circle.</exception>
    public BoundFormula Bind(Expression expression)
    {
        var binding = new Binding(this, hierarchy);
        return new BoundFormula(binding.Bind(expression), binding.Lines);
    }

    private sealed class Binding(NameScope scope, Hierarchy hierarchy)
    {
        private readonly List<Name> _open = [];
        private int _nodes;

        public List<Series> Lines { get; } = [];

        public Expression Bind(Expression expression)
        {
            if (++_nodes > MaxNodes)
            {
                var message = $"With its memo lines written out, the rule has over {MaxNodes} terms. Simplify it.";
                throw new RuleException(new RuleError(0, 0, message));
            }

            return expression switch
            {
                Name name when scope._defined.TryGetValue(name.Text, out var rule) => WrittenOut(name, rule),
                Name name => Refer(scope.Line(name)),
                Call call => Bind(call),
                Operation operation => operation with { Left = Bind(operation.Left), Right = Bind(operation.Right) },
                _ => expression,
            };
        }

        private static int PeriodsOf(Call lag) =>
            lag.Arguments[1] is Constant { Value: >= 1 and <= MaxLag and var periods } && double.IsInteger(periods)
                ? (int)periods
                : throw new RuleException(lag.Function, $"A lag is a whole number of periods, from 1 to {MaxLag}.");

        private Reference Refer(Series line, bool isAveraged = false)
        {
            if (!Lines.Contains(line))
                Lines.Add(line);
            return new Reference(line, Lines.IndexOf(line), isAveraged);
        }

        private Expression Bind(Call call)
        {
            var arguments = call.Arguments;
            Expression Fold(Operator op) =>
                arguments.Select(Bind).Aggregate((left, right) => new Operation(op, left, right));
            RuleException Refusal(string message) => new(call.Function, message);

            return (call.Function.Text.ToUpperInvariant(), arguments.Count) switch
            {
                ("LAG", 1) => new Lagged(Bind(arguments[0]), 1),
                ("LAG", 2) => new Lagged(Bind(arguments[0]), PeriodsOf(call)),
                ("IF", 3) => new Conditional(Bind(arguments[0]), Bind(arguments[1]), Bind(arguments[2])),
                ("MIN", > 1) => Fold(Operator.Min),
                ("MAX", > 1) => Fold(Operator.Max),
                ("LAG", _) => throw Refusal("Write lag(Line), or lag(Line, periods)."),
                ("IF", _) => throw Refusal("Write if(condition, value where it holds, value otherwise)."),
                ("MIN" or "MAX", _) => throw Refusal("min and max take two values or more, with commas between."),
                _ => throw Refusal($"There is no function \"{call.Function.Text}\". Use min, max, if or lag."),
            };
        }

        private Expression WrittenOut(Name name, ParsedRule rule)
        {
            if (_open.Exists(open => open.Text.Equals(name.Text, StringComparison.OrdinalIgnoreCase)))
            {
                var circle = string.Join(" needs ", _open.Append(name).Select(open => open.Text));
                throw new RuleException(name, $"A memo line cannot be worked out from itself: {circle}.");
            }

            _open.Add(name);
            try
            {
                return rule.Formula is { } formula ? Bind(formula) : RateOf(rule);
            }
            catch (RuleException inner)
            {
                // The fault lies in another rule's text, so it is shown at the name that leads there.
                throw new RuleException(name, inner.Error.Message);
            }
            finally
            {
                _open.RemoveAt(_open.Count - 1);
            }
        }

        private Operation RateOf(ParsedRule follows)
        {
            var line = scope.Line(follows.Line);
            var driver = scope.Line(follows.Driver!);
            return new Operation(Operator.Divide, Refer(line), Refer(driver, hierarchy.AveragesDriver(line, driver)));
        }
    }
}
