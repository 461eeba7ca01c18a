using ForecastDashboard.App.Components.Kit.Tree;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Import.Maps;

/// <summary>A label of one dimension: a line, an account, a cost centre.</summary>
/// <param name="Series">A series whose innermost label this is.</param>
/// <param name="Label">The label.</param>
/// <param name="Group">The label that it stands under; null at the top.</param>
internal sealed record MapRow(Series Series, string Label, MapRow? Group)
{
    public int Depth => Group is null ? 0 : Group.Depth + 1;

    /// <summary>Its labels from the outermost in, which identify it from one reading to the next.</summary>
    public string Path => Group is null ? Label : $"{Group.Path} / {Label}";

    /// <summary>Whether a formula makes it, so that it has no place of its own in a map.</summary>
    public bool IsSubtotal { get; init; }
}

/// <summary>Every label of one dimension, each before those that stand under it.</summary>
internal sealed class MapOutline
{
    private readonly ILookup<string?, MapRow> _byGroup;

    /// <param name="hierarchy">The series.</param>
    /// <param name="dimension">0 for the lines, and from 1 for the slices.</param>
    public MapOutline(Hierarchy hierarchy, int dimension)
    {
        Rows = dimension == 0 ? [.. LinesOf(hierarchy)] : SlicesOf(hierarchy, Slices.Of(hierarchy)[dimension - 1]);
        _byGroup = Rows.ToLookup(row => row.Group?.Path);
    }

    public IReadOnlyList<MapRow> Rows { get; }

    public bool HasParts(MapRow row) => _byGroup.Contains(row.Path);

    /// <summary>The labels that can change places with a row, itself included, in their order.</summary>
    public List<MapRow> SiblingsOf(MapRow row) => [.. _byGroup[row.Group?.Path].Where(other => !other.IsSubtotal)];

    private static IEnumerable<MapRow> LinesOf(Hierarchy hierarchy)
    {
        IEnumerable<MapRow> AndAccounts(Series series, MapRow? group)
        {
            var isSubtotal = hierarchy.FormulasOf(series).Count > 0;
            var row = new MapRow(series, hierarchy.LabelOf(series), group) { IsSubtotal = isSubtotal };
            return hierarchy.AccountsOf(series).SelectMany(part => AndAccounts(part.Series, row)).Prepend(row);
        }

        return hierarchy.Lines.Where(line => line.Key.Parts.Count > 0).SelectMany(line => AndAccounts(line, null));
    }

    private static List<MapRow> SlicesOf(Hierarchy hierarchy, Slices slices)
    {
        var rows = new List<MapRow>();
        var byMember = new Dictionary<SeriesKey, MapRow>();
        foreach (var member in slices.Members.Skip(1))
        {
            var series = hierarchy.Roots.Select(line => hierarchy.Find(line, member)).OfType<Series>().First();
            var group = byMember.GetValueOrDefault(SeriesKey.Of([.. member.Parts.SkipLast(1)]));
            rows.Add(byMember[member] = new MapRow(series, member.Parts[^1].Label, group));
        }

        return rows;
    }
}
