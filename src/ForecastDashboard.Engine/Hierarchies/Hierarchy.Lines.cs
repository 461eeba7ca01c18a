using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Engine;

// The hierarchy as a statement: lines, and the slices in which each exists.
public sealed partial class Hierarchy
{
    /// <summary>
    /// The rows of the statement, over all slices, in reading order: each subtotal after its last part, and further
    /// measures last. A tree has the parts of its first dimension and then its total.
    /// </summary>
    public IReadOnlyList<Series> Lines => Shape.Lines;

    /// <summary>The accounts, or groups of them, directly under a series and in its slice.</summary>
    public IReadOnlyList<Part> AccountsOf(Series series) =>
        Own(series).Splits.FirstOrDefault(split => Structure.LineColumns.Contains(split.Name))?.Parts ?? [];

    /// <summary>The formulas that define a series. Only a subtotal has any.</summary>
    public IReadOnlyList<Split> FormulasOf(Series series) =>
        [.. Own(series).Splits.Where(split => !Columns.Contains(split.Name))];

    /// <summary>A series' line or account, summed over every slice.</summary>
    public Series LineOf(Series series) =>
        Structure.Slices.Count == 0 ? Own(series) : Shape.Require(Shape.LineKeyOf(Own(series)));

    /// <summary>A series' labels in the slices' columns; <see cref="SeriesKey.Total"/> where it has none.</summary>
    public SeriesKey SliceOf(Series series) => Shape.SliceKeyOf(Own(series));

    /// <summary>
    /// The line or account of <paramref name="line"/> in a slice; null where nothing is posted there.
    /// </summary>
    public Series? Find(Series line, SeriesKey slice) =>
        Find(SeriesKey.Of([.. LineOf(line).Key.Parts, .. slice.Parts]));

    /// <summary>The label of a series' line or account, without its groups and its slice.</summary>
    public string LabelOf(Series series)
    {
        var line = LineOf(series);
        return Structure.LineColumns.Count > 0 && line.Key.Parts is [.., var last] ? last.Label : line.Name;
    }

    /// <summary>
    /// Whether a series is a flow or a balance. It is <see cref="Kind"/> unless its line has its own.
    /// </summary>
    public SeriesKind KindOf(Series series) => KindOf(Own(series).Index);

    /// <summary>Whether more of a series is good or bad; null unless a map or the analyst has said.</summary>
    public Sense? StatedSenseOf(Series series) => Shape.Traits.SenseOf(Own(series).Key);

    /// <summary>Whether a series is a further measure, such as heads, which stands outside the statement.</summary>
    public bool IsMeasure(Series series) => Shape.Traits.IsMeasure(Own(series).Key);

    /// <summary>A <see cref="Engine.Series.Level"/> in the data's own labels, such as "Line by Entity".</summary>
    public string NameOfLevel(string level) => LevelNames.Of(Shape, level);

    internal SeriesKind KindOf(int series) => Shape.KindOf(series) ?? Kind;
}
