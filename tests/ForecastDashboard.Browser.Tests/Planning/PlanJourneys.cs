using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class PlanJourneys : BrowserTest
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
        await Expect(other.Page.GetByRole(AriaRole.Alert))
            .ToContainTextAsync("has since set the override of Group 1 in 2024-01");
        await Expect(Tab.Field("Group 1, Jan 2024")).ToHaveValueAsync("500");
        await other.Button("Apply 1 change").ClickAsync();
        await Expect(Tab.Field("Total, Jan 2024")).ToHaveValueAsync("700");
    }

    [Fact]
    public async Task Digits_being_typed_survive_another_tab_s_save_and_then_a_reload()
    {
        var plan = await SeedAsync(options: TestWorkspace.Quick) + "/plan";
        var other = await OpenTabAsync();
        await other.GoAsync(plan);
        await Tab.GoAsync(plan);
        await Page.Locator(".table-scroll[data-ready]").WaitForAsync();
        await Tab.Field("Total, Jan 2024").ClickAsync();
        await Page.Keyboard.TypeAsync("9");

        await other.EnterAsync("Group 1, Jan 2024", "400");
        await other.ConfirmAsync("Apply 1 change", "Theirs");
        await Expect(Tab.Field("Group 1, Jan 2024")).ToHaveValueAsync("400.0");
        await Page.Keyboard.TypeAsync("00");
        await Page.Keyboard.PressAsync("Enter");

        await Expect(Page.GetByText("Total: Jan 2024 set to 900")).ToBeVisibleAsync();
        await Expect(Tab.Button("Apply 1 change")).ToBeVisibleAsync();
        await Page.ReloadAsync();
        await Expect(Tab.Field("Total, Jan 2024")).ToHaveValueAsync("900");
        await Expect(Tab.Button("Apply 1 change")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task An_impact_and_a_memo_line_are_entered()
    {
        await Tab.GoAsync(await SeedAsync(options: TestWorkspace.Quick) + "/plan?tab=assumptions");
        await Tab.EnterAsync("Size", "5%");
        await Tab.ConfirmAsync("Add the impact", "Price rise");
        await Expect(Tab.Table("Adjustments")).ToContainTextAsync("Total: up 5% from Jan 2024");
        await AssertAccessibleAsync();

        await Tab.ShowViewAsync("Rules");
        await Page.GetByText("Formula", new() { Exact = true }).ClickAsync();
        await Tab.Role(AriaRole.Textbox, "Formula").FillAsync("\"Group 1 %\" = \"Group 1\" / To");
        await Expect(Page.Locator("mark")).ToHaveTextAsync("To");
        await AssertAccessibleAsync();
        await Tab.Button("Total").ClickAsync();
        await Expect(Page.GetByText("No number moves.")).ToBeVisibleAsync();
        await Tab.Button("Save the rule").ClickAsync();
        await Expect(Tab.Chart("Group 1 %")).ToContainTextAsync("\"Group 1\" / Total");
        await AssertAccessibleAsync();
    }
}
