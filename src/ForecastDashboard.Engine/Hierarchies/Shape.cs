using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>
/// The series of a hierarchy and how they add up, without any values. Trees, crossings and formulas all end here as
/// sparse rows. Series stand level by level, so a total always precedes its parts.
/// </summary>
internal sealed class Shape
{
    private readonly Lazy<Dictionary<SeriesKey, Series>> _byKey;
    private readonly Lazy<SeriesKind?[]?> _kinds;
    private readonly Lazy<SparseRows> _constraints;
    private readonly Lazy<ConstraintPattern> _pattern;

    /// <param name="structure">What the shape was built from.</param>
    /// <param name="columns">The key columns, in the structure's order.</param>
    /// <param name="series">Every series.</param>
    /// <param name="summing">Each series in terms of leaves, by its first definition.</param>
    /// <param name="identities">
    /// Independent rows over the leaves that must come to 0, from totals with several definitions.
    /// </param>
    /// <param name="lines">A statement's lines in reading order; null for any other structure.</param>
    public Shape(
        Structure structure,
        IReadOnlyList<string> columns,
        Series[] series,
        SparseRows summing,
        SparseRows? identities = null,
        IReadOnlyList<Series>? lines = null
    )
    {
        Structure = structure;
        Columns = columns;
        Series = series;
        Summing = summing;
        Identities = identities ?? new SparseRows.Builder(series.Length).Build();
        Leaves = [.. series.Where(one => one.IsLeaf).Select(one => one.Index)];
        Totals = [.. series.Where(one => !one.IsLeaf).Select(one => one.Index)];
        Roots = [.. series.Where(one => one.Parent is null)];
        Levels = [.. series.Select(one => one.Level).Distinct()];
        Lines = lines ?? TopLines(structure, Roots);
        Traits = new TraitIndex(structure.Traits);
        _kinds = new(ResolveKinds);
        _byKey = new(() => series.ToDictionary(one => one.Key));
        _constraints = new(BuildConstraints);
        _pattern = new(() => new ConstraintPattern(Constraints));
    }

    public Structure Structure { get; }

    public IReadOnlyList<string> Columns { get; }

    public IReadOnlyList<Series> Series { get; }

    public int Count => Series.Count;

    public int[] Leaves { get; }

    public int[] Totals { get; }

    /// <summary>
    /// The series that are part of nothing: the total, the top lines of a statement, or every unrelated series.
    /// </summary>
    public IReadOnlyList<Series> Roots { get; }

    public IReadOnlyList<string> Levels { get; }

    /// <summary>See <see cref="Hierarchy.Lines"/>.</summary>
    public IReadOnlyList<Series> Lines { get; }

    public TraitIndex Traits { get; }

    /// <summary>
    /// Row i gives series i as a signed sum of leaves; a leaf's row is itself. Columns are series indices.
    /// </summary>
    public SparseRows Summing { get; }

    public SparseRows Identities { get; }

    /// <summary>
    /// C in C y = 0: each total less its leaves, in the order of <see cref="Totals"/>, and then the identities.
    /// </summary>
    public SparseRows Constraints => _constraints.Value;

    /// <summary>The ordering and fill of C W C', which every method and origin shares.</summary>
    public ConstraintPattern Pattern => _pattern.Value;

    /// <summary>
    /// Builds the shape over rows of labels. Each row maps to the leaf it feeds, or to -1 where formulas define it.
    /// </summary>
    public static (Shape Shape, int[] LeafOfRow) From(
        Structure structure,
        IReadOnlyList<string> columns,
        IReadOnlyList<IReadOnlyList<string>> rows,
        bool keepOrder = false,
        IEnumerable<IReadOnlyList<string>>? unsorted = null
    )
    {
        if (structure == Structure.None)
            return columns.Count == 0 ? From(Structure.Of(), columns, rows) : UnrelatedShape.Build(columns, rows);

        return new ShapeBuilder(structure, new LabelledRows(columns, rows, keepOrder) { Unsorted = unsorted }).Build();
    }

    /// <summary>Null where a series has the kind of the whole data set.</summary>
    public SeriesKind? KindOf(int series) => _kinds.Value?[series];

    public SeriesKey LineKeyOf(Series series) =>
        SeriesKey.Of([.. series.Key.Parts.Where(part => !IsSliceColumn(part.Column))]);

    public SeriesKey SliceKeyOf(Series series) =>
        SeriesKey.Of([.. series.Key.Parts.Where(part => IsSliceColumn(part.Column))]);

    public Series? Find(SeriesKey key) => _byKey.Value.GetValueOrDefault(key);

    public Series Require(SeriesKey key) => Find(key) ?? throw NoSuchSeries(key.ToString());

    public InputException NoSuchSeries(string name) =>
        new($"There is no series \"{name}\". Name one by its whole key, such as \"{Series[^1].Key}\".");

    /// <summary>Overwrites every total's row with the sum of its leaves' rows.</summary>
    public void SumLeaves(Matrix values)
    {
        foreach (var total in Totals)
        {
            values.Row(total).Clear();
            if (values.Columns == 1)
                values.Values[total] = Summing.Dot(total, values.Values);
            else
                Dense.AddRows(Summing.Indices(total), Summing.Values(total), values, values.Row(total));
        }
    }

    private static IReadOnlyList<Series> TopLines(Structure structure, IReadOnlyList<Series> roots)
    {
        if (!structure.HasTotal)
            return roots;
        var first = roots[0].Splits.FirstOrDefault(split => structure.LineColumns.Contains(split.Name));
        return [.. (first?.Parts ?? []).Select(part => part.Series), roots[0]];
    }

    private bool IsSliceColumn(string column) => Structure.Slices.Any(columns => columns.Contains(column));

    /// <summary>
    /// A kind that is stated passes down to the parts that have none. A total then takes the kind of its leaves where
    /// they agree, so that it rolls up as they do.
    /// </summary>
    private SeriesKind?[]? ResolveKinds()
    {
        if (Structure.Traits.All(traits => traits.Kind is null))
            return null;
        var kinds = new SeriesKind?[Count];
        foreach (var series in Series)
            kinds[series.Index] = Traits.KindOf(series.Key) ?? (series.Parent is { } total ? kinds[total.Index] : null);
        foreach (var total in Totals)
        {
            var ofLeaves = Summing.Indices(total).ToArray().Select(leaf => kinds[leaf]);
            if (ofLeaves.Distinct().ToList() is [var shared])
                kinds[total] = shared;
        }

        return kinds;
    }

    private SparseRows BuildConstraints()
    {
        var rows = new SparseRows.Builder(Count);
        foreach (var total in Totals)
        {
            rows.Add(total, 1);
            rows.Add(Summing, total, -1);
            rows.EndRow();
        }

        for (var i = 0; i < Identities.Rows; i++)
        {
            rows.Add(Identities, i);
            rows.EndRow();
        }

        return rows.Build();
    }
}
