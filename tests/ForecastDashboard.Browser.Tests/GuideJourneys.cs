using System.Text;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

/// <summary>Follows docs/guide.md. Where GUIDE_IMAGES names a folder, as docs/images/regenerate has it, the guide's pictures are saved there.</summary>
public sealed class GuideJourneys : BrowserTest
{
    [Fact]
    public async Task The_steps_of_the_guide_work_on_the_revenue_sample()
    {
        await Tab.UploadAsync(Path.Combine(Repository.Root, "samples", "revenue.csv"));
        await PictureAsync("import");

        await Tab.GoAsync("/");
        await Page.GetByRole(AriaRole.Button, new() { Name = "Revenue" }).ClickAsync();
        await Expect(Page.Locator(".story")).ToContainTextAsync("Total is forecast at $");
        await PictureAsync("explore");

        await Tab.Link("By Product").ClickAsync();
        await Expect(Tab.Chart("Total by Product")).ToBeVisibleAsync();
        await Tab.Role(AriaRole.Treeitem, "Subscriptions").ClickAsync();
        await Expect(Tab.Heading).ToHaveTextAsync("Subscriptions");
        await Tab.ShowViewAsync("Parts");
        await Expect(Page.Locator(".fans plotly-figure")).ToHaveCountAsync(4);
        await PictureAsync("parts", height: 1000);

        await Tab.ShowViewAsync("Table");
        await Tab.Link("Quarter").ClickAsync();
        await Expect(Tab.Role(AriaRole.Columnheader, "2026-Q3*")).ToBeVisibleAsync();
        await Tab.Role(AriaRole.Navigation, "Breadcrumb").GetByRole(AriaRole.Link).ClickAsync();
        await Tab.Button("Parts of Subscriptions").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Rowheader)).ToHaveCountAsync(9);
        await PictureAsync("statement");

        await Tab.ShowViewAsync("Chances");
        await Tab.Field("Target").FillAsync("122m");
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Page.GetByText("chance of ending above $122.0m")).ToBeVisibleAsync();

        await Tab.Link("Month").ClickAsync();
        await Expect(Tab.Link("Month")).ToHaveAttributeAsync("aria-current", "true");
        await Tab.ShowAsync("Accuracy");
        await Expect(Tab.Chart("by method and level")).ToContainTextAsync("★");
        await PictureAsync("accuracy");

        await Tab.ShowAsync("History");
        await Tab.Field("Add new actuals").SetInputFilesAsync(SeptemberWithARestatement());
        await Expect(Tab.Role(AriaRole.Region, "What this file changes")).ToContainTextAsync("1 restated actual");
        await PictureAsync("delivery", height: 900);
    }

    /// <summary>August's rows again as September's, and one of August's values corrected.</summary>
    private static FilePayload SeptemberWithARestatement()
    {
        var sample = File.ReadAllLines(Path.Combine(Repository.Root, "samples", "revenue.csv"));
        var august = sample.Where(row => row.StartsWith("2026-08", StringComparison.Ordinal));
        var september = august.Select(row => row.Replace("2026-08", "2026-09", StringComparison.Ordinal));
        string[] rows = [sample[0], "2026-08,Latin America,Licences,65000", .. september];
        return new FilePayload
        {
            Name = "september.csv",
            MimeType = "text/csv",
            Buffer = Encoding.UTF8.GetBytes(string.Join('\n', rows)),
        };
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
