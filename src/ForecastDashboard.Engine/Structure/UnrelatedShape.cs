namespace ForecastDashboard.Engine;

/// <summary>Builds the shape of series that add up to nothing.</summary>
internal static class UnrelatedShape
{
    public static (Shape Shape, int[] LeafOfRow) Build(IReadOnlyList<string> columns, IReadOnlyList<IReadOnlyList<string>> rows)
    {
        var level = string.Join('/', columns);
        var byKey = new Dictionary<SeriesKey, int>();
        var series = new List<Series>();
        var leafOfRow = new int[rows.Count];
        foreach (var (row, labels) in rows.Index())
        {
            var candidate = new Series(series.Count, columns, [.. labels], level, isLeaf: true);
            if (byKey.TryAdd(candidate.Key, candidate.Index)) series.Add(candidate);
            leafOfRow[row] = byKey[candidate.Key];
        }

        var count = series.Count;
        var identity = new SparseRows(count, [.. Enumerable.Range(0, count + 1)], [.. Enumerable.Range(0, count)], [.. Enumerable.Repeat(1.0, count)]);
        return (new Shape(Structure.None, columns, [.. series], identity), leafOfRow);
    }
}
