namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>The tree of labels in columns that nest. Node 0 is the whole dimension.</summary>
internal sealed class Dimension
{
    private readonly List<Node> _nodes = [new(-1, "", 0)];
    private readonly Dictionary<(int Parent, string Label), int> _children = [];
    private readonly HashSet<int> _parents = [];
    private readonly bool _keepOrder;

    /// <param name="rows">The rows.</param>
    /// <param name="places">The columns, from the outermost in.</param>
    /// <param name="maxDepthOf">How deep a row's kind of line is divided at most; by default to the end.</param>
    public Dimension(LabelledRows rows, int[] places, Func<int, int>? maxDepthOf = null)
    {
        _keepOrder = rows.KeepOrder;
        Columns = [.. places.Select(place => rows.Columns[place])];
        EndOfRow = new int[rows.Count];
        int MaxDepthOf(int row) => maxDepthOf?.Invoke(row) ?? places.Length;
        for (var row = 0; row < rows.Count; row++)
        {
            var labels = rows[row];
            var depth = Math.Min(rows.DepthOf(row, places), MaxDepthOf(row));
            for (var d = 0; d < depth; d++)
                EndOfRow[row] = Child(EndOfRow[row], labels[places[d]] is "" ? Series.Blank : labels[places[d]]);
        }

        // A row that stops at a node with children of its own is one more child there, not their total.
        for (var row = 0; row < rows.Count; row++)
        {
            while (!IsEnd(EndOfRow[row]) && _nodes[EndOfRow[row]].Depth < MaxDepthOf(row))
                EndOfRow[row] = Child(EndOfRow[row], Series.Blank);
        }
    }

    public string[] Columns { get; }

    /// <summary>The node at which each row's branch ends.</summary>
    public int[] EndOfRow { get; }

    public int Count => _nodes.Count;

    public Node this[int node] => _nodes[node];

    public bool IsEnd(int node) => !_parents.Contains(node);

    /// <summary>Each node's place in a walk of the tree, with siblings as listed, as in the rows or by label.</summary>
    public int[] Ranks(TraitIndex traits)
    {
        var children = Enumerable.Range(1, Count - 1).ToLookup(node => _nodes[node].Parent);
        var order = Comparer<int>.Create(
            (a, b) => _keepOrder ? a - b : LabelOrder.Compare(_nodes[a].Label, _nodes[b].Label)
        );
        var ranks = new int[Count];
        var next = 0;
        void Visit(int node)
        {
            ranks[node] = next++;
            if (IsEnd(node))
                return;
            var column = Columns[_nodes[node].Depth];
            foreach (var child in traits.Arrange(children[node].Order(order), column, child => _nodes[child].Label))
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
