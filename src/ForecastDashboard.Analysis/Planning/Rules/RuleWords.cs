using System.Globalization;

namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>Puts a rule into words for a reader who does not write rules.</summary>
internal static class RuleWords
{
    /// <summary>How tightly a form binds. One that binds less tightly than its place asks gets brackets.</summary>
    private enum Binding
    {
        Phrase,
        Comparison,
        Sum,
        Product,
        Power,
        Atom,
    }

    /// <summary>"Materials: in proportion to Product sales", or "Social charges: 22% of Salaries".</summary>
    public static string Of(Rule rule)
    {
        if (Parsed(rule) is not { } parsed)
            return rule.Text;
        var basis = parsed.Formula is { } formula
            ? Write(formula, Binding.Phrase)
            : $"in proportion to {parsed.Driver!.Text}";
        var per =
            parsed.Per.Count == 0 ? "" : $", for each {string.Join(" and ", parsed.Per.Select(name => name.Text))}";
        return $"{parsed.Line.Text}: {basis}{per}";
    }

    /// <summary>Whether it only defines a memo line that none of these rules reads, and so moves no forecast.</summary>
    public static bool IsDefinition(Rule rule, IEnumerable<Rule> all, Hierarchy hierarchy)
    {
        var read = all.Select(Parsed).SelectMany(parsed => parsed?.Inputs ?? []);
        var isMemo = LineNames.Of(hierarchy).Matching(rule.Name) is [];
        return isMemo && !read.Any(name => name.Text.Equals(rule.Name, StringComparison.OrdinalIgnoreCase));
    }

    private static ParsedRule? Parsed(Rule rule)
    {
        try
        {
            return RuleParser.Parse(rule.Text);
        }
        catch (RuleException)
        {
            return null;
        }
    }

    private static string Write(Expression expression, Binding place)
    {
        var (words, binding) = expression switch
        {
            Name name => (name.Text, Binding.Atom),
            Constant constant => (Figure(constant.Value), Binding.Atom),
            Call call => Write(call),
            Operation operation => Write(operation),
            _ => throw new ArgumentOutOfRangeException(nameof(expression)),
        };
        return binding < place ? $"({words})" : words;
    }

    private static string Figure(double value) => value.ToString("#,0.##########", CultureInfo.InvariantCulture);

    private static (string, Binding) Write(Call call)
    {
        var arguments = call.Arguments.Select(argument => Write(argument, Binding.Comparison)).ToList();
        var first = Write(call.Arguments[0], Binding.Atom);
        return (call.Function.Text.ToUpperInvariant(), arguments.Count) switch
        {
            ("LAG", 1) => ($"previous {first}", Binding.Atom),
            ("LAG", 2) when arguments[1] == "1" => ($"previous {first}", Binding.Atom),
            ("LAG", 2) => ($"{first} {arguments[1]} periods earlier", Binding.Atom),
            ("MIN", > 1) => ($"the lowest of {string.Join(" and ", arguments)}", Binding.Phrase),
            ("MAX", > 1) => ($"the highest of {string.Join(" and ", arguments)}", Binding.Phrase),
            ("IF", 3) => ($"{arguments[1]} if {arguments[0]}, and otherwise {arguments[2]}", Binding.Phrase),
            _ => ($"{call.Function.Text}({string.Join(", ", arguments)})", Binding.Atom),
        };
    }

    private static (string, Binding) Write(Operation operation) =>
        operation switch
        {
            (Operator.Subtract, Constant(0), var operand) => ($"−{Write(operand, Binding.Product)}", Binding.Sum),
            (Operator.Multiply, Constant(> 0 and < 1) share, var whole) => ShareOf(share, whole),
            (Operator.Multiply, var whole, Constant(> 0 and < 1) share) => ShareOf(share, whole),
            (Operator.Add, _, _) => Infix(operation, "+", Binding.Sum),
            (Operator.Subtract, _, _) => Infix(operation, "−", Binding.Sum),
            (Operator.Multiply, _, _) => Infix(operation, "×", Binding.Product),
            (Operator.Divide, _, _) => Infix(operation, "÷", Binding.Product),
            (Operator.Power, var number, var exponent) => (
                $"{Write(number, Binding.Atom)} to the power {Write(exponent, Binding.Atom)}",
                Binding.Power
            ),
            (Operator.Less, _, _) => Infix(operation, "is below", Binding.Comparison),
            (Operator.LessOrEqual, _, _) => Infix(operation, "is at most", Binding.Comparison),
            (Operator.Greater, _, _) => Infix(operation, "is above", Binding.Comparison),
            (Operator.GreaterOrEqual, _, _) => Infix(operation, "is at least", Binding.Comparison),
            (Operator.Equal, _, _) => Infix(operation, "is", Binding.Comparison),
            _ => Infix(operation, "is not", Binding.Comparison),
        };

    private static (string, Binding) ShareOf(Constant share, Expression whole) =>
        ($"{Figure(100 * share.Value)}% of {Write(whole, Binding.Power)}", Binding.Product);

    /// <summary>Operators read from the left, so an equal one on the right keeps its brackets.</summary>
    private static (string, Binding) Infix(Operation operation, string sign, Binding binding) =>
        ($"{Write(operation.Left, binding)} {sign} {Write(operation.Right, binding + 1)}", binding);
}
