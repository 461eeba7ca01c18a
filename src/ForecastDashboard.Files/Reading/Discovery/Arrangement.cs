using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>Turns the identities of an axis into key columns that nest, or into formulas.</summary>
internal static partial class Arrangement
{
    /// <summary>The leaves that a node is the plain sum of; null where any is subtracted or comes twice.</summary>
    public static HashSet<Node>? LeavesOf(Node node)
    {
        if (!node.IsDefined)
            return [node];
        var all = new HashSet<Node>();
        foreach (var term in node.Definitions[0].Terms)
        {
            if (term.Sign < 0 || LeavesOf(term.Node) is not { } leaves || !leaves.All(all.Add))
                return null;
        }

        return all;
    }

    /// <summary>Whether every line is added once, to one total, and no total is a result.</summary>
    public static bool IsTree(List<Node> nodes) =>
        nodes.TrueForAll(node =>
            node.Uses <= 1 && (!node.IsDefined || node is { Definitions: [{ IsSum: true }], IsResult: false })
        );

    /// <summary>
    /// Replaces the axis' columns by one for each level of the tree, and keeps the lines of its leaves.
    /// </summary>
    public static (LineTable Table, string[] Levels, string? RootName) AsTree(
        LineTable table,
        Axis axis,
        List<Node> nodes,
        string flatName
    )
    {
        var parents = nodes
            .SelectMany(node => node.Definitions)
            .SelectMany(identity => identity.Terms.Select(term => (term.Node, identity.Head)))
            .ToDictionary();
        var names = nodes.ToDictionary(node => node, node => node.IsDefined ? GroupName(node) : node.Label);
        PlaceHeadings(nodes, parents, names);
        var leaves = nodes.FindAll(node => !node.IsHeading && !node.IsDefined);
        var paths = leaves.ConvertAll(leaf => Above(leaf, parents).Reverse().ToList());
        string? rootName = null;
        while (
            paths.TrueForAll(path => path.Count > 1 && path[0] == paths[0][0])
            && (rootName is null || paths[0][0].IsHeading)
        )
        {
            rootName = names[paths[0][0]];
            paths.ForEach(path => path.RemoveAt(0));
        }

        foreach (
            var siblings in paths.SelectMany(path => path).Distinct().GroupBy(node => parents.GetValueOrDefault(node))
        )
        {
            foreach (var (node, name) in siblings.Zip(Labels.Distinguish(siblings.Select(node => names[node]))))
                names[node] = name;
        }

        var depth = paths.Max(path => path.Count);
        string[] levels =
            depth == 1 && !axis.IsParentAndChild
                ? [flatName]
                : [.. Enumerable.Range(1, depth).Select(level => FormattableString.Invariant($"Level {level}"))];
        IEnumerable<string> Splice(string[] all, IEnumerable<string> own) =>
            [
                .. all[..axis.Columns[0]].Where((_, column) => !axis.Columns.Contains(column)),
                .. own,
                .. all.Where((_, column) => column > axis.Columns[0] && !axis.Columns.Contains(column)),
            ];
        foreach (var (leaf, path) in leaves.Zip(paths))
        {
            foreach (var line in leaf.Lines)
                line.Labels =
                [
                    .. Splice(
                        line.Labels,
                        path.Select(node => names[node]).Concat(Enumerable.Repeat("", depth - path.Count))
                    ),
                ];
        }

        return (
            table with
            {
                Columns = [.. Splice(table.Columns, levels)],
                Lines = [.. leaves.SelectMany(leaf => leaf.Lines)],
            },
            levels,
            rootName is null || Lexicon.IsBareTotal(rootName) ? null : rootName
        );
    }

    /// <summary>
    /// Gives every node a label of its own: a repeated one takes its section's name, as in "Revenue: Product".
    /// </summary>
    public static void NameApart(List<Node> nodes)
    {
        var rows = nodes.FindAll(node => !node.IsHeading || node.IsDefined);
        var totals = rows.SelectMany(node => node.Definitions)
            .SelectMany(identity => identity.Terms.Select(term => (term.Node, identity.Head)))
            .DistinctBy(pair => pair.Node)
            .ToDictionary(pair => pair.Node, pair => GroupName(pair.Head));
        var repeated = rows.CountBy(node => node.Label, StringComparer.OrdinalIgnoreCase)
            .Where(count => count.Value > 1)
            .Select(count => count.Key)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        string SectionOf(Node node) => node.Section != "" ? node.Section : totals.GetValueOrDefault(node, "");
        var names = rows.Select(node =>
            (repeated.Contains(node.Label) || node.Label == Mismatches.Unallocated) && SectionOf(node) != ""
                ? $"{SectionOf(node)}: {node.Label}"
                : node.Label
        );
        foreach (var (node, name) in rows.Zip(Labels.Distinguish(names)))
            node.Label = name;
    }

    /// <summary>The lines under one key column, and a formula for each identity. Other keys are summed over.</summary>
    public static (LineTable Table, Structure Structure) AsFormulas(
        LineTable table,
        Axis axis,
        List<Node> nodes,
        string column,
        IEnumerable<Identity> identities
    )
    {
        List<Formula> formulas =
        [
            .. identities.Select(identity => new Formula(
                identity.Head.Label,
                [.. identity.Terms.Select(term => new FormulaTerm(term.Node.Label, term.Sign < 0))]
            )),
        ];
        var others = Enumerable.Range(0, table.Columns.Length).Except(axis.Columns).ToList();
        foreach (var node in nodes)
            node.Lines.ForEach(line => line.Labels = [node.Label, .. others.Select(other => line.Labels[other])]);
        string[] columns = Labels.Distinguish([column, .. others.Select(other => table.Columns[other])]);
        return (
            table with
            {
                Columns = columns,
                Lines = [.. nodes.SelectMany(node => node.Lines)],
            },
            Structure.OfFormulas(column, formulas)
        );
    }

