using System.Globalization;
using ForecastDashboard.Workspace.Services;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class ExploreJourneys : BrowserTest
{
    [Fact]
    public async Task Real_files_go_from_upload_to_a_saved_chart_of_a_leaf()
    {
        await AnalyseAsync("student-loans.csv", ["Repayment"], ["Total", "Status"]);
        await AnalyseAsync(
            "wage-tax.csv",
            ["Professional Services", "Legal Services"],
            ["Total", "Sector", "Sector/Industry"]
        );
        await AnalyseAsync(
            "tourism-quarterly.csv",
            ["Victoria", "Melbourne", "Holiday"],
            ["Total", "Purpose", "State", "State/Purpose", "State/Region", "State/Region/Purpose"]
        );
    }

    [Fact]
    public async Task A_click_on_a_bar_or_a_tile_drills_down_and_Back_returns()
    {
        await Tab.GoAsync($"{await SeedAsync()}/explore");

        await Tab.ClickMarkAsync(Tab.Chart("Total by Group").Locator(".trace.bars").First.Locator(".point").First);
        await Expect(Tab.Heading).ToHaveTextAsync("Group 1");
        await Tab.ShowViewAsync("Parts");
        await Tab.ClickMarkAsync(Tab.Chart("size and growth").Locator(".slice").Filter(new() { HasText = "Item 2" }));
        await Expect(Tab.Heading).ToHaveTextAsync("Item 2");
        await Expect(Page.GetByRole(AriaRole.Treeitem, new() { Selected = true })).ToHaveTextAsync("Item 2");

        await Page.GoBackAsync();
        await Expect(Tab.Heading).ToHaveTextAsync("Group 1");
        await Page.ReloadAsync();
        await Expect(Tab.Chart("Group 1 in 2024: size and growth")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task Hover_gives_the_exact_value_in_the_browsers_locale()
    {
        var version = TestWorkspace.Generated(leaves: 30);
        var path = await SeedAsync(version, TestWorkspace.Quick);
        var german = await OpenTabAsync("de-DE");
        await german.GoAsync($"{path}/explore");

        await german.PointAtAsync(german.Chart("actual and forecast").Locator(".nsewdrag"), across: 0.5 / 54);

        var total = version
            .Actuals.Rows.Sum(row => row.Values[0])
            .ToString("N2", new NumberFormatInfo { NumberDecimalSeparator = ",", NumberGroupSeparator = "." });
        await Expect(german.Chart("actual and forecast").Locator(".hoverlayer"))
            .ToHaveTextAsync($"Jan 2020Actual : {total}");
    }

    [Theory]
    [InlineData(1000, new[] { "(2,000)", "0", "2,000" })]
    [InlineData(0.1, new[] { "(0.2)", "0", "0.2" })]
    public async Task An_axis_has_brackets_group_marks_and_a_plain_zero(double unit, string[] ticks)
    {
        double[] values = [.. Enumerable.Range(0, 24).Select(t => unit * ((t % 7) - 3))];
        var path = await SeedAsync(
            new NewVersion(new Actuals([], Period.Month(2020, 1), [new([], values)]), Structure.Of()),
            new()
            {
                Horizon = 1,
                Fit = new() { Model = Model.Find("mean") },
            }
        );

        await Tab.GoAsync($"{path}/explore");

        Assert.Empty(ticks.Except(await Page.Locator(".ytick").AllTextContentsAsync()));
    }

    [Fact]
    public async Task The_browser_gets_only_the_rows_of_a_large_tree_that_are_in_sight()
    {
        var path = await SeedAsync(TestWorkspace.Generated(leaves: 3000, periods: 24), TestWorkspace.Quick);
        await Tab.GoAsync($"{path}/explore");
        var rows = Page.GetByRole(AriaRole.Treeitem);
        await Expect(rows.Nth(1)).ToHaveAttributeAsync("aria-setsize", "1000");

        await Tab.Role(AriaRole.Tree, "Series").PressAsync("End");

        await Expect(Tab.Role(AriaRole.Treeitem, "Group 1000")).ToBeInViewportAsync();
        Assert.InRange(await rows.CountAsync(), 10, 60);
    }

    private async Task AnalyseAsync(string file, string[] way, string[] levels)
    {
        await Tab.UploadAsync(SharedData.PathOf($"data/{file}"));
        await Tab.ForecastAsync();
        var fan = Tab.Chart("actual and forecast");
        await Expect(Tab.Heading).ToHaveTextAsync("Total");
        await Expect(fan.GetByRole(AriaRole.Listitem))
            .ToContainTextAsync(["Actual", "Forecast", "80% range", "95% range"]);
        await Expect(fan.Locator(".js-fill")).ToHaveCountAsync(2);

        foreach (var label in way)
        {
            await Tab.Role(AriaRole.Treeitem, label).ClickAsync();
            await Expect(Tab.Heading).ToHaveTextAsync(label);
        }

        await Expect(Tab.View("Parts")).ToHaveCountAsync(0);
        await Tab.PickAsync("Method", Reconciler.BottomUp.Title);
        await Expect(fan).ToContainTextAsync(Reconciler.BottomUp.Description);

        await Tab.ShowAsync("Accuracy");
        var errors = Page.GetByRole(AriaRole.Table, new() { Name = $"Errors by level: {Reconciler.BottomUp.Title}" });
        Assert.Equal(
            levels.Append("All series").Order(),
            (await errors.GetByRole(AriaRole.Rowheader).AllInnerTextsAsync()).Order()
        );
        Assert.All(await errors.Locator("tbody td:nth-child(2)").AllInnerTextsAsync(), mase =>
            Assert.True(double.Parse(mase, CultureInfo.InvariantCulture) > 0)
        );

        await Tab.ShowAsync("Explore");
        var (name, image) = await Tab.DownloadAsync(() => Tab.ChooseAsync("Save", "PNG for a slide", fan));
        Assert.Contains(way[^1], name);
        await Tab.AssertSlideAsync(image);
    }
}
