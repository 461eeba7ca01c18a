using ClosedXML.Excel;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class AccessibilityJourneys : BrowserTest
{
    private static readonly string SmallTree = Path.Combine(Repository.Root, "samples", "small-tree.csv");

    private ILocator Popup => Page.Locator("[role=dialog], [role=menu]");

    [Fact]
    public async Task The_keyboard_alone_goes_from_upload_to_export()
    {
        // Playwright starts to catch file dialogs some time after it is asked to, so it is asked well before the key.
        var dialog = new TaskCompletionSource<IFileChooser>();
        Page.FileChooser += (_, opened) => dialog.TrySetResult(opened);
        await Tab.GoAsync("/");
        await PressAsync("Tab", "Enter");
        await Expect(Tab.Heading).ToBeFocusedAsync();
        await TabToAsync(Tab.Field("Upload a file of actuals"));
        await PressAsync("Space");
        var chooser = await dialog.Task.WaitAsync(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);
        await chooser.SetFilesAsync(SmallTree);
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
        await PressAsync("ArrowDown");
        await Expect(Page.GetByRole(AriaRole.Option).First).ToHaveAttributeAsync("aria-selected", "true");
        await PressAsync("ArrowDown", "ArrowDown", "Enter");
        await Expect(Tab.Chart("actual and forecast")).ToContainTextAsync(Reconciler.BottomUp.Description);

        await TabToAsync(Tab.Button("Export"));
        await OpenMenuAsync();
        var (_, workbook) = await Tab.DownloadAsync(() => PressAsync("Enter"));
        using var opened = new XLWorkbook(new MemoryStream(workbook));
        Assert.Contains("BB", opened.Worksheet(1).CellsUsed().Select(cell => cell.GetString()));
        await Expect(Tab.Button("Export")).ToBeFocusedAsync();

        await TabToAsync(Tab.Button("80% range").First);
        await Expect(Page.GetByRole(AriaRole.Tooltip)).ToContainTextAsync("8 times in 10");
        await TabToAsync(Tab.Button("Save"));
        await OpenMenuAsync();
        var (_, svg) = await Tab.DownloadAsync(() => PressAsync("ArrowRight", "ArrowDown", "Enter"));
        Assert.Contains("B / BB: monthly, actual and forecast", Charts.TextsOf(svg));
    }

    [Fact]
    public async Task Axe_finds_nothing_on_any_tab_of_any_screen_of_a_data_set()
    {
        await Tab.GoAsync($"{await SeedAsync()}/explore");
        List<string> found = [];
        foreach (var screen in await Tab.ScreensAsync())
        {
            await Tab.ShowAsync(screen);
            found.AddRange(await Tab.ViolationsAsync());
            foreach (var view in (await Tab.ViewsAsync()).Skip(1))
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
            await Expect(Popup).ToBeVisibleAsync();
            found.AddRange(await Tab.ViolationsAsync(".mud-popover-open"));
            await PressAsync("Escape");
            await Expect(Popup).ToHaveCountAsync(0);
            await Expect(Tab.Button(menu)).ToBeFocusedAsync();
        }

        Assert.True(found.Count == 0, string.Join('\n', found));
    }

    [Fact]
    public async Task Tabs_and_panels_follow_the_keyboard_and_Back()
    {
        await Tab.GoAsync($"{await SeedAsync(options: TestWorkspace.Quick)}/explore");

        await TabToAsync(Tab.View("Forecast"));
        await PressAsync("ArrowRight");
        await Expect(Tab.View("Parts")).ToBeFocusedAsync();
        await PressAsync("Enter");
        await Expect(Tab.Chart("size and growth")).ToBeVisibleAsync();
        Assert.EndsWith("?tab=parts", Page.Url);
        await Page.GoBackAsync();
        await Expect(Tab.View("Forecast")).ToHaveAttributeAsync("aria-selected", "true");

        await TabToAsync(Tab.Button("Run settings"), "Shift+Tab");
        await PressAsync("Enter");
        await Expect(Popup.Locator(":focus")).ToHaveCountAsync(1);
        await PressAsync("Tab");
        await Expect(Tab.Field("Months to forecast")).ToBeFocusedAsync();
        await Page.Keyboard.TypeAsync("3");
        await PressAsync("Tab", "Enter");
        await Expect(Page.GetByRole(AriaRole.Listbox)).ToBeVisibleAsync();
        await PressAsync("Escape");
        await Expect(Page.GetByRole(AriaRole.Listbox)).ToHaveCountAsync(0);
        await PressAsync("Shift+Tab", "Enter");
        await Expect(Popup).ToHaveCountAsync(0);
        await Expect(Tab.Button("Run settings")).ToBeFocusedAsync();
        await Expect(Page.GetByText("2024-Q1 outlook")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_panel_stays_open_while_it_is_used_and_closes_at_a_click_elsewhere()
    {
        await Tab.GoAsync($"{await SeedAsync(options: TestWorkspace.Quick)}/explore");

        await Tab.Button("Numbers").ClickAsync();
        await Tab.PickAsync("Show amounts in", "Thousands (k)");
        await Tab.Field("Currency").ClickAsync();
        await Page.Keyboard.TypeAsync("£");
        await PressAsync("Enter");
        await Expect(Popup).ToContainTextAsync("For example £");

        await Tab.Role(AriaRole.Treeitem, "Group 1").ClickAsync();
        await Expect(Popup).ToHaveCountAsync(0);
        await Expect(Tab.Heading).ToHaveTextAsync("Group 1");
    }

    private async Task OpenMenuAsync()
    {
        await PressAsync("Enter");
        await Expect(Page.GetByRole(AriaRole.Menuitem).First).ToBeFocusedAsync();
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
