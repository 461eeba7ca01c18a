using System.Text;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class ModelsJourneys : BrowserTest
{
    [Fact]
    public async Task An_analyst_compares_models_pins_one_excludes_a_stretch_and_adds_a_driver()
    {
        var arima = Model.Find("arima");
        await Tab.GoAsync($"{await SeedAsync(TestWorkspace.Generated(leaves: 2))}/explore");
        await Tab.ShowAsync("Models");
        await Expect(Tab.Role(AriaRole.Region, "The model in words")).ToContainTextAsync("ETS(");
        await AssertAccessibleAsync();

        await ShowAsync("Compare", "what the leading models forecast");
        await Tab.Field("Pin for everything beneath too").CheckAsync();
        await Tab.Button($"Pin {arima.Title}").ClickAsync();
        await Expect(Page.Locator("tr.strong th")).ToHaveTextAsync(arima.Title);

        await ShowAsync("Residuals", "Do the residuals repeat themselves?");
        await ShowAsync("Trend and season", "Total: season");
        await ShowAsync("Outliers and exclusions", "unusual periods marked");
        await Tab.PickAsync("Exclude from", "Oct 2023");
        await Tab.Button("Exclude and refit").ClickAsync();
        await Expect(Tab.Role(AriaRole.List, "Legend")).ToContainTextAsync("Excluded");
        await Expect(Tab.Button("Include Oct 2023 to Dec 2023")).ToBeVisibleAsync();

        await Tab.ShowViewAsync("Drivers and calendar");
        var prices =
            "Month,Price\n"
            + string.Concat(Enumerable.Range(0, 54).Select(t => $"{Period.Month(2020, 1) + t},{10 + (t * t % 7)}\n"));
        await Tab.Field("Upload drivers")
            .SetInputFilesAsync(
                new FilePayload
                {
                    Name = "prices.csv",
                    MimeType = "text/csv",
                    Buffer = Encoding.UTF8.GetBytes(prices),
                }
            );
        await Expect(Page.GetByText("No future values for Jul 2024 to Dec 2024")).ToBeVisibleAsync();
        await AssertAccessibleAsync();
        await Tab.Field("Forecast the missing future values").CheckAsync();
        await Tab.Button("Refit with these").ClickAsync();

        await Expect(Tab.Chart("what each driver adds").GetByRole(AriaRole.Listitem)).ToHaveTextAsync(["Price"]);
    }

    private async Task ShowAsync(string tab, string chart)
    {
        await Tab.ShowViewAsync(tab);
        await Expect(Tab.Chart(chart)).ToBeVisibleAsync();
        await AssertAccessibleAsync();
    }
}
