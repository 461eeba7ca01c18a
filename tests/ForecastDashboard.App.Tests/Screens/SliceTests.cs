using Bunit;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.App.Tests.Screens;

/// <summary>Explore on a statement for each entity and cost centre. In 2023, t runs from 12 to 15 and sums to 54.</summary>
public sealed class SliceTests : ScreenTest
{
    private string[] Tree => [.. App.FindAll("[role=treeitem] .label").Select(TextOf)];

    private string[] Breadcrumb => [.. App.FindAll("nav[aria-label=Breadcrumb] a").Select(TextOf)];

    [Fact]
    public async Task A_picked_slice_keeps_the_line_and_shows_only_the_lines_that_it_has()
    {
        await StartAsync("explore", Company());
        await UntilAsync(() => Assert.Equal(["Revenue", "Payroll", "Profit"], Tree));

        await SetAsync("Entity", "South");

        Assert.Equal("Profit", Text("h1"));
        Assert.Equal(["All", "South"], Breadcrumb);
        Assert.StartsWith("2023 outlook | (308)", Figures[0]);
        await UntilAsync(() => Assert.Equal(["Payroll", "Profit"], Tree));
    }

    [Fact]
    public async Task A_slice_that_lacks_the_line_shows_the_nearest_that_it_has()
    {
        await StartAsync("explore?series=Line%3DRevenue", Company());

        await SetAsync("Entity", "South");

        Assert.Equal("series=Line=Profit,Entity=South", Query);
        await OpenListAsync("Centre");
        Assert.Equal("true", Option("Shop").GetAttribute("aria-disabled"));
    }

    [Fact]
    public async Task A_line_drills_by_any_dimension_and_then_by_account()
    {
        await StartAsync("explore?series=Line%3DPayroll", Company());

        await ClickAsync("By Entity");
        await ClickAsync("North");
        await ClickAsync("Bonus");

        Assert.Equal(["All", "North", "Payroll"], Breadcrumb);
        Assert.StartsWith("2023 outlook | 94", Figures[0]);
        await ClickAsync("All");
        Assert.Equal("series=Line=Payroll,Account=Bonus&by=Entity", Query);
    }

    [Fact]
    public async Task The_headline_can_show_next_year()
    {
        await StartAsync("explore?series=Line%3DRevenue", Company());

        await ClickAsync("2024");

        Assert.Equal("2024 outlook | 2,700 | All of it is forecast", Figures[0]);
        Assert.Equal("Change on 2023 | +6.3% | +160 from 2,540", Figures[2]);
    }

    [Fact]
    public async Task A_search_shows_first_the_label_in_which_its_results_differ()
    {
        await StartAsync("explore", Company());

        await ActAsync(() => Field("Search series").InputAsync(new() { Value = "bonus north" }));

        await UntilAsync(() =>
            Assert.Equal(["North", "Shop"], App.FindAll("[role=treeitem] .found > :first-child").Select(TextOf))
        );
        Assert.Equal("North, Bonus, Payroll", TextOf(App.FindAll("[role=treeitem] .place")[1]));
    }

    [Fact]
    public async Task A_long_list_of_slices_is_searched_by_every_word_that_is_typed()
    {
        var rows = Enumerable
            .Range(1, 60)
            .Select(k => Line($"Revenue/{(k % 2 == 0 ? "Store" : "Depot")} {k:00}", k, 0));
        var structure = Structure.OfLines(
            ["Line"],
            [],
            [
                ["Site"],
            ]
        );
        await StartAsync("explore", new(new Actuals(["Line", "Site"], Period.Quarter(2020, 1), [.. rows]), structure));
        List<string> Options() => [.. App.FindAll(".mud-popover .mud-list-item").Select(TextOf)];
        Task TypeAsync(string text) => ActAsync(() => Field("Site").InputAsync(new() { Value = text }));

        await TypeAsync("o");
        await UntilAsync(() => Assert.Equal((50, "Type to find the others."), (Options().Count, Text(".more"))));
        await TypeAsync("mill");
        await UntilAsync(() => Assert.StartsWith("Nothing matches", Text(".more")));
        await TypeAsync("6 store");
        await UntilAsync(() => Assert.Equal(7, Options().Count));
        Assert.Equal(
            ["06", "16", "26", "36", "46", "56", "60"],
            Options().Select(text => text["Store ".Length..]).Order()
        );
        await ActAsync(() => App.FindAll(".mud-list-item").First(option => TextOf(option) == "Store 56").ClickAsync());

        await UntilAsync(() => Assert.StartsWith("2023 outlook | 224", Figures[0]));
    }

    private static NewVersion Company() =>
        new(
            new Actuals(
                ["Line", "Account", "Entity", "Centre"],
                Period.Quarter(2020, 1),
                [
                    Line("Revenue/Goods/North/Shop", 500, 10),
                    Line("Payroll/Wages/North/Shop", 100, 3),
                    Line("Payroll/Bonus/North/Shop", 10, 1),
                    Line("Payroll/Wages/South/Office", 50, 2),
                ]
            ),
            Structure.OfLines(
                ["Line", "Account"],
                Formula.ParseAll("Profit = Revenue - Payroll", ["Revenue", "Payroll"]),
                [
                    ["Entity"],
                    ["Centre"],
                ]
            )
        );
}
