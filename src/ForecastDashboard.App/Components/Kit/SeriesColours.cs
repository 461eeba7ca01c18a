using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Kit;

/// <summary>
/// Gives each series its colour for every chart and screen, different from those of the parts it is drawn beside. On
/// crossed
/// data a part takes the colour of its label, so a product looks the same in every region. Colours depend on the
/// actuals
/// alone, so no method, scenario or roll-up changes them.
/// </summary>
internal sealed class SeriesColours
{
    private static readonly ConditionalWeakTable<Hierarchy, SeriesColours> Cache = [];

    private readonly Hierarchy _hierarchy;
    private readonly ConcurrentDictionary<Split, LargestParts> _largest = [];
    private readonly ConcurrentDictionary<Split, Dictionary<Series, int>> _colours = [];

    private SeriesColours(Hierarchy hierarchy) => _hierarchy = hierarchy;

    /// <summary>Its colour under its parent. The top, and the long tail, take the theme's accent.</summary>
    public Ink this[Series series] =>
        series.Parent?.Splits.Select(split => In(split, series)).FirstOrDefault(ink => ink is not null) ?? Ink.Accent;

    public static SeriesColours Of(Hierarchy hierarchy) =>
        Cache.GetValue(hierarchy, static hierarchy => new SeriesColours(hierarchy));

    /// <summary>The parts that have a colour of their own, and the long tail.</summary>
    public LargestParts Largest(Split split) =>
        _largest.GetOrAdd(split, split => LargestParts.Of(_hierarchy, split, Ink.PaletteSize));

    /// <summary>A part's colour; null in the long tail.</summary>
    public Ink? In(Split split, Series part) =>
        _colours.GetOrAdd(split, Assign).TryGetValue(part, out var colour) ? Ink.Of(colour) : null;

    private Dictionary<Series, int> Assign(Split split)
    {
        var parts = Largest(split).Shown.Select(part => part.Series).Distinct().ToList();
        var colours = new Dictionary<Series, int>();
        foreach (var part in parts)
        {
            var rank = RankOf(LabelOf(part, split));
            if (rank >= 0 && !colours.ContainsValue(rank))
                colours[part] = rank;
        }

        foreach (var part in parts.Where(part => !colours.ContainsKey(part)))
            colours[part] = Enumerable.Range(0, Ink.PaletteSize).Except(colours.Values).First();
        return colours;
    }

    /// <summary>The series with this part's label that is summed over every other dimension.</summary>
    private Series LabelOf(Series part, Split split) =>
        _hierarchy.Structure.Dimensions.FirstOrDefault(columns => columns.Contains(split.Name)) is { } columns
            ? _hierarchy.Find(SeriesKey.Of([.. part.Key.Parts.Where(cell => columns.Contains(cell.Column))])) ?? part
            : part;

    private int RankOf(Series series) =>
        series
            .Parent?.Splits.Select(split => Largest(split).Shown.ToList().FindIndex(part => part.Series == series))
            .FirstOrDefault(rank => rank >= 0, -1)
        ?? -1;
}
