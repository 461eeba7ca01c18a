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
        if (node.Definitions.Count == 0)
            return [node];
        var all = new HashSet<Node>();
        foreach (var term in node.Definitions[0].Terms)
        {
            if (term.Sign < 0 || LeavesOf(term.Node) is not { } leaves || !leaves.All(all.Add))
                return null;
        }

        return all;
    }

    /// <summary>Whether every line is added once, to one total, and the lines at the top can be added together.</summary>
    public static bool IsTree(List<Node> nodes) =>
        nodes.TrueForAll(node =>
            node.Uses <= 1
            && node.Definitions is [] or [{ IsSum: true }]
            && (node.Definitions.Count == 0 || node.ResultRank == 0)
        )
        && !HasSides(nodes)
        && !HasLinesAfterTheTotal(nodes);

    /// <summary>Replaces the axis' columns by one for each level of the tree, and keeps the lines of its leaves.</summary>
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
        var names = nodes.ToDictionary(node => node, node => node.Definitions.Count > 0 ? GroupName(node) : node.Label);
        PlaceHeadings(nodes, parents, names);
        var leaves = nodes.FindAll(node => !node.IsHeading && node.Definitions.Count == 0);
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
            all.SelectMany(
                (text, column) =>
                    column == axis.Columns[0] ? own
                    : axis.Columns.Contains(column) ? []
                    : [text]
            );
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

    /// <summary>Gives every node a label of its own: a repeated one takes its section's name, as in "Revenue: Product".</summary>
    public static void NameApart(List<Node> nodes)
    {
        var rows = nodes.FindAll(node => !node.IsHeading || node.Definitions.Count > 0);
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

    /// <summary>An order for totals whose rows have none: the chief one's family first, and each family from its smallest up.</summary>
    public static List<Node> InOrder(IEnumerable<Node> totals)
    {
        var rising = totals
            .OrderBy(node => (node.ResultRank, node.Size == 0, node.Size))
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

    /// <summary>A total over the top lines, where they are plain sums that do not overlap and nothing is left beside them.</summary>
    public static void AddGrandTotal(List<Node> nodes)
    {
        var tops = nodes.FindAll(node => !node.IsHeading && node.Uses == 0 && node.Size > 0);
        if (
            tops.Count < 2
            || HasSides(nodes)
            || tops.Exists(top => top.Definitions.Count == 0)
            || nodes.Exists(node => Labels.Same(node.Label, "Total") || node.ResultRank > 0)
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

    /// <summary>Whether the totals at the top are of different things, such as revenue and costs.</summary>
    private static bool HasSides(List<Node> nodes) =>
        nodes
            .Where(node =>
                !node.IsHeading && node.Uses == 0 && (node.Definitions.Count > 0 || node.Under is { IsHeading: true })
            )
            .Select(node => node.Definitions.Count > 0 ? GroupName(node) : node.Section)
            .Distinct()
            .Take(200)
            .Select(Lexicon.Side)
            .Where(side => side > 0)
            .Distinct()
            .Count() > 1
        && nodes.Exists(node => node.Definitions.Count > 0)
        && nodes.TrueForAll(node => node.Uses > 0 || node.Values.Sum(value => double.IsNaN(value) ? 0 : value) >= 0);

    /// <summary>Whether lines such as a headcount follow the one total, which by its label has all the revenue or all the costs already.</summary>
    private static bool HasLinesAfterTheTotal(List<Node> nodes) =>
        nodes.FindAll(node => node is { IsHeading: false, Uses: 0, Size: > 0 })
            is [{ SaysTotal: true, Definitions.Count: > 0 } total, _, ..] tops
        && tops.Skip(1).All(node => node.Definitions.Count == 0)
        && Lexicon.WithoutTotal(total.Label) is var subject
        && !subject.Contains(' ')
        && Lexicon.Side(subject) > 0
        && !tops.Skip(1).Any(node => Lexicon.Side(node.Label) == Lexicon.Side(subject));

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
        return heading != "" && (Lexicon.IsBareTotal(total.Label) || Labels.Same(heading, subject)) ? heading
            : subject == "" || Lexicon.IsBareTotal(total.Label) ? total.Label
            : subject;
    }

    /// <summary>The heading that a part stands under, not counting the one that it closes if it is a total itself.</summary>
    private static Node? HeadingOver(Node part, Node total)
    {
        var heading = part.Under;
        if (
            heading is { IsHeading: true }
            && part.Definitions.Count > 0
            && part.Definitions[0].Terms.All(term => term.Node.Under == heading)
        )
            heading = heading.Under;
        return heading is { IsHeading: true } && heading != total ? heading : null;
    }

    /// <summary>A heading becomes a level over the rows under it, unless a total of just those rows stands for it already.</summary>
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

            placed[heading] =
                tops is [{ SaysTotal: true, Definitions.Count: > 0 } own] ? own
                : parent is not null && counts[parent] == tops.Count && parent.SaysTotal ? parent
                : heading;
            if (placed[heading] != heading)
                continue;
            if (parent is not null)
                (parents[heading], counts[parent]) = (parent, counts[parent] - tops.Count + 1);
            (counts[heading], names[heading]) = (tops.Count, heading.Label);
            tops.ForEach(top => parents[top] = heading);
        }
    }

    [GeneratedRegex(
        @"^(sub-? ?)?totals?(\s+(for|of))?(?!\p{L})|(?<!\p{L})(sub-? ?)?totals?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TotalWord();
}
