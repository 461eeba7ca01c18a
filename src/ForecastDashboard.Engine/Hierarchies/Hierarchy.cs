using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine;

/// <summary>
/// Actuals for every series of a structure, totals included. It never changes, and is safe to share between threads.
/// </summary>
public sealed partial class Hierarchy
{
    private readonly Lazy<Histories> _histories;

    /// <summary>Takes over <paramref name="values"/>, in which only the leaves' rows need be set.</summary>
    internal Hierarchy(Shape shape, Period first, Matrix values, SeriesKind kind, FiscalCalendar calendar)
    {
        Shape = shape;
        First = first;
        Values = values;
        Kind = kind;
        Calendar = first.Frequency.HasCalendar() ? first.Calendar : calendar;
        foreach (var total in shape.Totals)
        {
            var leaves = shape.Summing.Indices(total);
            values.Row(total).Fill(leaves.IsEmpty ? 0 : double.NaN);
            for (var p = 0; p < leaves.Length; p++)
                AddKnown(values.Row(leaves[p]), shape.Summing.Values(total)[p], values.Row(total));
        }

        _histories = new(() => new Histories(this));
    }

    /// <summary>How the series add up.</summary>
    public Structure Structure => Shape.Structure;

    /// <summary>Every series, level by level from the top.</summary>
    public IReadOnlyList<Series> Series => Shape.Series;

    /// <summary>
    /// The series that are part of nothing: the total, a statement's top lines, or every unrelated series.
    /// </summary>
    public IReadOnlyList<Series> Roots => Shape.Roots;

    /// <summary>The series that have no parts.</summary>
    public IReadOnlyList<Series> Leaves => field ??= [.. Shape.Leaves.Select(index => Series[index])];

    /// <summary>Whether any series is made of others, so that there is something to reconcile.</summary>
    public bool HasTotals => Shape.Totals.Length > 0;

    /// <summary>The key columns, in the structure's order.</summary>
    public IReadOnlyList<string> Columns => Shape.Columns;

    /// <summary>The first period of actuals.</summary>
    public Period First { get; }

    /// <summary>The last period of actuals.</summary>
    public Period Last => First + (Periods - 1);

    /// <summary>How many periods there are.</summary>
    public int Periods => Values.Columns;

    /// <summary>How long a period lasts.</summary>
    public Frequency Frequency => First.Frequency;

    /// <summary>
    /// Whether the values are flows or balances. A line may differ: see <see cref="KindOf(Series)"/>.
    /// </summary>
    public SeriesKind Kind { get; }

    /// <summary>The calendar by which periods roll up.</summary>
    public FiscalCalendar Calendar { get; }

    /// <summary>The currency into which the actuals were translated; null where they were not.</summary>
    public string? Currency { get; private init; }

    internal Shape Shape { get; }

    /// <summary>Null where no row is in a foreign currency.</summary>
    internal Translation? Translation { get; private init; }

    /// <summary>The same actuals with no movement of exchange rates in them, which models are fitted to.</summary>
    internal Hierarchy AtConstantRates => ConstantTwin?.Value ?? this;

    /// <summary>The values of further measures past the last actual. A plan applies them.</summary>
    internal IReadOnlyList<Target> Planned { get; private init; } = [];

    /// <summary>
    /// Series by periods, NaN where there is no actual. A total is the sum of the parts that are there.
    /// </summary>
    internal Matrix Values { get; }

    /// <summary>What models see of each series.</summary>
    internal Histories Histories => _histories.Value;

    private Lazy<Hierarchy>? ConstantTwin { get; init; }

    /// <summary>The series with this key.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public Series this[SeriesKey key] => Shape.Require(key);

