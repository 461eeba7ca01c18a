using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class FiscalYearJourneys : BrowserTest
{
    [Fact]
    public async Task An_analyst_reads_a_fiscal_year_outlook_and_ties_months_to_a_typed_annual_total()
    {
        await Tab.UploadAsync(SharedData.PathOf("data/student-loans.csv"));
        await Tab.PickAsync("Values are", "Balances: the last counts");
        await Tab.PickAsync("Fiscal year ends", "September");
        await Expect(Page.GetByText("FY2013-Q3 to FY2026-Q1").First).ToBeVisibleAsync();
        await Tab.ForecastAsync();

        var outlook = Page.Locator(".figure").Filter(new() { HasText = "FY2026 outlook" });
        await Expect(outlook).ToContainTextAsync("Balance at the year's end");
        var quarters = (await Tab.RowsAsync(() => Tab.ChooseAsync("Export", "Every forecast as CSV"))).FindAll(row =>
            row["level"] == "Total"
        );
        var closing = quarters.Single(row => row["period"] == "FY2026-Q4").Number("forecast");
        Assert.InRange(closing, 1450, 1700);
        await Expect(outlook)
            .ToContainTextAsync(closing.ToString("N0", System.Globalization.CultureInfo.InvariantCulture)[..^1]);

        await Tab.UploadAsync(SharedData.PathOf("data/air-passengers.csv"));
        await Tab.ForecastAsync();
        await Tab.ShowAsync("Plan");
        await Tab.Link("Spread totals").ClickAsync();
        await Tab.EnterAsync("Total for 1961", "6,500");
        await Tab.ConfirmAsync("Spread the totals", "The annual budget");
        await Expect(Tab.Table("Adjustments")).ToContainTextAsync("1961 set to 6,500, spread smoothly");

        var chart = Tab.Chart("against the untouched");
        await Expect(chart.GetByText("Untouched", new() { Exact = true })).ToBeVisibleAsync();
        var months = (await Tab.RowsAsync(() => Tab.ChooseAsync("Save", "Numbers as CSV", chart))).FindAll(row =>
            row["Main plan"] != ""
        );
        Assert.Equal(12, months.Count);
        Assert.Equal(6500, months.Sum(row => row.Number("Main plan")), 1e-6);
        Assert.Equal(months.MaxBy(row => row.Number("Untouched")), months.MaxBy(row => row.Number("Main plan")));
        await AssertAccessibleAsync();

        await Tab.ShowAsync("Explore");
        await Expect(Page.Locator(".figure").Filter(new() { HasText = "1961 outlook" })).ToContainTextAsync("6,500");
    }
}
