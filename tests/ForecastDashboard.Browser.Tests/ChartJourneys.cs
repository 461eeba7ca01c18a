using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class ChartJourneys : BrowserTest
{
    [Fact]
    public async Task After_a_link_in_a_legend_the_focus_is_on_the_new_heading()
    {
        await Tab.GoAsync($"{await SeedAsync(options: TestWorkspace.Quick)}/explore");

        await Page.Locator(".legend a", new() { HasTextString = "Group 2" }).PressAsync("Enter");

        await Expect(Tab.Heading).ToHaveTextAsync("Group 2");
        await Expect(Tab.Heading).ToBeFocusedAsync();
    }

    [Fact]
    public async Task A_click_on_a_methods_name_in_the_heat_map_chooses_it()
    {
        await Tab.GoAsync($"{await SeedAsync(options: TestWorkspace.Quick)}/accuracy?method=bottom-up");
        var names = Tab.Chart("by method and level").Locator(".ytick text");

        await names.Filter(new() { HasTextString = Reconciler.Ols.Title }).ClickAsync();

        await Expect(names.Filter(new() { HasTextString = "in use" })).ToContainTextAsync(Reconciler.Ols.Title);
    }
}
