using System.IO.Compression;
using System.Text;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class StatementJourneys : BrowserTest
{
    private const int MostClicks = 8;

    private int _clicks;

    [Fact]
    public async Task A_month_end_goes_from_the_new_ledger_to_a_published_version_and_a_pack_in_eight_clicks()
    {
        var dataSet = await SeedCompanyAsync();
        await Tab.GoAsync($"/data/{dataSet}/statement");
        await Expect(Tab.Role(AriaRole.Heading, "Jun 2025 against Budget 2025")).ToBeVisibleAsync();

        await ChooseFileAsync("Add new actuals", "july.csv", TestCompany.Ledger(TestCompany.Months, 1));
        await ClickAsync(Tab.Button("Add and forecast"));
        await Expect(Page.GetByText("Latest actual, Jul 2025")).ToBeVisibleAsync();
        await ClickAsync(
            Tab.Role(AriaRole.Navigation, "Screens").GetByRole(AriaRole.Link, new() { Name = "Statement" })
        );
        await Expect(Tab.Role(AriaRole.Heading, "Jul 2025 against Budget 2025")).ToBeVisibleAsync();
        await ClickAsync(Tab.Button("Keep the draft on Overheads"));
        await Expect(Page.Locator(".words")).ToContainTextAsync("above Budget 2025 for the month. Led by Travel");
        await ClickAsync(Tab.Button("Publish…"));
        await ClickAsync(Tab.Button("Publish"));
        await Expect(Page.GetByText("Published \"Aug 2025 forecast\".")).ToBeVisibleAsync();
        var (name, pack) = await Tab.DownloadAsync(() => ClickAsync(Tab.Button("Download the pack")));

        Assert.InRange(_clicks, 1, MostClicks);
        Assert.EndsWith(".pptx", name);
        Assert.Contains("for the month. Led by Travel", SlidesOf(pack));
        var published = Assert.Single(await new Vintages(Server.Workspace).ListAsync(dataSet));
        Assert.Equal(Period.Month(2025, 8), published.Summary.First);
    }

    [Fact]
    public async Task A_forecast_is_typed_over_a_comment_written_and_a_budget_replaced()
    {
        await Tab.GoAsync($"/data/{await SeedCompanyAsync()}/statement?tab=year");
        var payroll = Page.Locator(".card tbody tr").Filter(new() { Has = Tab.Link("Payroll") });
        var august = payroll.GetByRole(AriaRole.Cell).Nth(7);

        await august.GetByRole(AriaRole.Link).ClickAsync();
        await Tab.EnterAsync("New value", "100000");
        await Tab.ConfirmAsync("Apply the override", "A bonus");
        await Expect(august).ToHaveTextAsync("100.0");
        await Tab.SettleAsync();
        await AssertAccessibleAsync();
        await Tab.Link("Close the explanation").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Complementary)).ToHaveCountAsync(0);

        await Tab.ShowViewAsync("Statement");
        await Tab.Button("Add a comment on Payroll").ClickAsync();
        var words = Tab.Field("Your words on Payroll, Jun 2025");
        await words.FillAsync("<i>Bonus</i> in August");
        await Page.WaitForFunctionAsync("() => Object.values(sessionStorage).some(kept => kept.includes('in August'))");
        await Tab.GoAsync(new Uri(Page.Url).PathAndQuery);
        await Expect(words).ToHaveValueAsync("<i>Bonus</i> in August");
        await Tab.Button("Save the comment").ClickAsync();
        await Expect(Page.Locator(".words")).ToHaveTextAsync("<i>Bonus</i> in August");
        await AssertAccessibleAsync();

        await Tab.ShowViewAsync("Versions");
        await ChooseFileAsync("Load a budget or a forecast", "budget.csv", TestCompany.Ledger(24, 12));
        await Expect(Tab.Button("Replace \"Budget 2025\"")).ToBeVisibleAsync();
        await Tab.SettleAsync();
        await AssertAccessibleAsync();
        await Tab.Button("Replace \"Budget 2025\"").ClickAsync();
        await Expect(Tab.Table("Loads and withdrawals")).ToContainTextAsync("Replaced \"Budget 2025\"");
    }

    private static string SlidesOf(byte[] deck)
    {
        using var archive = new ZipArchive(new MemoryStream(deck));
        var slides = archive.Entries.Where(entry => entry.FullName.Contains("slides/slide", StringComparison.Ordinal));
        return string.Concat(slides.Select(slide => new StreamReader(slide.Open()).ReadToEnd()));
    }

    /// <summary>The budget is the ledger's own path, without travel.</summary>
    private async Task<Guid> SeedCompanyAsync()
    {
        var workspace = Server.Workspace;
        var run = (await workspace.ImportCompanyAsync()).Run;
        await new Running(workspace).FinishAsync(run);
        var rows = TestCompany
            .Ledger(24, 12)
            .Split('\n')
            .Where(row => !row.Contains(",6300,", StringComparison.Ordinal));
        var budget = await workspace.UploadAsync(string.Join('\n', rows), "budget.csv");
        Assert.True(await new VersionLoading(workspace).TryLoadAsync(run.DataSetId, budget.Id));
        return run.DataSetId;
    }

    private Task ClickAsync(ILocator control)
    {
        _clicks++;
        return control.ClickAsync();
    }

    /// <summary>One click opens the dialog, and another takes the file.</summary>
    private Task ChooseFileAsync(string label, string name, string text)
    {
        _clicks += 2;
        var file = new FilePayload
        {
            Name = name,
            MimeType = "text/csv",
            Buffer = Encoding.UTF8.GetBytes(text),
        };
        return Tab.Field(label).SetInputFilesAsync(file);
    }
}
