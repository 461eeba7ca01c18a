using ForecastDashboard.Engine.Models;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>
/// Finds a column that names the parent of each label in another, and builds the tree that they give.
/// </summary>
internal sealed class ParentColumn(LineTable table, ReadContext context)
{
    private readonly List<HashSet<string>> _labels =
    [
        .. table.Columns.Select((_, column) => table.Lines.Select(line => line.Labels[column]).ToHashSet()),
    ];

    private IEnumerable<int> Columns => Enumerable.Range(0, _labels.Count);

    /// <summary>The tree; null where the table has none.</summary>
    public Axis? Find()
    {
        var pairs = Columns
            .SelectMany(_ => Columns, (parent, child) => (Parent: parent, Child: child))
            .Where(pair => MayBePair(pair.Parent, pair.Child));
        foreach (
            var (parent, child) in pairs.OrderByDescending(pair =>
                (Overlap(pair.Parent, pair.Child), _labels[pair.Child].Count)
            )
        )
        {
            if (Link(parent, child) is { } axis)
                return axis;
        }

        return null;
    }

    private static bool IsTooDeep(Node node)
    {
        var depth = 0;
        for (var above = node.Under; above is not null && depth <= EngineLimits.Depth + 1; above = above.Under)
            depth++;
        return depth > EngineLimits.Depth + 1;
    }

    /// <summary>Puts each node under its parent, and adds a heading for a parent that has no row of its own.</summary>
    private static void Attach(List<Node> nodes, int parent, int child)
    {
        var byId = nodes
            .DistinctBy(node => node.Lines[0].Labels[child])
            .ToDictionary(node => node.Lines[0].Labels[child]);
        foreach (var node in nodes.ToList())
        {
            var above = node.Lines[0].Labels[parent];
            var isPlaceholder = NumberText.Classify(above) == NumberKind.Placeholder && !byId.ContainsKey(above);
            if (above is "" or "0" || above == node.Lines[0].Labels[child] || isPlaceholder)
                continue;
            if (byId.TryAdd(above, new Node(above, node.Cell, [])))
                nodes.Add(byId[above]);
            node.Under = byId[above];
            node.Section = byId[above].Label;
        }
    }

    /// <summary>
    /// A column such as Level or Sign only describes each line. As a key, it would part totals from their parts.
    /// </summary>
    private static bool Describes(List<Node> nodes, int column)
    {
        bool HasOneLabel(Node node) =>
            node.Lines.TrueForAll(line => line.Labels[column] == node.Lines[0].Labels[column]);
        bool DiffersFromParent(Node node) =>
            node is { Lines: [var own, ..], Under.Lines: [var above, ..] }
            && own.Labels[column] != above.Labels[column];
        return nodes.TrueForAll(HasOneLabel) && nodes.Exists(DiffersFromParent);
    }

    /// <summary>The share of the parents that are also children.</summary>
    private double Overlap(int parent, int child)
    {
        var parents = _labels[parent].Where(label => label != "").ToList();
        return (double)parents.Count(_labels[child].Contains) / Math.Max(1, parents.Count);
    }

    private bool MayBePair(int parent, int child)
    {
        if (child == parent || _labels[child].Contains("") || _labels[child].Contains(Series.All))
            return false;
        var overlap = Overlap(parent, child);
        if (overlap == 0 && context.Names(table.Columns[parent]))
            return false;
        var hasTop = _labels[parent].Contains("") || overlap < 1;
        return Lexicon.IsParent(table.Columns[parent]) || (overlap >= 0.5 && hasTop);
    }

    private Axis? Link(int parent, int child)
    {
        var isNamed = Lexicon.IsParent(table.Columns[parent]);
        var groups = table
            .Lines.GroupBy(line => (line.Labels[parent], line.Labels[child]), (_, lines) => lines.ToList())
            .ToList();
        var counts = groups.CountBy(lines => lines[0].Labels[child]);
        var withSeveralParents = counts.Where(count => count.Value > 1).Select(count => count.Key).ToList();
        var isNoTree =
            withSeveralParents.Count * 3 > _labels[child].Count || withSeveralParents.Exists(_labels[parent].Contains);
        if (isNoTree || (!isNamed && groups.Exists(lines => lines[0].Labels[parent] == lines[0].Labels[child])))
            return null;

        var name = Columns.FirstOrDefault(
            column => column != parent && column != child && HoldsNames(groups, column),
            child
        );
        var nodes = groups.ConvertAll(lines => new Node(lines[0].Labels[name], lines[0].Cell, lines));
        Attach(nodes, parent, child);
        if (nodes.Find(IsTooDeep) is { } circular)
            return isNamed ? throw Circle(circular, parent) : null;

        var parents = nodes.Select(node => node.Under).ToHashSet();
        nodes.RemoveAll(node => !node.IsHeading && !parents.Contains(node) && node.Values.All(double.IsNaN));
        int[] columns =
        [
            .. Columns.Where(column =>
                column == parent || column == child || column == name || Describes(nodes, column)
            ),
        ];
        KeepOwnAmounts(nodes);
        return new(columns, nodes, IsParentAndChild: true);
    }

    /// <summary>
    /// With ids for parents and children, a further column that has one label for each id is their name.
    /// </summary>
    private bool HoldsNames(List<List<Line>> groups, int column)
    {
        var isNearlyUnique = _labels[column].Count * 10 >= groups.Count * 8 && !_labels[column].Contains("");
        return isNearlyUnique
            && groups.TrueForAll(lines => lines.TrueForAll(line => line.Labels[column] == lines[0].Labels[column]));
    }

    private ReadException Circle(Node node, int parent) =>
        new(
            $"the parents of {Words.Quote(node.Label)} go round in a circle, "
                + $"or are more than {EngineLimits.Depth} deep. "
                + $"Correct the column {Words.Quote(table.Columns[parent])}.",
            node.Cell
        );

    /// <summary>
    /// A parent that is far smaller than its children, and no difference of them, has postings of its own. It becomes
    /// one of them.
    /// </summary>
    private void KeepOwnAmounts(List<Node> nodes)
    {
        var families = nodes.Where(node => node is { IsHeading: false, Under.Size: > 0 }).ToLookup(node => node.Under!);
        foreach (var family in families)
        {
            var parent = family.Key;
            var sums = Sums.Of(family.SelectMany(child => child.Lines), parent.Values.Length);
            var isFarSmaller = parent.Size * 2 <= sums.Where(double.IsFinite).Sum(Math.Abs);
            if (!isFarSmaller || SignSearch.Best(parent, family.ToList()).Agreement.Held > 0)
                continue;

            context.Findings.Warn(
                FindingKind.Assumption,
                parent.Cell,
                $"{Words.Quote(parent.Label)} is far smaller than the lines under it, "
                    + $"so it was taken as a line beside them, and not as their total."
            );
            var heading = new Node(parent.Label, parent.Cell, []) { Under = parent.Under, Section = parent.Section };
            nodes.Add(heading);
            foreach (var node in family.Append(parent))
            {
                node.Under = heading;
                node.Section = parent.Label;
            }
        }
    }
}
