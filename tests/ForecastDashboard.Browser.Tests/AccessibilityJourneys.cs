using ClosedXML.Excel;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class AccessibilityJourneys : BrowserTest
{
    private static readonly string SmallTree = Path.Combine(Repository.Root, "samples", "small-tree.csv");

    [Fact]
    public async Task The_keyboard_alone_goes_from_upload_to_export()
    {
        await Tab.GoAsync("/");
        await PressAsync("Tab", "Enter");
        await Expect(Tab.Heading).ToBeFocusedAsync();
        await TabToAsync(Tab.Field("Upload a file of actuals"));
        await (await Page.RunAndWaitForFileChooserAsync(() => PressAsync("Space"))).SetFilesAsync(SmallTree);
        await Expect(Tab.Heading).ToHaveTextAsync("Check the reading");
        await TabToAsync(Tab.Button("Forecast"));
        await PressAsync("Enter");
        await Expect(Tab.Heading).ToHaveTextAsync("Total");

        await TabToAsync(Tab.Role(AriaRole.Tree, "Series"));
        await PressAsync("ArrowDown", "ArrowRight", "ArrowRight", "ArrowDown", "Enter");
        await Expect(Tab.Heading).ToHaveTextAsync("AB");
        await TabToAsync(Tab.Field("Search series"), "Shift+Tab");
        await Page.Keyboard.TypeAsync("bb");
        await Expect(Page.GetByRole(AriaRole.Treeitem)).ToHaveCountAsync(1);
        await PressAsync("Enter");
        await Expect(Tab.Heading).ToHaveTextAsync("BB");

        await TabToAsync(Tab.Field("Method"), "Shift+Tab");
        await PressAsync("ArrowDown", "ArrowDown");
        await Expect(Tab.Chart("actual and forecast")).ToContainTextAsync(Reconciler.BottomUp.Description);

        await TabToAsync(Tab.Button("Export"));
        var (_, workbook) = await Tab.DownloadAsync(() => PressAsync("Enter", "Enter"));
        using var opened = new XLWorkbook(new MemoryStream(workbook));
        Assert.Contains("BB", opened.Worksheet(1).CellsUsed().Select(cell => cell.GetString()));
        await Expect(Tab.Button("Export")).ToBeFocusedAsync();

        await TabToAsync(Tab.Button("80% range").First);
        await Expect(Page.GetByRole(AriaRole.Tooltip)).ToContainTextAsync("8 times in 10");
        await TabToAsync(Tab.Button("Save"));
        var (_, svg) = await Tab.DownloadAsync(() => PressAsync("Enter", "ArrowDown", "Enter"));
        Assert.Contains("B / BB: monthly, actual and forecast", Charts.TextsOf(svg));
    }

    [Fact]
    public async Task Axe_finds_nothing_on_any_tab_of_any_screen_of_a_data_set()
    {
        await Tab.GoAsync($"{await SeedAsync()}/explore");
        List<string> found = [];
        foreach (var screen in await Tab.LinksOfAsync("Screens"))
        {
            await Tab.ShowAsync(screen);
            found.AddRange(await Tab.ViolationsAsync());
            foreach (var view in (await Tab.LinksOfAsync("Views")).Skip(1))
            {
                await Tab.ShowViewAsync(view);
                found.AddRange(await Tab.ViolationsAsync());
            }
        }

        Assert.True(found.Count == 0, string.Join('\n', found));
    }

    [Fact]
    public async Task Axe_finds_nothing_on_the_other_screens_or_in_open_menus()
    {
        var path = await SeedAsync(options: TestWorkspace.Quick);
        List<string> found = [];
        await Tab.UploadAsync(SmallTree);
        found.AddRange(await Tab.ViolationsAsync());
        foreach (
            var address in new[]
            {
                "/",
                "/import",
                "/backup",
                "/not-found",
                $"/data/{Guid.Empty}/explore",
                $"{path}/explore?series=Group%3DGroup%201&tab=statement",
            }
        )
        {
            await Tab.GoAsync(address);
            found.AddRange(await Tab.ViolationsAsync());
        }

        foreach (var menu in new[] { "Options", "Data", "Numbers", "Run settings", "Export" })
        {
            await Tab.Button(menu).ClickAsync();
            found.AddRange(await Tab.ViolationsAsync(":popover-open"));
            await PressAsync("Escape");
        }

        Assert.True(found.Count == 0, string.Join('\n', found));
    }

    private async Task PressAsync(params string[] keys)
    {
        foreach (var key in keys)
            await Page.Keyboard.PressAsync(key);
    }

    private async Task TabToAsync(ILocator control, string key = "Tab")
    {
        await Tab.SettleAsync();
        for (
            var presses = 0;
            !await control.EvaluateAsync<bool>("control => control === document.activeElement");
            presses++
        )
        {
            Assert.True(presses < 40, $"{key} does not reach {control}.");
            await PressAsync(key);
        }
    }
}
