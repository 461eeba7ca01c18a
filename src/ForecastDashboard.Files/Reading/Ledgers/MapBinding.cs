using ForecastDashboard.Files.Reading.Deliveries;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>Finds the key column of each map, which the ledger has or another map makes.</summary>
internal static class MapBinding
{
    /// <summary>The share of a column's labels that a map must list to be its map under another heading.</summary>
    private const double MinShareListed = 0.5;

    /// <summary>The maps under the ledger's spellings, each after the one that makes its column.</summary>
    /// <exception cref="InputException">A map fits no column, or two make the same one.</exception>
    public static List<LabelMap> Bind(IReadOnlyList<LabelMap> maps, SavedHistory ledger, FindingList findings)
    {
        var actuals = ledger.Actuals;
        var labels = new OrderedDictionary<string, HashSet<string>>();
        foreach (var (place, column) in actuals.Columns.Index())
            labels[column] = [.. actuals.Rows.Select(row => row.Labels[place]).Where(label => label != "")];
        string Spell(string name) => labels.Keys.FirstOrDefault(column => Spelling.Same(column, name), name);

        var waiting = maps.ToList();
        List<LabelMap> bound = [];
        while (waiting.Count > 0)
        {
            bool IsReady(LabelMap map) =>
                !waiting.Exists(other => other.Columns.Any(column => Spelling.Same(column, map.Key)));
            var next = waiting.Find(IsReady) ?? throw InACircle(waiting[0]);
            waiting.Remove(next);

            var key = labels.ContainsKey(Spell(next.Key)) ? Spell(next.Key) : ByLabels(next, labels, findings);
            var map = WithRenamedLabels(next.Respelled(key, Spell), ledger);
            RequireNewColumns(map, bound);
            RequireSomeLabel(map, labels[key]);
            bound.Add(map);
            foreach (var column in map.Columns)
                labels[column] =
                [
                    .. map.Entries.Select(entry => entry.Values.GetValueOrDefault(column)).OfType<string>(),
                ];
        }

        return bound;
    }

    private static string ByLabels(
        LabelMap map,
        OrderedDictionary<string, HashSet<string>> labels,
        FindingList findings
    )
    {
        double ShareListed(string column) =>
            labels[column].Count(label => map.Find(label) is not null) / (double)Math.Max(1, labels[column].Count);
        var best = labels.Keys.MaxBy(ShareListed);
        if (best is null || ShareListed(best) < MinShareListed)
        {
            var known =
                labels.Count == 0 ? "The actuals have none." : $"The key columns are {Words.List(labels.Keys)}.";
            var cause = $"{Words.Quote(map.Key)} is not a key column. {known}";
            throw Refusal(map, cause, "Head the map's first column with the name of one");
        }

        Phrase taken = $"{Words.Quote(map.Key)} was taken for {Words.Quote(best)}, whose labels it lists.";
        findings.Add(new(FindingKind.Assumption, taken, null, IsWarning: false) { Place = map.Place });
        return best;
    }

    /// <summary>A label that a delivery renamed keeps what the map says of its old name.</summary>
    private static LabelMap WithRenamedLabels(LabelMap map, SavedHistory ledger)
    {
        foreach (var renaming in ledger.Renamings.Where(renaming => renaming.Column == map.Key))
        {
            if (map.Find(renaming.To) is null && map.Find(renaming.From) is { } old)
                map = map.With([old with { Label = renaming.To }]);
        }

        return map;
    }

    private static void RequireNewColumns(LabelMap map, List<LabelMap> earlier)
    {
        var taken = earlier.SelectMany(other => other.Columns.Append(other.Key)).Append(map.Key);
        if (map.Columns.FirstOrDefault(taken.Contains) is { } column)
            throw Refusal(map, $"another map has the column {Words.Quote(column)} too.", "Rename it in one of them");
    }

    private static void RequireSomeLabel(LabelMap map, HashSet<string> labels)
    {
        if (map.Columns.Count == 0 || labels.Any(label => map.Find(label) is not null))
            return;
        var listed = Words.List(map.Entries.Select(entry => entry.Label), 3);
        var cause =
            $"none of the map's labels is in the column {Words.Quote(map.Key)}. "
            + $"The map has {listed}, and the actuals have {Words.List(labels, 3)}.";
        throw Refusal(map, cause, "Check that it is the map of these actuals");
    }

    private static InputException InACircle(LabelMap map) =>
        Refusal(
            map,
            $"{Words.Quote(map.Key)} is made by a map that depends on this one.",
            "Remove the column from that map"
        );

    private static InputException Refusal(LabelMap map, string cause, string advice) =>
        new(new Problem(cause, new Remedy(advice)) { Place = map.Place });
}
