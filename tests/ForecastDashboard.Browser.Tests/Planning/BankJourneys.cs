using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class BankJourneys : BrowserTest
{
    [Fact]
    public async Task A_downside_on_a_bank_s_balances_and_margins_is_read_off_its_interest_income()
    {
        var plan = await SeedAsync(SteadyBooks.Bank(), SteadyBooks.TwoYears, "Bank") + "/plan";
        await Tab.GoAsync($"{plan}?tab=rules");
        await TieIncomeToBalancesAsync();
        await Tab.ShowViewAsync("Scenarios");
        await Tab.Role(AriaRole.Textbox, "New scenario").FillAsync("Downside");
        await Tab.Button("Create the scenario").ClickAsync();
        await Expect(Page.Locator(".heading .badge")).ToHaveTextAsync("Downside");

        await Tab.GoAsync($"{plan}?scenario=Downside&series=Line%3DLoans%2CBook%3DMortgages");
        await ShrinkTheMortgagesAsync();
        await Tab.GoAsync($"{plan}?scenario=Downside&tab=drivers");
        await SqueezeTheBusinessMarginAsync();

        // Mortgages lose 10% of 800,000 at 0.30% for twelve months: 2,880. Business loans of 200,000 lose 0.10 points
        // for the six months from July: 1,200, and twice that in the next year. Income was 12 x 3,400 = 40,800.
        await Tab.ShowViewAsync("Scenarios");
        var income = await IncomeInAsync("2024");
        Assert.Equal(40_800, income.Number("Main plan"), 1e-6);
        Assert.Equal(-4080, income.Number("Downside ±"), 1e-6);
        await AssertAccessibleAsync();
        await Tab.PickAsync("Year", "2025");
        Assert.Equal(-5280, (await IncomeInAsync("2025")).Number("Downside ±"), 1e-6);

        await Tab.ShowViewAsync("Adjust");
        await Page.Locator(".table-scroll[data-ready]").WaitForAsync();
        await Tab.Button("Why this number?").ClickAsync();
        await Tab.Field("Interest income, 2024").ClickAsync();
        await Expect(Tab.Table("Why Interest income, 2024").Locator("tbody td"))
            .ToHaveTextAsync(["40,800", "(2,880)", "(1,200)", "36,720"]);
        await AssertAccessibleAsync();

        await Tab.ShowViewAsync("Sensitivity");
        await Expect(Tab.Table("Tornado chart")).ToContainTextAsync("Loans");
        await AssertAccessibleAsync();
    }

    private async Task TieIncomeToBalancesAsync()
    {
        await Tab.PickAsync("This line", "Interest income");
        await Tab.PickAsync("Follows", "Loans");
        await Tab.EnterAsync("Name for the rate (optional)", "Margin");
        await Tab.Button("Save the rule").ClickAsync();
        await Expect(Tab.Field("Margin / Business, Jan 2024")).ToHaveValueAsync("0.50%");
        await AssertAccessibleAsync();
    }

    private async Task ShrinkTheMortgagesAsync()
    {
        await Tab.Link("Impact").ClickAsync();
        await Tab.EnterAsync("Size", "-10%");
        await Expect(Page.GetByText("Net interest income falls by 2,880 in 2024")).ToBeVisibleAsync();
        await Tab.ConfirmAsync("Add the impact", "Borrowers repay early");
        await Expect(Tab.Table("Adjustments")).ToContainTextAsync("down 10% from Jan 2024");
    }

    private async Task SqueezeTheBusinessMarginAsync()
    {
        await Tab.PickAsync("What shifts", "Margin / Business");
        await Tab.EnterAsync("By", "-0.10");
        await Tab.PickAsync("From", "Jul 2024");
        await Expect(Page.GetByText("Net interest income falls by 1,200 in 2024")).ToBeVisibleAsync();
        await Tab.ConfirmAsync("Add the shift", "Competition");
        await Expect(Tab.Table("Adjustments")).ToContainTextAsync("down 0.1 points");
        await AssertAccessibleAsync();
    }

    private async Task<Dictionary<string, string>> IncomeInAsync(string year) =>
        (await Tab.RowsAsync($"Differences in {year}")).Single(row => row["Line"] == "Interest income");
}
