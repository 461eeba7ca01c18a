using ForecastDashboard.Analysis.Insights;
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

    protected override void Build()
    {
        if (_rooted != (View.Series, View.Split))
        {
            // A top line brings the other top lines with it, as a statement has them.
            var tops = View.Trail.Above is null ? View.Hierarchy.Roots.Select(Trail.Top).ToList() : [View.Trail];
            _rooted = (View.Series, View.Split);
            _outline = new Outline(tops);
            _shown = PageSize;
            _outline.Reveal(Trail.Top(View.Series), View.Split);
            if (!View.Hierarchy.Structure.HasTotal)
                _outline.OpenWhileShort();
        }

        _grid = new PeriodGrid(View.Forecast, View.RollUp, AllHistory ? int.MaxValue : 4);
        Show(_shown);
    }

    private string ClassOf(int column, string text) =>
        new CssBuilder("number")
            .AddClass("negative", text.EndsWith(')'))
            .AddClass("forecast", column > _grid.Past)
            .AddClass("first", column == _grid.Past + 1)
            .Build();

    private TableView TableOf(IEnumerable<Outline.Node> rows) =>
        Statement.Table(
            $"{View.Series.Name}: statement by {View.RollUp.Noun()}",
            "Line",
            _grid,
            [.. rows.Select(node => (node.Trail.Series.Name, node.Trail.Series))],
            View.Numbers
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

    private string LabelOf(Outline.Node node) =>
        node.Depth == 0 || View.Hierarchy.Structure.HasTotal ? node.Trail.Label : node.Trail.Signed;
}
