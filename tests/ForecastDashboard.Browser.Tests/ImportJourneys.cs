using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class ImportJourneys : BrowserTest
{
    private ILocator Summary => Page.Locator(".import .head [role=status]");

    private ILocator LastValue => Tab.Role(AriaRole.Region, "Preview").GetByRole(AriaRole.Cell).Last;

    [Theory]
    [InlineData(
        "student-loan-portfolio.xls",
        "8 series (7 lines and their totals) over 51 quarters",
        "1,534.1",
        "must not be added together"
    )]
    [InlineData(
        "microsoft-statements.xlsx",
        "16 series (10 lines and their totals) over 31 quarters",
        "18,299",
        "was read, and not"
    )]
    [InlineData("brazil-treasury.xlsx", "over 334 months", "65,048.47", "1997-01 to 1998-12")]
    [InlineData(
        "philadelphia-wage-tax.csv",
        "55 series (48 lines and their totals) over 37 quarters",
        "628,688,461",
        "\"Education\" disagrees"
    )]
    [InlineData(
        "philadelphia-collections.csv",
        "53 series (44 lines and their totals) over 121 months",
        "264,614,099",
        "\"all_taxes\" disagrees"
    )]
    [InlineData(
        "superstore-orders.xls",
        "105 series (68 lines and their totals) over 48 months",
        "90,474.6",
        "taken from \"Sales\""
    )]
    public async Task A_published_file_goes_from_upload_to_a_fan_with_no_setting(
        string name,
        string summary,
        string last,
        string finding
    )
    {
        await Tab.UploadAsync(SharedData.PathOf($"exports/{name}"));

        await Expect(Summary).ToContainTextAsync(summary);
        await Expect(LastValue).ToContainTextAsync(last);
        await Expect(Tab.Role(AriaRole.Region, "Findings")).ToContainTextAsync(finding);
        await Tab.ForecastAsync();
    }

    [Fact]
    public async Task A_pasted_range_is_forecast_and_next_months_file_goes_in_with_one_click()
    {
        const string Pasted =
            "\tJan-24\tFeb-24\tMar-24\tApr-24\tMay-24\tJun-24\nRent\t$1,110\t$1,127\t$1,131\t$1,148\t$1,152\t$1,169\nRefunds\t($215)\t($203)\t($248)\t($221)\t($269)\t($232)\nTotal\t$895\t$924\t$900\t$927\t$883\t$937\n";
        await Tab.GoAsync("/");
        await Tab.Link("Paste from Excel").ClickAsync();
        await Page.GetByLabel("paste it here").FillAsync(Pasted);
        await Tab.Button("Read these cells").ClickAsync();
        await Expect(LastValue).ToHaveTextAsync("937");

        await Tab.Button("Show cell D4").ClickAsync();
        await Expect(Page.Locator("td.pointed")).ToBeFocusedAsync();
        await Tab.Button("Write formulas").ClickAsync();
        await AssertAccessibleAsync();
        var original = await Tab.DownloadAsync(() => Tab.Link("Pasted cells.tsv").ClickAsync());
        Assert.StartsWith(Pasted, System.Text.Encoding.UTF8.GetString(original.Content));
        await Tab.ForecastAsync();

        await Tab.GoAsync("/");
        await Tab.Field("Add new actuals")
            .SetInputFilesAsync(
                new FilePayload
                {
                    Name = "july.csv",
                    MimeType = "text/csv",
                    Buffer = ",Jun-24,Jul-24\nRent,1170,1180\nRefunds,-232,-200\n"u8.ToArray(),
                }
            );
        await Expect(Tab.Role(AriaRole.Region, "What this file changes")).ToContainTextAsync("1 restated actual");
        await AssertAccessibleAsync();
        await Tab.Button("Add and forecast").ClickAsync();
        await Expect(Tab.Heading).ToHaveTextAsync("Total");
        Assert.Equal(Period.Month(2024, 7), Assert.Single(await Server.Workspace.DataSets.ListAsync()).Latest.Last);
    }
}
