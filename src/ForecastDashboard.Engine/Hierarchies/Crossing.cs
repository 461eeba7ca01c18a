namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>
/// Dimensions that cross. A series has a code: 21 bits for its node in each dimension, and above those its line.
/// </summary>
internal sealed class Crossing(Dimension[] dimensions)
{
    private const int NodeBits = 21;

    /// <summary>Enough for the depth of a tree.</summary>
    private const int DepthBits = 5;

    /// <summary>Enough for the longest chain of formulas.</summary>
    private const int LineDepthBits = 16;

    private readonly List<UInt128> _above = [];

    public Dimension[] Dimensions => dimensions;

    public static UInt128 With(UInt128 code, int dimension, int node) =>
        code ^ ((UInt128)(uint)(Field(code, dimension) ^ node) << (NodeBits * dimension));

    public UInt128 With(UInt128 code, LineNode line) => With(code, dimensions.Length, line.Index);

    public int LineOf(UInt128 code) => Field(code, dimensions.Length);

    public UInt128 SliceOf(UInt128 code) => With(code, dimensions.Length, 0);

    public Dimension.Node NodeOf(UInt128 code, int dimension) => dimensions[dimension][Field(code, dimension)];

    /// <summary>The code of the series that a row is posted to.</summary>
    public UInt128 EndOf(int row, LineNode line)
    {
        var code = With(0, line);
        for (var d = 0; d < dimensions.Length; d++)
            code = With(code, d, dimensions[d].EndOfRow[row]);
        return code;
    }

    public long CountAbove(UInt128 code) =>
        Enumerable.Range(0, dimensions.Length).Aggregate(1L, (count, d) => count * (NodeOf(code, d).Depth + 1));

    /// <summary>A series, and its line in every wider slice. The next call reuses the list.</summary>
    public List<UInt128> Above(UInt128 code)
    {
        _above.Clear();
        _above.Add(code);
        for (var d = 0; d < dimensions.Length; d++)
        {
            var count = _above.Count;
            for (var node = NodeOf(code, d).Parent; node >= 0; node = dimensions[d][node].Parent)
            {
                for (var i = 0; i < count; i++)
                    _above.Add(With(_above[i], d, node));
            }
        }

        return _above;
    }

    /// <summary>
    /// A number that orders the levels: shallow ones first, and among those the ones deepest in the lines, then in the
    /// first dimension.
    /// </summary>
    public long LevelOf(UInt128 code, LineNode line)
    {
        long total = line.Depth;
        long digits = (1 << LineDepthBits) - 1 - line.Depth;
        for (var d = 0; d < dimensions.Length; d++)
        {
            var depth = NodeOf(code, d).Depth;
            total += depth;
            digits = (digits << DepthBits) + EngineLimits.Depth - depth;
        }

        return (total << (LineDepthBits + (DepthBits * dimensions.Length))) + digits;
    }

    /// <summary>Level by level, and within a level by line and then by each dimension.</summary>
    public UInt128[] Sorted(HashSet<UInt128> all, LineGraph lines, TraitIndex traits)
    {
        var ranks = Array.ConvertAll(dimensions, dimension => dimension.Ranks(traits));
        (long, UInt128) Place(UInt128 code)
        {
            var line = lines.Nodes[LineOf(code)];
            var rank = With(0, line);
            for (var d = 0; d < ranks.Length; d++)
                rank = With(rank, ranks.Length - 1 - d, ranks[d][Field(code, d)]);
            return (LevelOf(code, line), rank);
        }

        var codes = all.ToArray();
        Array.Sort(Array.ConvertAll(codes, Place), codes);
        return codes;
    }

    public IEnumerable<string> ColumnsReached(UInt128 code) =>
        dimensions.SelectMany((dimension, d) => dimension.Columns.Take(NodeOf(code, d).Depth));

    public void WriteCells(UInt128 code, Span<string?> cells)
    {
        for (var d = 0; d < dimensions.Length; d++)
        {
            dimensions[d].WriteCells(Field(code, d), cells);
            cells = cells[dimensions[d].Columns.Length..];
        }
    }

    private static int Field(UInt128 code, int place) => (int)((code >> (NodeBits * place)) & ((1u << NodeBits) - 1));
}
