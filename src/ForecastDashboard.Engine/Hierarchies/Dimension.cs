namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>The tree of labels in columns that nest. Node 0 is the whole dimension.</summary>
internal sealed class Dimension
{
    private readonly List<Node> _nodes = [new(-1, "", 0)];
    private readonly Dictionary<(int Parent, string Label), int> _children = [];
    private readonly HashSet<int> _parents = [];

    public Dimension(IReadOnlyList<string> names, int[] places, IReadOnlyList<IReadOnlyList<string>> rows)
    {
        Columns = [.. places.Select(place => names[place])];
        EndOfRow = new int[rows.Count];
        for (var row = 0; row < rows.Count; row++)
        {
            var labels = rows[row];
            var depth = Array.FindLastIndex(places, place => labels[place] != "") + 1;
            for (var d = 0; d < depth; d++)
                EndOfRow[row] = Child(EndOfRow[row], labels[places[d]] is "" ? Series.Blank : labels[places[d]]);
        }

        // A row that stops at a node with children of its own is one more child there, not their total.
        for (var row = 0; row < rows.Count; row++)
        {
            while (!IsEnd(EndOfRow[row]))
                EndOfRow[row] = Child(EndOfRow[row], Series.Blank);
        }
    }

    public string[] Columns { get; }

    /// <summary>The node at which each row's branch ends.</summary>
    public int[] EndOfRow { get; }

    public int Count => _nodes.Count;

    public Node this[int node] => _nodes[node];

    public bool IsEnd(int node) => !_parents.Contains(node);

    /// <summary>Each node's place in a walk of the tree that visits siblings in the order given.</summary>
    public int[] Ranks(bool sortLabels)
    {
        var children = Enumerable.Range(1, Count - 1).ToLookup(node => _nodes[node].Parent);
        var order = Comparer<int>.Create(
            (a, b) => sortLabels ? LabelOrder.Compare(_nodes[a].Label, _nodes[b].Label) : a - b
        );
        var ranks = new int[Count];
        var next = 0;
        void Visit(int node)
        {
            ranks[node] = next++;
            if (IsEnd(node))
                return;
            foreach (var child in children[node].Order(order))
                Visit(child);
        }

        Visit(0);
        return ranks;
    }

    /// <summary>
    /// Writes a node's labels; null where it is summed over a column, empty where its branch has ended.
    /// </summary>
    public void WriteCells(int node, Span<string?> cells)
    {
        cells[..Columns.Length].Fill(IsEnd(node) ? "" : null);
        for (; node != 0; node = _nodes[node].Parent)
            cells[_nodes[node].Depth - 1] = _nodes[node].Label;
    }

    private int Child(int parent, string label)
    {
        if (_children.TryAdd((parent, label), _nodes.Count))
        {
            _nodes.Add(new Node(parent, label, _nodes[parent].Depth + 1));
            _parents.Add(parent);
        }

        return _children[(parent, label)];
    }

    internal readonly record struct Node(int Parent, string Label, int Depth);
}
