using Bunit;
using ForecastDashboard.App.Components;
using ForecastDashboard.App.Components.Kit.Tree;
using Microsoft.AspNetCore.Components.Web;

namespace ForecastDashboard.App.Tests.Kit;

public sealed class SeriesTreeTests : IAsyncDisposable
{
    private readonly BunitContext _context = new();
    private readonly List<string> _chosen = [];
    private readonly IRenderedComponent<SeriesTree> _tree;

    public SeriesTreeTests()
    {
        _context.JSInterop.Mode = JSRuntimeMode.Loose;
        _context.Services.AddDashboardServices();
        var version = TestWorkspace.Generated();
        _tree = _context.Render<SeriesTree>(parameters =>
            parameters
                .Add(tree => tree.Hierarchy, Hierarchy.From(version.Actuals, version.Structure))
                .Add(tree => tree.OnSelect, key => _chosen.Add(key.ToString()))
        );
    }

    private IEnumerable<string> Rows => _tree.FindAll(".label").Select(row => row.TextContent);

    public ValueTask DisposeAsync() => _context.DisposeAsync();

    [Theory]
    [InlineData("ArrowUp", "Total")]
    [InlineData("End ArrowDown", "Group 2")]
    [InlineData("ArrowDown ArrowRight", "Group 1")]
    [InlineData("ArrowDown ArrowRight ArrowRight", "Item 1")]
    [InlineData("End ArrowRight PageDown ArrowLeft", "Group 2")]
    [InlineData("ArrowLeft ArrowDown", "Total")]
    [InlineData("g g", "Group 2")]
    public void Keys_move_as_the_tree_pattern_has_it(string keys, string active)
    {
        foreach (var key in keys.Split(' '))
            _tree.Find("[role=tree]").KeyDown(new KeyboardEventArgs { Key = key });

        Assert.Equal(
            active,
            _tree.Find($"#{_tree.Find("[role=tree]").GetAttribute("aria-activedescendant")} .label").TextContent
        );
        Assert.Empty(_chosen);
    }

    [Fact]
    public void The_selected_series_is_revealed_and_tells_a_screen_reader_where_it_stands()
    {
        _tree.Render(parameters =>
            parameters.Add(tree => tree.Selected, SeriesKey.Of(("Group", "Group 2"), ("Item", "Item 5")))
        );

        var selected = Assert.Single(_tree.FindAll("[aria-selected=true]"));
        Assert.Equal(["Total", "Group 1", "Group 2", "Item 4", "Item 5"], Rows);
        Assert.Equal(
            ("Item 5", "3", "2", "2"),
            (
                selected.TextContent,
                selected.GetAttribute("aria-level"),
                selected.GetAttribute("aria-posinset"),
                selected.GetAttribute("aria-setsize")
            )
        );
    }

    [Fact]
    public void Search_finds_words_at_any_level_and_Enter_takes_the_first()
    {
        _tree.Find("input").Input("ITEM 2");
        Assert.Equal(
            ["Item 2", "Group 1", "Item 4", "Group 2", "Item 5", "Group 2"],
            _tree.FindAll(".found > span").Select(part => part.TextContent)
        );
        _tree.Find("input").KeyDown(new KeyboardEventArgs { Key = "Enter" });
        Assert.Equal(["Group=Group 1,Item=Item 2"], _chosen);

        _tree.Find("input").Input("nothing");
        Assert.StartsWith("No series matches", _tree.Find("[role=status]").TextContent);
    }
}
