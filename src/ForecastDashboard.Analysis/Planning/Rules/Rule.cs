using ForecastDashboard.Analysis.Planning.Scenarios;

namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>A rule between lines, kept as the analyst wrote it.</summary>
/// <param name="Name">The line that it sets, or the memo line that it defines.</param>
/// <param name="Text">The whole rule.</param>
internal sealed record Rule(string Name, string Text) : Adjustment
{
    /// <summary>
    /// Whether the name was a line of the data when the rule was made. If that line goes, the rule is refused, where
    /// it would otherwise turn into a memo line.
    /// </summary>
    public bool SetsLine { get; init; }

    internal override string Title => $"the rule for {Name}";

    internal override object Slot => (nameof(Rule), Scenario, Name.ToUpperInvariant());

    /// <exception cref="InputException">The text is not a rule.</exception>
    public static Rule From(string text, Hierarchy hierarchy)
    {
        text = text.Trim();
        try
        {
            var name = RuleParser.Parse(text).Line.Text;
            var names = LineNames.Of(hierarchy);
            return names.Matching(name) is [var line]
                ? new Rule(names.NameOf(line), text) { SetsLine = true }
                : new Rule(name, text);
        }
        catch (RuleException refusal)
        {
            throw new InputException($"At character {refusal.Error.Start + 1}: {refusal.Error.Message}");
        }
    }

    /// <summary>The rules of a file: one a line, with blank lines and those that start with # left out.</summary>
    /// <exception cref="InputException">A rule cannot be used. The place is its line and character.</exception>
    public static IReadOnlyList<Rule> ReadAll(IEnumerable<string> lines, Hierarchy hierarchy)
    {
        var written = lines.Index().Where(line => line.Item.TrimStart() is not ("" or ['#', ..])).ToList();
        var drafts = written.ConvertAll(line => new Rule("", line.Item));
        if (RuleSet.Bind(drafts, hierarchy).Refused is not [var refused, ..])
            return written.ConvertAll(line => From(line.Item, hierarchy));

        var number = written[drafts.IndexOf(refused.Entry)].Index + 1;
        var place = FormattableString.Invariant($"line {number}, character {refused.Error.Start + 1}");
        throw new InputException(new Problem(refused.Error.Message) { Place = place });
    }

    internal override string? WhyIdle(FittedRun run) => null;
}

/// <summary>What is wrong with a rule, and the characters of its text that are at fault.</summary>
internal sealed record RuleError(int Start, int Length, string Message);

/// <summary>A rule that is left out.</summary>
internal sealed record RefusedRule(Rule Entry, RuleError Error)
{
    public Problem Problem => new($"The rule for {Entry.Name} cannot be applied. {Error.Message}");
}

/// <summary>A cell in which a rule has no result, so that the line keeps its own forecast there.</summary>
internal sealed record RuleFlag(Rule Entry, Series Series, Period Period, string Cause)
{
    public Problem Problem =>
        new(
            $"The rule {Cause}, so the line keeps its own forecast.",
            new Remedy("Guard the rule with if, or override the line there")
        )
        {
            Place = $"{Series.Name} in {Period}",
        };
}

/// <summary>Carries a <see cref="RuleError"/> out of the depths of an expression.</summary>
internal sealed class RuleException(RuleError error) : InputException(error.Message)
{
    public RuleException(Name at, string message)
        : this(new RuleError(at.Start, at.Length, message)) { }

    public RuleError Error => error;
}
