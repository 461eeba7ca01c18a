using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class GridJourneys : BrowserTest
{
    [Fact]
    public async Task A_range_from_a_spreadsheet_is_pasted_and_a_second_tab_is_told_before_it_overwrites()
    {
        var plan = await SeedAsync(options: TestWorkspace.Quick) + "/plan";
        var other = await OpenTabAsync();
        await other.GoAsync(plan);
        await other.EnterAsync("Group 1, Jan 2024", "400");
        await Expect(other.Button("Apply 1 change")).ToBeVisibleAsync();

        await Tab.GoAsync(plan);
        await Page.Locator(".table-scroll[data-ready]").WaitForAsync();
        await Tab.Field("Total, Jan 2024").ClickAsync();
        await Page.Keyboard.PressAsync("ArrowDown");
        await Page.EvaluateAsync("text => navigator.clipboard.writeText(text)", "500\t1,510.0\r\n300\t310\r\n");
        await Page.Keyboard.PressAsync("Control+V");
        await Tab.ConfirmAsync("Apply 4 changes", "From the sales team");
        await Expect(Tab.Field("Total, Feb 2024")).ToHaveValueAsync("1,820");
        await AssertAccessibleAsync();

        await Expect(other.Field("Total, Jan 2024")).ToHaveValueAsync("800");
        await other.ConfirmAsync("Apply 1 change", "Mine");
        await Expect(other.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("has since set the override of Group 1 in 2024-01");
        await Expect(Tab.Field("Group 1, Jan 2024")).ToHaveValueAsync("500");
        await other.Button("Apply 1 change").ClickAsync();
        await Expect(Tab.Field("Total, Jan 2024")).ToHaveValueAsync("700");
    }
}
