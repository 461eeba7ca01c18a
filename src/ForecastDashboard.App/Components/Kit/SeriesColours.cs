using System.Runtime.CompilerServices;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Kit;

/// <summary>
/// Gives each series one colour for every chart and screen, different from those of the parts it is drawn beside.
/// Colours depend on the actuals alone, so no method, scenario or roll-up changes them.
/// </summary>
internal sealed class SeriesColours
{
    private static readonly ConditionalWeakTable<Hierarchy, SeriesColours> Cache = [];

    private readonly Hierarchy _hierarchy;
    private readonly int[] _colours;

    private SeriesColours(Hierarchy hierarchy)
    {
        _hierarchy = hierarchy;
        _colours = new int[hierarchy.Series.Count];
        Array.Fill(_colours, -1);

        var groups = hierarchy.Series.SelectMany(series => series.Splits)
            .Select(split => LargestParts.Of(hierarchy, split, Ink.PaletteSize).Shown.Select(part => part.Series).ToList()).ToList();
        var groupsOf = groups.SelectMany(group => group, (group, series) => (group, series)).ToLookup(pair => pair.series, pair => pair.group);
        foreach (var series in groups.SelectMany(group => group).Distinct())
        {
            var taken = groupsOf[series].SelectMany(group => group).Select(peer => _colours[peer.Index]).ToList();
            var first = Preferred(series);
            _colours[series.Index] = Enumerable.Range(first, Ink.PaletteSize).Select(colour => colour % Ink.PaletteSize).MinBy(colour => taken.Count(other => other == colour));
        }
    }

    public Ink this[Series series] =>
        _colours[series.Index] >= 0 ? Ink.Of(_colours[series.Index]) : series.Parent is null ? Ink.Accent : Ink.Of(series.Index);

    public static SeriesColours Of(Hierarchy hierarchy) => Cache.GetValue(hierarchy, static hierarchy => new SeriesColours(hierarchy));

    /// <summary>On crossed data, the sum of the colours of a series' margins: a Latin square, distinct along every dimension.</summary>
    private int Preferred(Series series) => _hierarchy.Structure.Dimensions.Count < 2 ? 0 : _hierarchy.Structure.Dimensions
        .Select(columns => _hierarchy.Shape.Find(SeriesKey.Of([.. series.Key.Parts.Where(part => columns.Contains(part.Column))])))
        .Sum(margin => margin is null ? 0 : Math.Max(0, _colours[margin.Index]));
}
