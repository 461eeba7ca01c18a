using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Engine;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace ForecastDashboard.App.Components.Import.Maps;

public sealed partial class MapEditor
{
    private const int PageSize = 100;
    private const string MarkedNote = ", as marked on the Statement";

    private readonly HashSet<string> _ticked = [];
    private readonly HashSet<string> _opened = [];
    private (Hierarchy Hierarchy, int Dimension, MapOutline Outline, CostSense Sense)? _built;
    private List<CostMark> _marks = [];
    private int _dimension;
    private int _limit = PageSize;
    private bool _isOpen;

    [Parameter]
    public bool StartsOpen { get; set; }

    protected override void OnInitialized() => _isOpen = StartsOpen;

    private static List<(int Dimension, string Name)> DimensionsOf(Hierarchy hierarchy) =>
        [(0, "Lines"), .. hierarchy.Structure.Slices.Select((columns, d) => (d + 1, columns[^1]))];

    private static void Toggle(HashSet<string> paths, MapRow row)
    {
        if (!paths.Add(row.Path))
            paths.Remove(row.Path);
    }

    private MapOutline OutlineOf(Hierarchy hierarchy)
    {
        _dimension = Math.Min(_dimension, hierarchy.Structure.Slices.Count);
        if (_built?.Hierarchy != hierarchy || _built?.Dimension != _dimension)
            _built = (hierarchy, _dimension, new MapOutline(hierarchy, _dimension), SenseIn(hierarchy));
        return _built.Value.Outline;
    }

    /// <summary>As the Statement will have it, where her marks go before what a map says.</summary>
    private CostSense SenseIn(Hierarchy hierarchy)
    {
        var names = new NameChanges(Session.Preview?.Renamings ?? []);
        var marks = Session.Basis?.CostMarks ?? [];
        var followed = marks.Select(mark => (Mark: mark, Now: names.Follow(mark.Series, hierarchy)));
        _marks = [.. followed.Where(one => !one.Now.IsMerged).Select(one => one.Mark with { Series = one.Now.Key })];
        return new CostSense(hierarchy, _marks, Session.Basis?.Info.Name ?? "");
    }

    private bool IsMarked(MapRow row) => _marks.Exists(mark => mark.Series == row.Series.Key);

    private void ShowDimension(int dimension)
    {
        _dimension = dimension;
        _ticked.Clear();
        _opened.Clear();
    }

    private List<MapRow> Ticked(MapOutline outline) => [.. outline.Rows.Where(row => _ticked.Contains(row.Path))];

    private bool IsInSight(MapRow row) =>
        row.Group is not { } group || (_opened.Contains(group.Path) && IsInSight(group));

    private string TwistOf(MapRow row) =>
        _opened.Contains(row.Path) ? Icons.Material.Outlined.ExpandMore : Icons.Material.Outlined.ChevronRight;

    private string SenseOf(Hierarchy hierarchy, MapRow row)
    {
        if (_built!.Value.Sense.IsCost(row.Series))
            return "Cost";
        return hierarchy.IsMeasure(row.Series) && hierarchy.StatedSenseOf(row.Series) is null ? "Measure" : "Income";
    }
}
