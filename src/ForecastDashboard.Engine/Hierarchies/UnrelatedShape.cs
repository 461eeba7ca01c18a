using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>Builds the shape of series that add up to nothing.</summary>
internal static class UnrelatedShape
{
    public static (Shape Shape, int[] LeafOfRow) Build(
        IReadOnlyList<string> columns,
        IReadOnlyList<IReadOnlyList<string>> rows
    )
    {
        var level = string.Join('/', columns);
        var byKey = new Dictionary<SeriesKey, int>();
        var series = new List<Series>();
        var leafOfRow = new int[rows.Count];
        foreach (var (row, labels) in rows.Index())
        {
            var candidate = new Series(series.Count, columns, [.. labels], level, isLeaf: true);
            if (byKey.TryAdd(candidate.Key, candidate.Index))
                series.Add(candidate);
            leafOfRow[row] = byKey[candidate.Key];
        }

        return (Of(columns, [.. series]), leafOfRow);
    }

    /// <summary>The same series, each standing alone.</summary>
    public static Shape Like(Shape shape) =>
        shape.Totals.Length == 0
            ? shape
            : Of([], [.. shape.Series.Select(series => new Series(series.Index, [], [], "", isLeaf: true))]);

    private static Shape Of(IReadOnlyList<string> columns, Series[] series)
    {
        var count = series.Length;
        var identity = new SparseRows(
            count,
            [.. Enumerable.Range(0, count + 1)],
            [.. Enumerable.Range(0, count)],
            [.. Enumerable.Repeat(1.0, count)]
        );
        return new Shape(Structure.None, columns, series, identity);
    }
}
