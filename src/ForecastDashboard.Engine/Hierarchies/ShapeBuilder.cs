using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>
/// Builds the shape of trees, crossings and formulas: lines crossed with slices. A series is one line and one node in
/// each dimension, packed into a single number, and exists only if some row lies under it.
/// </summary>
internal sealed class ShapeBuilder
{
    private const string Remedy =
        "Leave some columns out of the structure, or nest them with / instead of crossing them with *.";

    private readonly Structure _structure;
    private readonly TraitIndex _traits;
    private readonly LineGraph _lines;
    private readonly Crossing _crossing;

    /// <summary>The series that each row is posted to; null where a formula defines the row.</summary>
    private readonly UInt128?[] _ends;

    private readonly HashSet<UInt128> _leaves;

    /// <summary>The definitions that fall short in a slice, because a part of it lacks all their terms.</summary>
    private readonly HashSet<(UInt128 Slice, Definition Definition)> _partial = [];

    public ShapeBuilder(Structure structure, LabelledRows rows)
    {
        _structure = structure;
        _traits = new TraitIndex(structure.Traits);
        _lines = structure.HasLines ? new LineGraph(structure, rows, _traits) : new LineGraph(rows.Count);
        var slices = structure.HasLines ? structure.Slices : structure.Dimensions;
        _crossing = new Crossing([.. slices.Select(columns => DimensionOf(rows, rows.PlacesOf(columns)))]);
        _ends = [.. _lines.EndOfRow.Select((line, row) => line is null ? null : (UInt128?)_crossing.EndOf(row, line))];
        _leaves = [.. _ends.OfType<UInt128>()];
    }

    /// <summary>The shape, and the leaf that each row feeds, or -1 where formulas define it.</summary>
    public (Shape Shape, int[] LeafOfRow) Build()
    {
        var codes = _crossing.Sorted(AllCodes(), _lines, _traits);
        var index = codes.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        string[] columns = [.. _lines.Columns, .. _crossing.Dimensions.SelectMany(dimension => dimension.Columns)];
        var series = Describe(codes, columns);
        var sums = SumsBySlice();
        LinkLines(codes, series, index);
        LinkSlices(codes, series, index);

        List<string[]> slices = [.. _crossing.Dimensions.Select(dimension => dimension.Columns)];
        var spelled = _structure.HasLines
            ? Structure.OfLines(_lines.Columns, _structure.Formulas, slices)
            : Structure.Of(slices);
        var shape = new Shape(
            spelled.With(_structure.Traits),
            columns,
            series,
            Summing(codes, index, sums),
            Identities(index, sums),
            _structure.HasLines
                ? [.. _lines.InReadingOrder.Select(line => series[index[_crossing.With(0, line)]])]
                : null
        );
        return (shape, Array.ConvertAll(_ends, end => end is { } code ? index[code] : -1));
    }

    /// <summary>A further measure may have fewer keys than the ledger, so each statement has its own depth.</summary>
    private Dimension DimensionOf(LabelledRows rows, int[] places)
    {
        var depths = new Dictionary<int, int>();
        foreach (var (row, line) in _lines.EndOfRow.Index())
        {
            if (line is not null)
                depths[line.Statement] = Math.Max(depths.GetValueOrDefault(line.Statement), rows.DepthOf(row, places));
        }

        var dimension = new Dimension(rows, places, row =>
            _lines.EndOfRow[row] is { } line ? depths[line.Statement] : 0
        );
        EngineLimits.Require(dimension.Count, EngineLimits.Series, "series, totals included,", Remedy);
        return dimension;
    }

    private LineNode LineOf(UInt128 code) => _lines.Nodes[_crossing.LineOf(code)];

    private HashSet<UInt128> AllCodes()
    {
        EngineLimits.Require(_lines.Nodes.Count, EngineLimits.Series, "series, totals included,", Remedy);
        HashSet<UInt128> all = [.. _lines.Nodes.Select(line => _crossing.With(0, line))];
        if (_crossing.Dimensions.Length == 0)
            return all;

        var linesAbove = _leaves.Select(LineOf).Distinct().ToDictionary(line => line, line => line.AndAbove());
        EngineLimits.Require(
            _leaves.Sum(leaf => _crossing.CountAbove(leaf) * linesAbove[LineOf(leaf)].Count),
            EngineLimits.Memberships,
            "leaves times the totals that each one feeds",
            Remedy
        );
        foreach (var leaf in _leaves)
        {
            var slices = _crossing.Above(leaf);
            foreach (var line in linesAbove[LineOf(leaf)])
                slices.ForEach(slice => all.Add(_crossing.With(slice, line)));
            EngineLimits.Require(all.Count, EngineLimits.Series, "series, totals included,", Remedy);
        }

        return all;
    }

