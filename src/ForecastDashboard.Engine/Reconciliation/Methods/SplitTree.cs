using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Engine.Reconciliation.Methods;

/// <summary>
/// One tree through a hierarchy, from the series that keep their forecasts down to the leaves. On crossed data it
/// follows the first dimension, then the next.
/// </summary>
internal sealed class SplitTree
{
    /// <param name="shape">A tree or a crossing.</param>
    /// <param name="middle">The key column whose level is kept; null for the total.</param>
    public SplitTree(Shape shape, string? middle = null)
    {
        Shape = shape;
        Parents = [.. Enumerable.Repeat(-1, shape.Count)];
        var toMiddle = shape
            .Structure.Dimensions.Where(columns => columns.Contains(middle))
            .SelectMany(columns => columns.Take(columns.ToList().IndexOf(middle!) + 1))
            .ToHashSet();
        IEnumerable<Series> Kept(Series series) =>
            series.Splits.FirstOrDefault(split => toMiddle.Contains(split.Name)) is { } split
                ? split.Parts.SelectMany(part => Kept(part.Series))
                : [series];

        var waiting = new Queue<int>(shape.Roots.SelectMany(Kept).Select(series => series.Index));
        while (waiting.TryDequeue(out var parent))
        {
            if (shape.Series[parent].IsLeaf)
                continue;
            int[] children = [.. shape.Series[parent].Splits[0].Parts.Select(part => part.Series.Index)];
            Families.Add((parent, children));
            foreach (var child in children)
            {
                Parents[child] = parent;
                waiting.Enqueue(child);
            }
        }
    }

    public Shape Shape { get; }

    /// <summary>Each series' parent in this tree; -1 at the tops and off the tree.</summary>
    public int[] Parents { get; }

    /// <summary>Every parent with its children, from the top down.</summary>
    public List<(int Parent, int[] Children)> Families { get; } = [];
}
