using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Kit.Tree;

/// <summary>
/// A series and the way down to it. On crossed data there are several ways, and the order of the key's columns says
/// which one was taken, so a link keeps its breadcrumb. In a statement the way starts at the line, within its slice.
/// </summary>
internal sealed class Trail
{
    private Trail(Series series, string label, int sign, Split? from, Trail? above)
    {
        Series = series;
        Label = label;
        Sign = sign;
        From = from;
        Above = above;
        Depth = above is null ? 0 : above.Depth + 1;
    }

    public Series Series { get; }

    /// <summary>Its name within its parent.</summary>
    public string Label { get; }

    /// <summary>-1 where its parent's formula subtracts it.</summary>
    public int Sign { get; }

    /// <summary>Its label after its sign, as a line of a formula.</summary>
    public string Signed => Sign < 0 ? $"− {Label}" : $"+ {Label}";

    /// <summary>Whether it is a term of the formula above it, and so another line and not a part of this one.</summary>
    public bool IsTerm => Above is not null && Series.Key.Parts.Count == Above.Series.Key.Parts.Count;

    /// <summary>The split of the series above that holds this one.</summary>
    public Split? From { get; }

    public Trail? Above { get; }

    public int Depth { get; }

    /// <summary>The series' key, with its columns in the order in which they were drilled.</summary>
    public SeriesKey Key =>
        Above is null || IsTerm ? Series.Key : SeriesKey.Of([.. Above.Key.Parts.Union(Series.Key.Parts)]);

    /// <summary>From the top down to this one.</summary>
    public IReadOnlyList<Trail> Steps => Above is null ? [this] : [.. Above.Steps, this];

    public static Trail Top(Series root) => new(root, root.Name, 1, null, null);

    /// <summary>A statement's lines in a slice, in reading order; for any other structure, its tops.</summary>
    public static List<Trail> Tops(Hierarchy hierarchy, SeriesKey slice)
    {
        if (!hierarchy.Structure.HasLines)
            return [.. hierarchy.Roots.Select(Top)];
        var lines = hierarchy.Lines.Select(line => hierarchy.Find(line, slice)).OfType<Series>();
        return [.. lines.Select(line => ToLine(hierarchy, line))];
    }

    /// <summary>
    /// The way to a series, which is the first top line where the key is null; null where there is no such series.
    /// </summary>
    public static Trail? To(Hierarchy hierarchy, SeriesKey? key)
    {
        if ((key is null ? hierarchy.Roots[0] : hierarchy.Find(key)) is not { } series)
            return null;
        if (hierarchy.Structure.HasLines)
            return ToLine(hierarchy, series);
        if (series.Parent is null)
            return Top(series);

        var drilled = To(hierarchy, SeriesKey.Of([.. key!.Parts.SkipLast(1)]));
        return drilled?.Down(series) ?? To(hierarchy, series.Parent.Key)!.Down(series);
    }

    public Trail Down(Split split, Part part) => new(part.Series, part.Label, part.Sign, split, this);

    private static Trail ToLine(Hierarchy hierarchy, Series series)
    {
        var line = hierarchy.LineOf(series);
        if (line.Key.Parts.Count <= 1)
            return new(series, line.Name, 1, null, null);
        return ToLine(hierarchy, hierarchy.Find(line.Parent!, hierarchy.SliceOf(series))!).Down(series)!;
    }

    private Trail? Down(Series child) =>
        (
            from split in Series.Splits
            from part in split.Parts
            where part.Series == child
            select Down(split, part)
        ).FirstOrDefault();
}