    private Series[] Describe(UInt128[] codes, string[] columns)
    {
        var series = new Series[codes.Length];
        var cells = new string?[columns.Length];
        var levels = new Dictionary<(string Line, long Slice), string>();
        for (var i = 0; i < codes.Length; i++)
        {
            var line = LineOf(codes[i]);
            var depths = (line.Level, _crossing.LevelOf(codes[i], line));
            if (!levels.TryGetValue(depths, out var level))
                levels[depths] = level = NameOfLevel(codes[i], line);
            line.Cells.CopyTo(cells, 0);
            _crossing.WriteCells(codes[i], cells.AsSpan(line.Cells.Length));
            series[i] = new Series(i, columns, cells, level, _leaves.Contains(codes[i]));
        }

        return series;
    }

    private string NameOfLevel(UInt128 code, LineNode line)
    {
        var names = _crossing.ColumnsReached(code).Prepend(line.Level).Where(name => name != "");
        return string.Join('/', names.DefaultIfEmpty("Total"));
    }

    /// <summary>
    /// How the lines add up in each finest slice. Where no total has a second definition, they do so in one way.
    /// </summary>
    private Func<UInt128, LineSums> SumsBySlice()
    {
        if (_lines.Nodes.All(line => line.Definitions.Count <= 1))
        {
            var everywhere = new LineSums(_lines.Nodes, _ => true);
            return _ => everywhere;
        }

        var bySlice = new Dictionary<UInt128, LineSums>();
        foreach (var slice in _leaves.Select(_crossing.SliceOf).Distinct())
        {
            var sums = new LineSums(_lines.Nodes, line => _leaves.Contains(_crossing.With(slice, line)));
            foreach (var definition in sums.Absent)
                _partial.UnionWith(_crossing.Above(slice).Select(above => (above, definition)));
            bySlice[slice] = sums;
        }

        return code => bySlice[_crossing.SliceOf(code)];
    }

    private void LinkLines(UInt128[] codes, Series[] series, Dictionary<UInt128, int> index)
    {
        foreach (var total in series)
        {
            var slice = _crossing.SliceOf(codes[total.Index]);
            foreach (var definition in LineOf(codes[total.Index]).Definitions)
            {
                if (_partial.Contains((slice, definition)))
                    continue;
                var parts = new List<Part>();
                foreach (var (line, sign) in definition.Terms)
                {
                    if (index.TryGetValue(_crossing.With(slice, line), out var part))
                        parts.Add(new Part(series[part], line.Label, sign));
                }

                parts.ForEach(part => part.Series.Parent ??= total);
                total.Splits = [.. total.Splits, new Split(definition.Name, parts)];
            }
        }
    }

    private void LinkSlices(UInt128[] codes, Series[] series, Dictionary<UInt128, int> index)
    {
        foreach (var (d, dimension) in _crossing.Dimensions.Index())
        {
            var parts = new List<Part>?[series.Length];
            for (var i = 0; i < series.Length; i++)
            {
                var node = _crossing.NodeOf(codes[i], d);
                if (node.Depth == 0)
                    continue;
                var parent = index[Crossing.With(codes[i], d, node.Parent)];
                series[i].Parent = series[parent];
                (parts[parent] ??= []).Add(new Part(series[i], node.Label, 1));
            }

            for (var i = 0; i < series.Length; i++)
            {
                if (parts[i] is not { } found)
                    continue;
                var column = dimension.Columns[_crossing.NodeOf(codes[i], d).Depth];
                series[i].Splits = [.. series[i].Splits, new Split(column, found)];
            }
        }
    }

    private SparseRows Summing(UInt128[] codes, Dictionary<UInt128, int> index, Func<UInt128, LineSums> sumsIn)
    {
        var feeds = new SparseRows.Builder(codes.Length);
        foreach (var code in codes)
        {
            if (_leaves.Contains(code))
            {
                var slices = _crossing.Above(code);
                foreach (var (line, weight) in sumsIn(code).FedBy(_crossing.LineOf(code)))
                    slices.ForEach(slice => feeds.Add(index[_crossing.With(slice, _lines.Nodes[line])], weight));
            }

            feeds.EndRow();
        }

        return feeds.Build().Transpose();
    }

    /// <summary>Identities that hold in every finest slice hold in their totals too.</summary>
    private SparseRows Identities(Dictionary<UInt128, int> index, Func<UInt128, LineSums> sumsIn)
    {
        var rows = new SparseRows.Builder(index.Count);
        var slices = _structure.HasLines ? _leaves.Select(_crossing.SliceOf).Distinct() : [];
        foreach (var slice in slices.Order())
        {
            int LeafOf(long line) => index[_crossing.With(slice, _lines.Nodes[(int)line])];
            foreach (var identity in sumsIn(slice).Identities)
            {
                foreach (var (line, weight) in identity.OrderBy(term => LeafOf(term.Key)))
                    rows.Add(LeafOf(line), weight);
                rows.EndRow();
            }
        }

        return rows.Build();
    }
}
