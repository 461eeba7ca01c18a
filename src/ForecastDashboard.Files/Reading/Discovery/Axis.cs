using ForecastDashboard.Engine.Models;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>The key columns that are searched for totals together, and their labels as nodes.</summary>
/// <param name="Columns">Their places among the table's columns.</param>
/// <param name="Nodes">In the order of the file.</param>
/// <param name="IsParentAndChild">Whether a column names each label's parent, so that the tree is certain.</param>
internal sealed record Axis(int[] Columns, List<Node> Nodes, bool IsParentAndChild = false)
{
    /// <summary>The labels of columns that nest. A node stands for a whole path, and its section is the path above it.</summary>
    public static Axis Of(LineTable table, int[] columns) =>
        new(
            columns,
            [
                .. table
                    .Lines.GroupBy(line => string.Join('\n', columns.Select(column => line.Labels[column])))
                    .Select(group =>
                        (Path: group.Key.Split('\n', StringSplitOptions.RemoveEmptyEntries), Lines: group.ToList())
                    )
                    .Select(entry => new Node(entry.Path.LastOrDefault(Series.Blank), entry.Lines[0].Cell, entry.Lines)
                    {
                        Section = string.Join(": ", entry.Path.SkipLast(1)),
                    }),
            ]
        );

    /// <summary>The tree that a column of parents gives; null where the table has none.</summary>
    public static Axis? ParentAndChild(LineTable table, ReadContext context)
    {
        var places = Enumerable.Range(0, table.Columns.Length).ToList();
        if (places.Count < 2)
            return null;
        var labels = places.ConvertAll(column => table.Lines.Select(line => line.Labels[column]).ToHashSet());
        double Overlap(int parent, int child) =>
            (double)labels[parent].Count(label => label != "" && labels[child].Contains(label))
            / Math.Max(1, labels[parent].Count(label => label != ""));
        var pairs = places
            .SelectMany(parent =>
                places
                    .Where(child =>
                        child != parent && !labels[child].Contains("") && !labels[child].Contains(Series.All)
                    )
                    .Select(child => (Parent: parent, Child: child))
            )
            .Where(pair => !(context.Names(table.Columns[pair.Parent]) && Overlap(pair.Parent, pair.Child) == 0))
            .Where(pair =>
                Lexicon.IsParent(table.Columns[pair.Parent])
                || (
                    Overlap(pair.Parent, pair.Child) >= 0.5
                    && (labels[pair.Parent].Contains("") || Overlap(pair.Parent, pair.Child) < 1)
                )
            )
            .OrderByDescending(pair => (Overlap(pair.Parent, pair.Child), labels[pair.Child].Count));
        return pairs
            .Select(pair => Link(table, pair.Parent, pair.Child, labels, context.Findings))
            .FirstOrDefault(axis => axis is not null);
    }

    /// <summary>The labels that a line has outside this axis.</summary>
    public string Rest(Line line) =>
        Columns.Length == line.Labels.Length
            ? ""
            : string.Join('\n', line.Labels.Where((_, column) => !Columns.Contains(column)));

    private static Axis? Link(
        LineTable table,
        int parent,
        int child,
        List<HashSet<string>> labels,
        FindingList findings
    )
    {
        var isNamed = Lexicon.IsParent(table.Columns[parent]);
        var groups = table.Lines.GroupBy(line => (Parent: line.Labels[parent], Child: line.Labels[child])).ToList();
        var repeated = groups
            .CountBy(group => group.Key.Child)
            .Where(count => count.Value > 1)
            .Select(count => count.Key)
            .ToList();
        if (
            repeated.Count * 3 > labels[child].Count
            || repeated.Exists(labels[parent].Contains)
            || (!isNamed && groups.Exists(group => group.Key.Parent == group.Key.Child))
        )
            return null;

        // With ids for parents and children, a further column that has one label for each id is their name.
        var name = Enumerable
            .Range(0, labels.Count)
            .FirstOrDefault(
                column =>
                    column != parent
                    && column != child
                    && labels[column].Count * 10 >= groups.Count * 8
                    && !labels[column].Contains("")
                    && groups.TrueForAll(group =>
                        group.All(line => line.Labels[column] == group.First().Labels[column])
                    ),
                child
            );
        var nodes = groups.ConvertAll(group => new Node(group.First().Labels[name], group.First().Cell, [.. group]));
        var byId = groups
            .Zip(nodes)
            .DistinctBy(pair => pair.First.Key.Child)
            .ToDictionary(pair => pair.First.Key.Child, pair => pair.Second);
        foreach (var (group, node) in groups.Zip(nodes.ToList()))
        {
            var above = group.Key.Parent;
            if (
                above is "" or "0"
                || above == group.Key.Child
                || (NumberText.Classify(above) == NumberKind.Placeholder && !byId.ContainsKey(above))
            )
                continue;
            if (byId.TryAdd(above, new Node(above, node.Cell, [])))
                nodes.Add(byId[above]);
            (node.Under, node.Section) = (byId[above], byId[above].Label);
        }

        foreach (var node in nodes)
        {
            var depth = 0;
            for (var above = node.Under; above is not null && depth <= EngineLimits.Depth + 1; above = above.Under)
                depth++;
            if (depth <= EngineLimits.Depth + 1)
                continue;
            if (isNamed)
                throw new ReadException(
                    $"the parents of {Words.Quote(node.Label)} go round in a circle, or are more than {EngineLimits.Depth} deep. Correct the column {Words.Quote(table.Columns[parent])}.",
                    node.Cell
                );
            return null;
        }

        var parents = nodes.Select(node => node.Under).ToHashSet();
        nodes.RemoveAll(node =>
            !node.IsHeading && !parents.Contains(node) && !node.Values.AsSpan().ContainsAnyExcept(double.NaN)
        );

        // A column such as Level or Sign only describes each line. As a key of its own, it would part the totals from their parts.
        bool Describes(int column) =>
            nodes.TrueForAll(node => node.Lines.TrueForAll(line => line.Labels[column] == node.Lines[0].Labels[column]))
            && nodes.Exists(node =>
                node is { Lines: [var own, ..], Under.Lines: [var above, ..] }
                && own.Labels[column] != above.Labels[column]
            );
        int[] columns =
        [
            .. Enumerable
                .Range(0, labels.Count)
                .Where(column => column == parent || column == child || column == name || Describes(column)),
        ];
        KeepOwnAmounts(nodes, findings);
        return new(columns, nodes, IsParentAndChild: true);
    }

    /// <summary>A parent that is far smaller than its children, and no difference of them, has postings of its own. It becomes one of them.</summary>
    private static void KeepOwnAmounts(List<Node> nodes, FindingList findings)
    {
        foreach (
            var family in nodes
                .Where(node => node is { IsHeading: false, Under.Size: > 0 })
                .GroupBy(node => node.Under!)
                .ToList()
        )
        {
            var (parent, children) = (family.Key, family.ToList());
            if (
                parent.Size * 2
                    > Sums.Of(children.SelectMany(child => child.Lines), parent.Values.Length)
                        .Where(double.IsFinite)
                        .Sum(Math.Abs)
                || SignSearch.Best(parent, children).Agreement.Held > 0
            )
                continue;

            findings.Warn(
                FindingKind.Assumption,
                parent.Cell,
                $"{Words.Quote(parent.Label)} is far smaller than the lines under it, so it was taken as a line beside them, and not as their total."
            );
            nodes.Add(new Node(parent.Label, parent.Cell, []) { Under = parent.Under, Section = parent.Section });
            foreach (var node in family.Append(parent))
                (node.Under, node.Section) = (nodes[^1], parent.Label);
        }
    }
}
