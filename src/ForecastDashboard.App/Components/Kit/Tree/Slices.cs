using System.Runtime.CompilerServices;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Kit.Tree;

/// <summary>One dimension by which the lines can be sliced, with every label in it as an outline.</summary>
internal sealed class Slices
{
    private static readonly ConditionalWeakTable<Hierarchy, Slices[]> Cache = [];

    private Slices(Hierarchy hierarchy, IReadOnlyList<string> columns)
    {
        Columns = columns;

        // The line with the most leaves comes first, since it has nearly every label, and has them in their order.
        var tops = hierarchy.Roots.OrderByDescending(root => hierarchy.LeavesOf(root).Count);
        Members = [SeriesKey.Total, .. Under([.. tops])];
    }

    /// <summary>From the outermost in.</summary>
    public IReadOnlyList<string> Columns { get; }

    public string Name => Columns[^1];

    /// <summary>The whole dimension, and then each label before those within it.</summary>
    public IReadOnlyList<SeriesKey> Members { get; }

    public static IReadOnlyList<Slices> Of(Hierarchy hierarchy) =>
        Cache.GetValue(hierarchy, static one => [.. one.Structure.Slices.Select(columns => new Slices(one, columns))]);

    /// <summary>A slice's innermost label in each dimension: "Britain, Sales". Empty for the whole.</summary>
    public static string NameOf(Hierarchy hierarchy, SeriesKey slice) =>
        string.Join(", ", hierarchy.Structure.Slices.Select(columns => Innermost(slice, columns)).OfType<string>());

    public static string? Innermost(SeriesKey key, IReadOnlyList<string> columns) =>
        columns.Select(key.LabelIn).LastOrDefault(label => label is not null);

    /// <summary>The part of a slice that lies in this dimension.</summary>
    public SeriesKey In(SeriesKey slice) => SeriesKey.Of([.. slice.Parts.Where(part => Columns.Contains(part.Column))]);

    /// <summary>A slice with another member of this dimension in place of its own.</summary>
    public SeriesKey With(SeriesKey slice, SeriesKey member) =>
        SeriesKey.Of([.. slice.Parts.Where(part => !Columns.Contains(part.Column)), .. member.Parts]);

    private IEnumerable<SeriesKey> Under(List<Series> totals)
    {
        var splits = totals.SelectMany(total => total.Splits).Where(split => Columns.Contains(split.Name));
        foreach (var member in splits.SelectMany(split => split.Parts).GroupBy(part => In(part.Series.Key)))
        {
            yield return member.Key;
            foreach (var inner in Under([.. member.Select(part => part.Series)]))
                yield return inner;
        }
    }
}