    /// <summary>
    /// Forms every total that the structure defines. The order of the rows does not affect any value.
    /// </summary>
    /// <exception cref="InputException">The structure does not fit the actuals.</exception>
    public static Hierarchy From(Actuals actuals, Structure structure)
    {
        var periods = actuals.Rows.Count == 0 ? 0 : actuals.Rows[0].Values.Length;
        if (periods == 0)
            throw new InputException("There are no actuals. Give at least one series with one period.");
        if (actuals.Rows.Any(row => row.Values.Length != periods || row.Labels.Count != actuals.Columns.Count))
            throw new ArgumentException(
                "Every row needs a label for each column, and the same number of values.",
                nameof(actuals)
            );
        if (actuals.Rows.FirstOrDefault(row => Array.Exists(row.Values, value => Math.Abs(value) > 1e100)) is { } huge)
            throw new InputException(
                $"\"{string.Join(" / ", huge.Labels)}\" has a value beyond 1e100, "
                    + "which is too large to forecast. Correct it, or use a larger unit."
            );

        var rows = actuals.Rows.ToArray();
        if (!actuals.KeepOrder)
            Array.Sort(rows, CompareRows);
        var (shape, leafOfRow) = Shape.From(
            structure,
            actuals.Columns,
            [.. rows.Select(row => row.Labels)],
            actuals.KeepOrder,
            actuals.KeepOrder ? null : actuals.Rows.Select(row => row.Labels)
        );
        EngineLimits.Require(
            (long)shape.Count * periods,
            EngineLimits.Values,
            "series times periods",
            "Use a coarser frequency, fewer periods or fewer key columns."
        );

        List<(int Leaf, ActualsRow Row)> postings = [.. leafOfRow.Zip(rows).Where(posting => posting.First >= 0)];
        Matrix Posted(Func<ActualsRow, double[]> valuesOf)
        {
            var values = new Matrix(shape.Count, periods);
            Array.Fill(values.Values, double.NaN);
            foreach (var (leaf, row) in postings)
                AddKnown(valuesOf(row), 1, values.Row(leaf));
            return values;
        }

        var (first, kind, calendar) = (actuals.First, actuals.Kind, actuals.Calendar);
        var translation = Translation.Of(actuals, postings);
        var constant = translation is null
            ? null
            : new Hierarchy(shape, first, Posted(row => translation.AtConstantRates(row, first)), kind, calendar);
        return new Hierarchy(shape, first, Posted(row => row.Values), kind, calendar)
        {
            Currency = actuals.Rates?.Currency,
            Translation = translation,
            ConstantTwin = constant is null ? null : new(constant),
            Planned = PlannedOn(shape, actuals, postings),
        };
    }

    /// <summary>A series' actuals from <see cref="First"/> on, with NaN where there is none.</summary>
    /// <exception cref="ArgumentException">The series belongs to another hierarchy.</exception>
    public ReadOnlySpan<double> ActualsOf(Series series) => Values.Row(Own(series).Index);

    /// <summary>The series with this key, or null.</summary>
    public Series? Find(SeriesKey key) => Shape.Find(key);

    /// <summary>
    /// Reads <c>Total</c>, <c>State=Victoria,Purpose=Holiday</c>, or a name that only one series has.
    /// </summary>
    /// <exception cref="InputException">No series fits, or several do.</exception>
    public Series Named(string text) => SeriesNames.Find(Shape, text);

    /// <summary>The leaves that make a series, by its first definition. A leaf is made of itself.</summary>
    /// <exception cref="ArgumentException">The series belongs to another hierarchy.</exception>
    public IReadOnlyList<Series> LeavesOf(Series series) =>
        Array.ConvertAll(Shape.Summing.Indices(Own(series).Index).ToArray(), index => Series[index]);

    /// <summary>Refuses a series of another hierarchy, whose position would name some other series here.</summary>
    internal Series Own(Series series)
    {
        var isOwn = series.Index < Series.Count && ReferenceEquals(Series[series.Index], series);
        return isOwn
            ? series
            : throw new ArgumentException(
                $"\"{series.Name}\" belongs to another hierarchy. Look it up here by its key.",
                nameof(series)
            );
    }

    /// <summary>The same series as they were known after the first so many periods.</summary>
    internal Hierarchy Take(int periods) => periods == Periods ? this : Slice(0, periods);

    internal Hierarchy Slice(int start, int periods) =>
        new(Shape, First + start, Values.Slice(start, periods), Kind, Calendar)
        {
            Currency = Currency,
            Translation = Translation,
            ConstantTwin = Translation is null ? null : new(() => AtConstantRates.Slice(start, periods)),
        };

    /// <summary>Planned values of rows that share a leaf are added. Those of no row are passed over.</summary>
    private static List<Target> PlannedOn(Shape shape, Actuals actuals, List<(int Leaf, ActualsRow Row)> postings)
    {
        if (actuals.Planned.Count == 0)
            return [];
        static string Joined(IReadOnlyList<string> labels) => string.Join('\0', labels);
        var leafOf = postings.ToLookup(posting => Joined(posting.Row.Labels), posting => posting.Leaf);
        var cells = actuals.Planned.SelectMany(planned =>
            leafOf[Joined(planned.Labels)].Take(1).Select(leaf => (Leaf: leaf, planned.Period, planned.Value))
        );
        var sums = cells.AggregateBy(cell => (cell.Leaf, cell.Period), 0.0, (sum, cell) => sum + cell.Value);
        return [.. sums.Select(sum => new Target(shape.Series[sum.Key.Leaf].Key, sum.Key.Period, sum.Value))];
    }

    private static int CompareRows(ActualsRow left, ActualsRow right)
    {
        var byLabel = LabelOrder.Compare(left.Labels, right.Labels);
        return byLabel != 0 ? byLabel : left.Values.AsSpan().SequenceCompareTo(right.Values);
    }

    private static void AddKnown(ReadOnlySpan<double> source, double factor, Span<double> target)
    {
        for (var t = 0; t < source.Length; t++)
        {
            if (!double.IsNaN(source[t]))
                target[t] = (double.IsNaN(target[t]) ? 0 : target[t]) + (factor * source[t]);
        }
    }
}
