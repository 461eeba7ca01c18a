using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>
/// Builds the shape of a tree, or of several trees crossed. A series is one node in each dimension, packed into a
/// single number, and exists only if some row lies under it.
/// </summary>
internal sealed class CrossedShape(
    IReadOnlyList<string> names,
    int[][] places,
    IReadOnlyList<IReadOnlyList<string>> rows,
    bool keepOrder
)
{
    private const int Bits = 21;
    private const string Remedy =
        "Leave some columns out of the structure, or nest them with / instead of crossing them with *.";

    private readonly Dimension[] _dimensions = [.. places.Select(columns => new Dimension(names, columns, rows))];

    public (Shape Shape, int[] LeafOfRow) Build()
    {
        foreach (var dimension in _dimensions)
            EngineLimits.Require(dimension.Count, EngineLimits.Series, "series, totals included,", Remedy);
        var ends = new UInt128[rows.Count];
        for (var d = 0; d < _dimensions.Length; d++)
        {
            for (var row = 0; row < rows.Count; row++)
                ends[row] = With(ends[row], d, _dimensions[d].EndOfRow[row]);
        }

        var leaves = ends.ToHashSet();
        EngineLimits.Require(
            leaves.Sum(CountAbove),
            EngineLimits.Memberships,
            "leaves times the totals that each one feeds",
            Remedy
        );
        var all = new HashSet<UInt128>();
        var above = new List<UInt128>();
        foreach (var leaf in leaves)
        {
            all.UnionWith(Above(leaf, above));
            EngineLimits.Require(all.Count, EngineLimits.Series, "series, totals included,", Remedy);
        }

        var codes = Sort(all);
        var index = codes.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        string[] columns = [.. _dimensions.SelectMany(dimension => dimension.Columns)];
        var series = Describe(codes, columns, leaves);
        Link(codes, series, index);

        var feeds = new SparseRows.Builder(series.Length);
        foreach (var code in codes)
        {
            if (leaves.Contains(code))
                Above(code, above).ForEach(total => feeds.Add(index[total], 1));
            feeds.EndRow();
        }

        var structure = Structure.Of([.. _dimensions.Select(dimension => dimension.Columns)]);
        return (new Shape(structure, columns, series, feeds.Build().Transpose()), [.. ends.Select(end => index[end])]);
    }

    private static int NodeOf(UInt128 code, int dimension) => (int)((code >> (Bits * dimension)) & ((1u << Bits) - 1));

    private static UInt128 With(UInt128 code, int dimension, int node) =>
        code ^ ((UInt128)(uint)(NodeOf(code, dimension) ^ node) << (Bits * dimension));

    private int Depth(UInt128 code, int dimension) => _dimensions[dimension][NodeOf(code, dimension)].Depth;

    private long CountAbove(UInt128 leaf) =>
        Enumerable.Range(0, _dimensions.Length).Aggregate(1L, (count, d) => count * (Depth(leaf, d) + 1));

    /// <summary>A leaf and every total that it feeds.</summary>
    private List<UInt128> Above(UInt128 leaf, List<UInt128> buffer)
    {
        buffer.Clear();
        buffer.Add(leaf);
        for (var d = 0; d < _dimensions.Length; d++)
        {
            var count = buffer.Count;
            for (var node = _dimensions[d][NodeOf(leaf, d)].Parent; node >= 0; node = _dimensions[d][node].Parent)
            {
                for (var i = 0; i < count; i++)
                    buffer.Add(With(buffer[i], d, node));
            }
        }

        return buffer;
    }

    /// <summary>
    /// A number that orders the levels: shallow ones first, and among those the ones deepest in the first dimension.
    /// </summary>
    private long LevelOf(UInt128 code)
    {
        long total = 0;
        long digits = 0;
        for (var d = 0; d < _dimensions.Length; d++)
        {
            total += Depth(code, d);
            digits = (digits << 5) + EngineLimits.Depth - Depth(code, d);
        }

        return (total << 32) + digits;
    }

    private UInt128[] Sort(HashSet<UInt128> all)
    {
        int[][] ranks = [.. _dimensions.Select(dimension => dimension.Ranks(sortLabels: !keepOrder))];
        UInt128 Rank(UInt128 code)
        {
            UInt128 rank = 0;
            for (var d = 0; d < ranks.Length; d++)
                rank = With(rank, ranks.Length - 1 - d, ranks[d][NodeOf(code, d)]);
            return rank;
        }

        var codes = all.ToArray();
        Array.Sort(Array.ConvertAll(codes, code => (LevelOf(code), Rank(code))), codes);
        return codes;
    }

    private Series[] Describe(UInt128[] codes, string[] columns, HashSet<UInt128> leaves)
    {
        var series = new Series[codes.Length];
        var cells = new string?[columns.Length];
        var level = "Total";
        for (var i = 0; i < codes.Length; i++)
        {
            var code = codes[i];
            if (i > 0 && LevelOf(code) != LevelOf(codes[i - 1]))
                level = string.Join(
                    '/',
                    _dimensions.SelectMany((dimension, d) => dimension.Columns.Take(Depth(code, d)))
                );
            for (int d = 0, at = 0; d < _dimensions.Length; at += _dimensions[d++].Columns.Length)
                _dimensions[d].WriteCells(NodeOf(code, d), cells.AsSpan(at));
            series[i] = new Series(i, columns, cells, level, leaves.Contains(code));
        }

        return series;
    }

    private void Link(UInt128[] codes, Series[] series, Dictionary<UInt128, int> index)
    {
        for (var d = 0; d < _dimensions.Length; d++)
        {
            var parts = new List<Part>?[series.Length];
            for (var i = 0; i < series.Length; i++)
            {
                var node = _dimensions[d][NodeOf(codes[i], d)];
                if (node.Depth == 0)
                    continue;
                var parent = index[With(codes[i], d, node.Parent)];
                series[i].Parent = series[parent];
                (parts[parent] ??= []).Add(new Part(series[i], node.Label, 1));
            }

            for (var i = 0; i < series.Length; i++)
            {
                if (parts[i] is { } found)
                    series[i].Splits =
                    [
                        .. series[i].Splits,
                        new Split(_dimensions[d].Columns[Depth(codes[i], d)], found),
                    ];
            }
        }
    }
}
