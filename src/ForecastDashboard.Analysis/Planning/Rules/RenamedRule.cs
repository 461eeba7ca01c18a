namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>A rule under the names that its lines have now.</summary>
internal static class RenamedRule
{
    private const string PathSeparator = " / ";

    /// <summary>
    /// A line that the rule reads is followed into a merger. The line that it sets is not, since the rule would then set
    /// both lines: it keeps its old name, and is refused.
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
    private static (string Name, bool IsMerged)? Find(NameChanges changes, string name, Hierarchy hierarchy)
    {
        var names = LineNames.Of(hierarchy);
        if (names.Matching(name).Count > 0)
            return null;
        if (
            SeriesKey.TryParse(name, out var key)
            && changes.Follow(key, hierarchy) is var (followed, isMerged)
            && followed != key
        )
            return (followed.ToString(), isMerged);

        List<(string Name, bool IsMerged)> paths = [("", false)];
        foreach (var label in name.Split(PathSeparator))
        {
            var labels = changes.OtherLabels(label).Prepend((label, false)).ToList();
            paths =
            [
                .. paths.SelectMany(
                    _ => labels,
                    (path, next) => (path.Name + PathSeparator + next.Item1, path.IsMerged || next.Item2)
                ),
            ];
        }

        var candidates = paths
            .Select(path => (Name: path.Name[PathSeparator.Length..], path.IsMerged))
            .Concat(changes.OtherLabels(name));
        return candidates
            .Cast<(string Name, bool IsMerged)?>()
            .FirstOrDefault(path => names.Matching(path!.Value.Name).Count == 1);
    }
}
