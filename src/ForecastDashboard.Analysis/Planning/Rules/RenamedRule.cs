namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>A rule under the names that its lines have now.</summary>
internal static class RenamedRule
{
    private const string PathSeparator = " / ";

    /// <summary>
    /// A line that the rule reads is followed into a merger. The line that it sets is not, since the rule would then
    /// set both lines: it keeps its old name, and is refused.
    /// </summary>
    public static Rule Follow(this NameChanges changes, Rule rule, Hierarchy hierarchy)
    {
        ParsedRule parsed;
        try
        {
            parsed = RuleParser.Parse(rule.Text);
        }
        catch (RuleException)
        {
            return rule;
        }

        List<(Name Old, string New)> renamed = [];
        foreach (var input in parsed.Inputs)
        {
            if (Find(changes, input.Text, hierarchy) is { } found)
                renamed.Add((input, found.Name));
        }

        if (rule.SetsLine && Find(changes, parsed.Line.Text, hierarchy) is { IsMerged: false } own)
        {
            renamed.Add((parsed.Line, own.Name));
            rule = rule with { Name = own.Name };
        }

        return rule with
        {
            Text = RuleText.Replace(rule.Text, renamed),
        };
    }

    /// <summary>What a name that no line has now has become; null if it needs no change, or has none.</summary>
    private static NewName? Find(NameChanges changes, string name, Hierarchy hierarchy)
    {
        var names = LineNames.Of(hierarchy);
        if (names.Matching(name).Count > 0)
            return null;
        return Candidates(changes, name, hierarchy).FirstOrDefault(other => names.Matching(other.Name).Count == 1);
    }

    /// <summary>The name read as a label, as a key, and as a path with one of its labels renamed.</summary>
    private static IEnumerable<NewName> Candidates(NameChanges changes, string name, Hierarchy hierarchy)
    {
        foreach (var (label, isMerged) in changes.OtherLabels(name))
            yield return new NewName(label, isMerged);
        if (SeriesKey.TryParse(name, out var key))
        {
            var followed = changes.Follow(key, hierarchy);
            yield return new NewName(followed.Key.ToString(), followed.IsMerged);
        }

        var path = name.Split(PathSeparator);
        for (var k = 0; k < path.Length; k++)
        {
            foreach (var (label, isMerged) in changes.OtherLabels(path[k]))
                yield return new NewName(
                    string.Join(PathSeparator, [.. path[..k], label, .. path[(k + 1)..]]),
                    isMerged
                );
        }
    }

    private sealed record NewName(string Name, bool IsMerged);
}