    /// <summary>
    /// An order for totals whose rows have none: the chief one's family first, and each family from its smallest up.
    /// </summary>
    public static List<Node> InOrder(IEnumerable<Node> totals)
    {
        var rising = totals
            .OrderBy(node => (node.Rank, node.Size == 0, node.Size))
            .ThenBy(node => node.Label, StringComparer.Ordinal)
            .ToList();
        var families = new Dictionary<Node, int>();
        void Claim(Node node, int family)
        {
            if (!families.TryAdd(node, family))
                return;
            foreach (var term in node.Definitions.SelectMany(identity => identity.Terms))
                Claim(term.Node, family);
        }

        foreach (var (family, top) in rising.Where(node => node.Uses == 0).Reverse().Index())
            Claim(top, family);
        return [.. rising.OrderBy(families.GetValueOrDefault)];
    }

    /// <summary>
    /// A total over the top lines, where they are plain sums that do not overlap and nothing is left beside them.
    /// </summary>
    public static void AddGrandTotal(List<Node> nodes)
    {
        var tops = nodes.FindAll(node => !node.IsHeading && node.Uses == 0 && node.Size > 0);
        if (
            tops.Count < 2
            || tops.Exists(top => !top.IsDefined)
            || nodes.Exists(node => Labels.Same(node.Label, "Total") || node.IsResult)
        )
            return;
        var total = new Node("Total", tops[0].Cell, []);
        var identity = Identity.Sum(total, tops.OrderByDescending(top => top.Size));
        identity.Adopt();
        if (LeavesOf(total) is null)
            identity.Abandon();
        else
            nodes.Add(total);
    }

    private static IEnumerable<Node> Above(Node node, Dictionary<Node, Node> parents)
    {
        for (var at = node; at is not null; at = parents.GetValueOrDefault(at))
            yield return at;
    }

    /// <summary>What a total is the total of: its heading, or its label without the word.</summary>
    private static string GroupName(Node total)
    {
        if (!total.SaysTotal)
            return total.Label;
        var subject = TotalWord().Replace(total.Label, "").Trim(' ', ':', '-', '_', ',', '–');
        var headings = total
            .Definitions.Take(1)
            .SelectMany(identity => identity.Terms)
            .Select(term => HeadingOver(term.Node, total))
            .Distinct()
            .ToList();
        var heading = headings is [{ } only] ? only.Label : "";
        var isBare = Lexicon.IsBareTotal(total.Label);
        if (heading != "" && (isBare || Labels.Same(heading, subject)))
            return heading;
        return subject == "" || isBare ? total.Label : subject;
    }

    /// <summary>
    /// The heading that a part stands under, not counting the one that it closes if it is a total itself.
    /// </summary>
    private static Node? HeadingOver(Node part, Node total)
    {
        var heading = part.Under;
        if (
            heading is { IsHeading: true }
            && part.IsDefined
            && part.Definitions[0].Terms.All(term => term.Node.Under == heading)
        )
            heading = heading.Under;
        return heading is { IsHeading: true } && heading != total ? heading : null;
    }

    /// <summary>
    /// A heading becomes a level over the rows under it, unless a total of just those rows stands for it already.
    /// </summary>
    private static void PlaceHeadings(List<Node> nodes, Dictionary<Node, Node> parents, Dictionary<Node, string> names)
    {
        static int Depth(Node node) => node.Under is null ? 0 : 1 + Depth(node.Under);
        var under = nodes.Where(node => node.Under is { IsHeading: true }).ToLookup(node => node.Under!);
        var counts = parents.Values.CountBy(parent => parent).ToDictionary();
        var placed = new Dictionary<Node, Node>();
        foreach (var heading in nodes.Where(node => node.IsHeading && under.Contains(node)).OrderByDescending(Depth))
        {
            var members = under[heading]
                .Select(node => node.IsHeading ? placed.GetValueOrDefault(node) : node)
                .OfType<Node>()
                .ToHashSet();
            var tops = members.Where(node => !Above(node, parents).Skip(1).Any(members.Contains)).ToList();
            if (tops.Select(parents.GetValueOrDefault).Distinct().ToList() is not [var parent])
                continue;

            var isWholeOfParent = parent is { SaysTotal: true } && counts[parent] == tops.Count;
            placed[heading] = isWholeOfParent ? parent! : heading;
            if (tops is [{ SaysTotal: true, IsDefined: true } own])
                placed[heading] = own;
            if (placed[heading] != heading)
                continue;
            if (parent is not null)
            {
                parents[heading] = parent;
                counts[parent] -= tops.Count - 1;
            }

            counts[heading] = tops.Count;
            names[heading] = heading.Label;
            tops.ForEach(top => parents[top] = heading);
        }
    }

    [GeneratedRegex(
        @"^(sub-? ?)?totals?(\s+(for|of))?(?!\p{L})|(?<!\p{L})(sub-? ?)?totals?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TotalWord();
}
