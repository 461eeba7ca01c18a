using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Kit.Tree;

/// <summary>
/// A tree of series as the list of its rows in sight. Only branches that have been opened are ever built.
/// </summary>
internal sealed class Outline
{
    private readonly Node[] _roots;
    private List<Node>? _rows;

    /// <param name="tops">The rows at the top.</param>
    /// <param name="opensBy">Which splits a row can open by; by default any.</param>
    public Outline(IReadOnlyList<Trail> tops, Func<Split, bool>? opensBy = null) =>
        _roots = [.. tops.Select((top, i) => new Node(top, null, i, tops.Count, opensBy ?? (_ => true)))];

    public List<Node> Rows => _rows ??= Flatten();

    /// <summary>Series whose labels hold every word, as a flat list with the shallowest first.</summary>
    public static Outline Search(Hierarchy hierarchy, string text)
    {
        var words = text.Split([' ', '/'], StringSplitOptions.RemoveEmptyEntries);
        bool Holds(Series series, string word) =>
            series.Key.Parts.Count == 0
                ? series.Name.Contains(word, StringComparison.OrdinalIgnoreCase)
                : series.Key.Parts.Any(part => part.Label.Contains(word, StringComparison.OrdinalIgnoreCase));
        return new Outline([
            .. hierarchy.Series.Where(series => words.All(word => Holds(series, word))).Select(Trail.Top),
        ]);
    }

    public void SetOpen(Node node, bool open)
    {
        if (node.IsOpen == open || node.Split is null)
            return;
        node.IsOpen = open;
        _rows = null;
    }

    /// <summary>Opens every branch in sight, and says whether there was one to open.</summary>
    public bool OpenLevel()
    {
        var closed = Rows.FindAll(node => node.Split is not null && !node.IsOpen);
        closed.ForEach(node => SetOpen(node, true));
        return closed.Count > 0;
    }

    /// <summary>Opens the way to a series, and the series itself along any <paramref name="split"/>.</summary>
    public Node? Reveal(Trail trail, Split? split)
    {
        var steps = trail.Steps;
        Node? node = null;
        for (var i = 0; i < steps.Count; i++)
        {
            var series = steps[i].Series;
            node = Array.Find(node?.Children ?? _roots, child => child.Trail.Series == series);
            if (node is null)
                return null;
            var way = i + 1 < steps.Count ? steps[i + 1].From : split;
            if (node.Divide(way))
                _rows = null;
            if (way is not null)
                SetOpen(node, true);
        }

        return node;
    }

    private List<Node> Flatten()
    {
        var rows = new List<Node>();
        void Add(Node[] nodes)
        {
            foreach (var node in nodes)
            {
                rows.Add(node);
                if (node.IsOpen)
                    Add(node.Children);
            }
        }

        Add(_roots);
        return rows;
    }

    internal sealed class Node(Trail trail, Node? parent, int place, int siblings, Func<Split, bool> opensBy)
    {
        private Node[]? _children;

        public Trail Trail => trail;

        public Node? Parent => parent;

        public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

        public int Place => place;

        public int Siblings => siblings;

        public bool IsOpen { get; set; }

        public Split? Split { get; private set; } = trail.Series.Splits.FirstOrDefault(opensBy);

        /// <summary>Its label, with its sign where it stands in a formula.</summary>
        public string Text => parent is not null && trail.IsTerm ? trail.Signed : trail.Label;

        public Node[] Children =>
            _children ??= [
                .. Split?.Parts.Select(
                    (part, i) => new Node(trail.Down(Split, part), this, i, Split.Parts.Count, opensBy)
                )
                    ?? [],
            ];

        /// <summary>Divides the series another way, and says whether that changed anything.</summary>
        public bool Divide(Split? split)
        {
            if (split is null || ReferenceEquals(split, Split))
                return false;
            Split = split;
            _children = null;
            return true;
        }
    }
}
