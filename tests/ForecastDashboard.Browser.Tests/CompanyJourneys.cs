using System.Globalization;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class CompanyJourneys : BrowserTest
{
    private ILocator LatestActual => Page.Locator(".figure").Filter(new() { HasText = "Latest actual" });

    [Fact]
    public async Task Dropped_files_lead_to_an_entitys_EBITDA_and_down_to_an_account_in_a_cost_centre()
    {
        string[] names =
        [
            "accounts.csv",
            "balances.csv",
            "cost-centres.csv",
            "formulas.txt",
            "headcount.csv",
            "ledger.csv",
            "rates.csv",
        ];
        await Tab.GoAsync("/");
        await Tab.Field("Upload a file of actuals").SetInputFilesAsync(names.Select(Example));
        await Expect(Tab.Role(AriaRole.Combobox, "rates.csv")).ToHaveValueAsync("Exchange rates");
        await Tab.Button("Edit the lines").ClickAsync();
        await Expect(Tab.Role(AriaRole.Table, "Labels")).ToContainTextAsync("Balance");
        await AssertAccessibleAsync();
        await Tab.ForecastAsync();

        await ShowLineAsync("EBITDA");
        await Tab.PickAsync("Entity", "Britain");
        await Expect(Tab.Chart("EBITDA / Britain: monthly, actual and forecast")).ToContainTextAsync("80% range");
        await Expect(LatestActual).ToContainTextAsync(InThousands("EBITDA,(All),Britain,(All),(All)"));
        await AssertAccessibleAsync();

        await Tab.PickAsync("Entity", "All");
        await Expect(Tab.Chart("EBITDA: monthly")).ToBeVisibleAsync();
        await Tab.PickAsync("Cost centre", "Operations / Factory");
        await Expect(Tab.Chart("EBITDA / Operations / Factory: monthly")).ToBeVisibleAsync();
        await ShowLineAsync("Payroll");
        await ShowLineAsync("Salaries");
        await Expect(LatestActual).ToContainTextAsync(InThousands("Payroll,Salaries,(All),Operations,Factory"));
    }

    [Fact]
    public async Task Sales_profit_and_quantity_of_order_lines_become_one_data_set()
    {
        await Tab.UploadAsync(SharedData.PathOf("exports/superstore-orders.xls"));
        await Tab.Field("Structure").FillAsync("Category * Region");
        await Tab.Field("Structure").PressAsync("Tab");
        await Tab.PickAsync("Frequency", "Monthly");
        await Tab.Field("Profit").CheckAsync();
        await Expect(Page.GetByRole(AriaRole.Treeitem)).ToHaveTextAsync(["Sales", "Profit"]);
        await Tab.Field("Quantity").CheckAsync();
        await Expect(Page.GetByRole(AriaRole.Treeitem)).ToHaveTextAsync(["Sales", "Profit", "Quantity"]);
        await Tab.ForecastAsync();

        // The sums of the sheet's own columns over the orders of 2014.
        await Tab.Link("Year").ClickAsync();
        foreach (var (line, total) in new[] { ("Profit", "93,508"), ("Quantity", "12,503"), ("Sales", "733.9") })
        {
            await ShowLineAsync(line);
            await Expect(Page.Locator(".figure").Filter(new() { HasText = "Change on" })).ToContainTextAsync(total);
        }
    }

    private static string Example(string name) => SharedData.PathOf($"data/company/{name}");

    /// <summary>A series' last actual in the example's own sums, as the headline writes it.</summary>
    private static string InThousands(string keys)
    {
        var row = File.ReadLines(Example("expected-actuals.csv"))
            .Single(line => line.StartsWith($"{keys},2026-09,", StringComparison.Ordinal));
        return FormattableString.Invariant(
            $"{double.Parse(row.Split(',')[^1], CultureInfo.InvariantCulture) / 1000:0.0}k"
        );
    }

    private async Task ShowLineAsync(string line)
    {
        await Tab.Role(AriaRole.Treeitem, line).ClickAsync();
        await Expect(Tab.Heading).ToHaveTextAsync(line);
    }
}
