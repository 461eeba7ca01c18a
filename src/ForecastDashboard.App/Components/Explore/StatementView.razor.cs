using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Kit.Tree;
using ForecastDashboard.Engine;
using Microsoft.AspNetCore.Components;
using MudBlazor.Utilities;

namespace ForecastDashboard.App.Components.Explore;

public sealed partial class StatementView
{
    private const int PageSize = 100;

    private (Series, Split?)? _rooted;
    private Outline _outline = null!;
    private PeriodGrid _grid = null!;
    private TableView _table = null!;
    private int _shown;

    [Inject]
    private Downloads Downloads { get; set; } = null!;

    private bool AllHistory => View.State["history"] == "all";

    private string Subject
    {
        get
        {
            if (!View.Hierarchy.Structure.HasLines || View.Trail.Above is not null)
                return View.Series.Name;
            var slice = Slices.NameOf(View.Hierarchy, View.Hierarchy.SliceOf(View.Series));
            return slice == "" ? View.Info.Name : slice;
        }
    }

    protected override void Build()
    {
        if (_rooted != (View.Series, View.Split))
        {
            _rooted = (View.Series, View.Split);
            _shown = PageSize;
            _outline = Opened();
        }

        _grid = new PeriodGrid(View.Forecast, View.RollUp, AllHistory ? int.MaxValue : 4);
        Show(_shown);
    }

    /// <summary>A top line brings the others with it, as a statement has them.</summary>
    private Outline Opened()
    {
        var hierarchy = View.Hierarchy;
        var isSubtotal = View.Split is { } split && hierarchy.FormulasOf(View.Series).Contains(split);
        var slice = hierarchy.SliceOf(View.Series);
        var outline = new Outline(View.Trail.Above is null ? Trail.Tops(hierarchy, slice) : [View.Trail]);
        outline.Reveal(Trail.Top(View.Series), isSubtotal ? null : View.Split);
        return outline;
    }

    private bool IsStrong(Outline.Node node) => node.IsOpen || View.Hierarchy.FormulasOf(node.Trail.Series).Count > 0;

    /// <summary>A cost is shown positive, so one that is stored negative and added is marked as taken off.</summary>
    private string TextOf(Outline.Node node)
    {
        var trail = node.Trail;
        if (node.Parent is not { } parent || View.SignOf(trail.Series) == View.SignOf(parent.Trail.Series))
            return node.Text;
        return trail.Sign > 0 ? $"− {trail.Label}" : $"+ {trail.Label}";
    }

    private string ClassOf(int column, string text) =>
        new CssBuilder("number")
            .AddClass("negative", text.EndsWith(')'))
            .AddClass("forecast", column > _grid.Past)
            .AddClass("first", column == _grid.Past + 1)
            .Build();

    private TableView TableOf(IEnumerable<Outline.Node> rows) =>
        Statement.Table(
            $"{Subject}: statement by {View.RollUp.Noun()}",
            "Line",
            _grid,
            [.. rows.Select(node => (new TableCell(node.Trail.Series.Name), node.Trail.Series))],
            View
        );

    private void Show(int rows)
    {
        _shown = rows;
        _table = TableOf(_outline.Rows.Take(rows));
    }

    private void Toggle(Outline.Node node)
    {
        _outline.SetOpen(node, !node.IsOpen);
        Show(_shown);
    }

    private void OpenLevel()
    {
        _outline.OpenLevel();
        Show(_shown);
    }
}
