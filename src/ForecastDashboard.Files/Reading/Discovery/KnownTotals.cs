namespace ForecastDashboard.Files.Reading.Discovery;

using ForecastDashboard.Files.Reading.Values;

/// <summary>Carries the plain sums that only the numbers showed from one month's file to the next.</summary>
internal static class KnownTotals
{
    private const int MaxLines = 5000;

    public static IEnumerable<KnownTotal> Of(List<Node> nodes)
    {
        if (nodes.Count > MaxLines)
            return [];
        var names = Names(nodes).ToDictionary(entry => entry.Value, entry => entry.Key);
        return nodes
            .Where(node =>
                !node.IsHeading
                && node.Definitions is [{ IsSum: true }, ..]
                && node.Definitions[0].Terms.All(term => names.ContainsKey(term.Node))
            )
            .Select(node => new KnownTotal(
                names[node],
                [.. node.Definitions[0].Terms.Select(term => names[term.Node])]
            ));
    }

    /// <summary>
    /// Adopts each total that the numbers still bear out. One that has gained or lost a part is left to the search.
    /// </summary>
    public static void Adopt(List<Node> nodes, IReadOnlyList<KnownTotal> totals)
    {
        var byName = Names(nodes);
        foreach (var total in totals)
        {
            if (byName.GetValueOrDefault(total.Total) is not { Definitions.Count: 0 } head)
                continue;
            var identity = Identity.Sum(
                head,
                total.Parts.Select(byName.GetValueOrDefault).OfType<Node>().Where(part => part.Uses == 0)
            );
            if (
                identity.Terms.Count > 0
                && !identity.IsCircular()
                && Agreement.Of(identity) is { Share: >= 0.5 } or { Tested: 0 }
            )
                identity.Adopt();
        }
    }

    /// <summary>
    /// The totals that nothing has explained keep their old parts, so that a disagreement is reported and not counted
    /// twice.
    /// </summary>
    public static void AdoptTheRest(List<Node> nodes, IReadOnlyList<KnownTotal> totals)
    {
        var byName = Names(nodes);
        var known = totals.SelectMany(total => total.Parts.Append(total.Total)).ToHashSet();
        var fresh = byName.Where(entry => !known.Contains(entry.Key)).Select(entry => entry.Value).ToList();
        foreach (var total in totals)
        {
            if (byName.GetValueOrDefault(total.Total) is not { Definitions.Count: 0 } head)
                continue;
            var parts = total
                .Parts.Select(byName.GetValueOrDefault)
                .OfType<Node>()
                .Where(part => part.Uses == 0)
                .ToList();
            var identity = fresh
                .Where(node => node.Uses == 0)
                .Take(100)
                .Select(node => Identity.Sum(head, [.. parts, node]))
                .FirstOrDefault(grown => Agreement.Of(grown).Share >= 0.5)
                ?? Identity.Sum(head, parts);
            if (identity.Terms.Count > 0 && !identity.IsCircular())
                identity.Adopt();
        }
    }

    private static Dictionary<string, Node> Names(List<Node> nodes)
    {
        var rows = nodes.FindAll(node => !node.IsHeading);
        return Labels
            .Distinguish(rows.Select(node => node.Section == "" ? node.Label : $"{node.Section}: {node.Label}"))
            .Zip(rows)
            .ToDictionary();
    }
}
