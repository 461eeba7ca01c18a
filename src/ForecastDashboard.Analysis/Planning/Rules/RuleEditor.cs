namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>What could be typed at the caret. Any one of the options replaces the given span of the text.</summary>
internal sealed record Completion(int Start, int Length, IReadOnlyList<string> Options);

/// <summary>Help for one who is typing a rule.</summary>
internal static class RuleEditor
{
    private const int MaxOptions = 12;

    private static readonly string[] Functions = ["lag(", "min(", "max(", "if("];

    /// <summary>
    /// What is wrong with a rule among the others; null if nothing is. It replaces any for the same name.
    /// </summary>
    public static RuleError? Check(string text, Hierarchy hierarchy, IEnumerable<Rule> others)
    {
        try
        {
            RuleParser.Parse(text);
        }
        catch (RuleException refusal)
        {
            return refusal.Error;
        }

        var draft = Rule.From(text, hierarchy) with { Text = text };
        var kept = others.Where(other => !other.Name.Equals(draft.Name, StringComparison.OrdinalIgnoreCase));
        return RuleSet
            .Bind([.. kept, draft], hierarchy)
            .Refused.FirstOrDefault(refused => refused.Entry == draft)
            ?.Error;
    }

    /// <summary>A warning where a new memo line's name looks like a slip for a line's; null otherwise.</summary>
    public static string? DoubtAbout(Rule rule, Hierarchy hierarchy)
    {
        if (
            rule.SetsLine
            || rule.Name.Contains('%')
            || Rules.LineNames.Nearest(rule.Name, LineNames(hierarchy)) is not { } line
        )
            return null;
        return $"\"{rule.Name}\" is not a line, so it becomes a memo line and changes nothing. "
            + $"Did you mean \"{line}\"?";
    }

    /// <summary>The lines, in the statement's order.</summary>
    public static IReadOnlyList<string> LineNames(Hierarchy hierarchy)
    {
        var names = Rules.LineNames.Of(hierarchy);
        return [.. names.Lines.Select(names.NameOf)];
    }

    /// <summary>The columns that can follow <c>per</c>.</summary>
    public static IReadOnlyList<string> SliceColumns(Hierarchy hierarchy) =>
        [.. hierarchy.Structure.Dimensions.Skip(1).SelectMany(columns => columns)];

    /// <summary>The names that start with what stands before the caret, and then those that contain it.</summary>
    public static Completion Complete(string text, int caret, Hierarchy hierarchy, IEnumerable<Rule> others)
    {
        caret = Math.Clamp(caret, 0, text.Length);
        var (start, keyword) = StartOfName(text, caret);
        var isQuoted = start < caret && RuleParser.IsQuote(text[start]);
        var typed = text[(isQuoted ? start + 1 : start)..caret];
        var end = caret + text[caret..].TakeWhile(RuleParser.IsInWord).Count();
        if (isQuoted && end < text.Length && RuleParser.IsQuote(text[end]))
            end++;

        var isFormula = keyword == "" && text.AsSpan(0, start).Contains('=');
        IEnumerable<string> names = keyword.ToUpperInvariant() switch
        {
            "AS" => [],
            "PER" => SliceColumns(hierarchy),
            _ when isFormula => LineNames(hierarchy)
                .Concat(RuleSet.Bind([.. others], hierarchy).Memos.Select(memo => memo.Name)),
            _ => LineNames(hierarchy),
        };
        bool Starts(string name) => name.StartsWith(typed, StringComparison.OrdinalIgnoreCase);
        var fitting = names
            .Where(name => name.Contains(typed, StringComparison.OrdinalIgnoreCase))
            .OrderBy(name => !Starts(name));
        var functions = isFormula && !isQuoted && typed.Length > 0 ? Functions.Where(Starts) : [];
        return new Completion(
            start,
            end - start,
            [.. fitting.Select(RuleText.Quote).Concat(functions).Take(MaxOptions)]
        );
    }

    /// <summary>Where the name that the caret is in starts, and the last keyword before it.</summary>
    private static (int Start, string Keyword) StartOfName(string text, int caret)
    {
        var start = 0;
        var keyword = "";
        var isQuoted = false;
        var wordStart = 0;
        for (var at = 0; at < caret; at++)
        {
            var character = text[at];
            if (RuleParser.IsQuote(character))
            {
                isQuoted = !isQuoted;
                start = isQuoted ? at : at + 1;
            }

            if (isQuoted || RuleParser.IsInWord(character))
                continue;
            var endsKeyword = RuleParser.IsKeyword(text[wordStart..at]) && !RuleParser.IsQuote(character);
            if (endsKeyword)
                keyword = text[wordStart..at];
            if (endsKeyword || !char.IsWhiteSpace(character) || start == at)
                start = at + 1;
            wordStart = at + 1;
        }

        return (start, keyword);
    }
}
