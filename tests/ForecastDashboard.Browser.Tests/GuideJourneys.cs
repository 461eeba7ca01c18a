using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

/// <summary>
/// Follows docs/guide.md. Where GUIDE_IMAGES names a folder, as docs/images/regenerate has it, the guide's pictures are
/// saved there.
/// </summary>
public sealed class GuideJourneys : BrowserTest
{
    private static readonly string Company = Path.Combine(Repository.Root, "samples", "company");

    [Fact]
    public async Task The_steps_of_the_guide_work_on_the_company_sample()
    {
        var files = Directory.GetFiles(Company).Where(path => !path.Contains("next-month", StringComparison.Ordinal));
        await Tab.GoAsync("/");
        await Tab.Field("Upload a file of actuals").SetInputFilesAsync(files.Order(StringComparer.Ordinal));
        await Expect(Tab.Role(AriaRole.Combobox, "budget.csv")).ToHaveValueAsync("Budget");
        await Expect(Tab.Role(AriaRole.Treeitem, "EBITDA")).ToBeVisibleAsync();
        await PictureAsync("import");
        await Tab.Field("Name").FillAsync("Company (generated sample)");
        await Tab.ForecastAsync();

        await Tab.Role(AriaRole.Treeitem, "Revenue").ClickAsync();
        await Expect(Page.Locator(".story")).ToContainTextAsync("Revenue is forecast at");
        await PictureAsync("explore");

        await Tab.Link("By Entity").ClickAsync();
        await Expect(Tab.Chart("Revenue by Entity")).ToBeVisibleAsync();
        await Tab.ShowViewAsync("Chances");
        await Tab.Field("Target").FillAsync("43m");
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Page.GetByText("chance of ending above")).ToContainTextAsync("43.00m");

        await Tab.ShowAsync("Plan");
        await PictureAsync("plan", height: 900);
        await Tab.ShowAsync("Accuracy");
        await Expect(Tab.Chart("by method and level")).ToContainTextAsync("★");
        await PictureAsync("accuracy");

        await Tab.ShowAsync("Statement");
        await Expect(Tab.Role(AriaRole.Heading, "Sep 2026 against Budget 2026")).ToBeVisibleAsync();
        await PictureAsync("statement", height: 900);
        await Tab.ShowViewAsync("Variance");
        await PictureAsync("variance");

        await Tab.Field("Add new actuals").SetInputFilesAsync(Path.Combine(Company, "ledger-next-month.csv"));
        await Expect(Tab.Role(AriaRole.Region, "What this file changes")).ToContainTextAsync("Oct 2026");
        await PictureAsync("delivery");
    }

    private async Task PictureAsync(string name, int height = 768)
    {
        if (Environment.GetEnvironmentVariable("GUIDE_IMAGES") is not { } folder)
            return;
        await Page.SetViewportSizeAsync(1366, height);
        await Page.Mouse.MoveAsync(0, 0);
        await Page.EvaluateAsync(
            "() => new Promise(done => { document.activeElement.blur(); requestAnimationFrame(() => requestAnimationFrame(done)); })"
        );
        await Tab.ScreenshotAsync(Path.Combine(folder, $"{name}.png"));
    }
}
