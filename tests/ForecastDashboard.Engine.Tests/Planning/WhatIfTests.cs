using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.WhatIf;
using static ForecastDashboard.Analysis.Planning.Scenarios.OverrideKind;
using static ForecastDashboard.Engine.Tests.SmallCompany;

namespace ForecastDashboard.Engine.Tests;

public class WhatIfTests
{
    private readonly SmallCompany _company = new();

    [Fact]
    public void A_chain_gives_each_adjustment_and_each_rule_that_carried_it()
    {
        _company.Type("Product/UK", Q1, Add, -100).Type("Rent/US", Q1, Add, 7).Type("Rent/UK", Q1, Add, 20);

        var chain = NumberChain.Of(_company.Planned, _company["Net income/UK"], Q1);

        Assert.Equal([150, -100, 40, 5, 13.75, -20, 5], chain.Links.Select(link => Math.Round(link.Amount, 8)));
        Assert.Equal(
            "Materials follows Product, after the override of Revenue / Product / UK in 2022-Q1",
            chain.Links[2].Title
        );
        Assert.Equal(93.75, chain.Value, 1e-9);
    }

    [Fact]
    public void The_rules_effect_is_what_they_carried_on()
    {
        _company.Type("Product/UK", Q1, Add, -100);

        Assert.Equal(40 + 5 + 13.75, _company.Planned.RuleEffect[_company["Net income"].Index, 0], 1e-9);
    }

    [Fact]
    public void Rate_and_volume_sum_to_the_change() => Assert.Equal((20, 22), RateAndVolume.Split(200, 10, 242, 11));

    [Fact]
    public void A_preview_gives_the_lines_that_move_the_bottom_line_and_the_periods_not_covered()
    {
        var before = _company.Planned;

        var preview = ChangePreview.Of(before, _company.Type("Service/UK", Q1, Add, 100).Planned);

        Assert.Same(_company["Net income"], preview.BottomLine);
        Assert.Equal([75, 0], preview.BottomLineByYear.Select(year => Math.Round(year.Change, 8)));
        Assert.True(preview.Lines.Single(line => line.Series == _company["Tax"]).IsByRule);
        Assert.False(preview.Lines.Single(line => line.Series == _company["Service"]).IsByRule);
        Assert.DoesNotContain(preview.Lines, line => line.Series == _company["Payroll"]);
        Assert.Contains("Outside its own periods, this also moves Cash in 2022-Q2 to 2023-Q4.", preview.Notes);
    }

    [Fact]
    public void A_profit_offers_its_lines_and_accounts_to_give_way()
    {
        string[] expected = ["Revenue", "Product", "Service", "Rebates", "Cost of sales", "Materials", "Freight"];

        Assert.Equal(
            expected.Select(name => _company[$"{name}/UK"]),
            GivingWay.Choices(_company.Hierarchy, _company["Gross profit/UK"])
        );
        Assert.True(GivingWay.IsNeeded(_company.Hierarchy, _company["Gross profit"]));
        Assert.False(GivingWay.IsNeeded(_company.Hierarchy, _company["Revenue"]));
    }

    [Fact]
    public void A_tornado_puts_each_driver_at_the_ends_of_its_own_range_and_lets_the_rules_run()
    {
        var swings = Sensitivity.Of(_company.Planned, _company["Net income"], Year);

        var range = Outlook.Of(_company.Planned.Forecast, _company["Product"], Frequency.Year).Future[0].Interval(0.8);
        var product = swings.Single(swing => swing.Driver == "Product");
        Assert.Equal(1800 + ((range.Low - 12000) * 0.55 * 0.75), product.AtLow, 1e-6);
        Assert.Equal(1800 + ((range.High - 12000) * 0.55 * 0.75), product.AtHigh, 1e-6);
        Assert.Equal(
            ["FTE", "Product", "Rebates", "Rent", "Salary per head", "Service", "Tax rate"],
            swings.Select(swing => swing.Driver).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void In_a_tree_the_parts_are_the_drivers_and_the_lines_that_give_way()
    {
        var planned = Plan.Simple().With();
        var total = planned.Forecast.Hierarchy.Roots[0];

        Assert.Equal(["A", "B"], Sensitivity.Of(planned, total, Year).Select(swing => swing.Driver).Order());
        Assert.Equal(["A", "B"], GivingWay.Choices(planned.Forecast.Hierarchy, total).Select(line => line.Name));
    }

    [Fact]
    public void Goal_seek_finds_the_line_or_the_rate_that_reaches_a_target()
    {
        var profit = _company["Net income"];
        var taxRate = new MemoLines(_company.Planned).All.Single(memo => memo.Name == "Tax rate");

        var byRate = GoalSeek.Solve(_company.Planned, "", taxRate, SeriesKey.Total, profit, Year, 1920);
        var bySales = GoalSeek.Solve(_company.Planned, "", _company["Product"], profit, Year, 2130);

        Assert.Equal(0.2, byRate.Needed, 1e-8);
        Assert.Equal(12000 + (330 / 0.55 / 0.75), bySales.Needed, 1e-5);
        Assert.Equal(2130, _company.Put(bySales.Entry).Value("Net income", Year));
    }

    [Theory]
    [InlineData("Rent", "Revenue", "does not move with")]
    [InlineData("Rent", "Net income", "No value of")]
    public void Goal_seek_says_when_a_target_is_out_of_reach(string change, string line, string words)
    {
        var refusal = Assert.Throws<InputException>(() =>
            GoalSeek.Solve(_company.Planned, "", _company[change], _company[line], Year, 50000)
        );

        Assert.Contains(words, refusal.Message, StringComparison.Ordinal);
    }
}
