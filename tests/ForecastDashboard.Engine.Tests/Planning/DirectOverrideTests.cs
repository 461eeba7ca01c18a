using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Ties;
using static ForecastDashboard.Analysis.Planning.Scenarios.OverrideKind;
using static ForecastDashboard.Engine.Tests.SmallCompany;

namespace ForecastDashboard.Engine.Tests;

public class DirectOverrideTests
{
    private readonly SmallCompany _plain = new("");

    [Fact]
    public void A_saving_goes_to_profit_and_moves_no_other_line()
    {
        _plain.Type("Rent", Year, Set, 1000);

        Assert.Equal(2400 + 80, _plain.Value("Pretax profit", Year));
        Assert.Equal(13200, _plain.Value("Revenue", Year));
        Assert.Equal(600, _plain.Value("Tax", Year));
    }

    [Fact]
    public void Parts_scale_alike_so_a_rebate_falls_with_its_sales() =>
        Assert.Equal(-90, _plain.Type("Revenue/UK", Q1, Percent, -0.1).Value("Rebates/UK", Q1));

    [Fact]
    public void An_addition_and_a_lock_act_on_the_value_on_show_and_the_year_holds()
    {
        _plain
            .Type("Product/UK", Year, Set, 4400)
            .Type("Product/UK", Q1, Add, 300)
            .Type("Product/UK", Q1 + 1, OverrideKind.Lock);
        Assert.Equal([1400, 1000, 1000, 1000], _plain.Quarters("Product/UK"));

        _plain.Type("Product/UK", Q1, Percent, 0.5);
        Assert.Equal([2100, 1000, 650, 650], _plain.Quarters("Product/UK"));
    }

    [Fact]
    public void An_addition_acts_on_the_value_on_show_under_least_change_too()
    {
        _plain.Put(_plain.Typed("Product/UK", Year, Set, 4400, Spreading.LeastChange));
        _plain.Put(_plain.Typed("Product/UK", Q1, Add, 50, Spreading.LeastChange));

        Assert.Equal(1150, _plain.Value("Product/UK", Q1));
    }

    [Fact]
    public void A_part_with_its_own_override_keeps_it_whichever_was_typed_first()
    {
        _plain.Type("Product/UK", Q1, Add, 100).Type("Product", Q1, Set, 3500);

        Assert.Equal(1100, _plain.Value("Product/UK", Q1));
        Assert.Equal(2400, _plain.Value("Product/US", Q1));
    }

    [Fact]
    public void Overrides_that_cross_all_hold()
    {
        _plain.Type("Product/UK", Year, Set, 5000).Type("Product/US", Year, Set, 8000).Type("Product", Q1, Set, 2600);

        Assert.Equal([2600, 3466.666667, 3466.666667, 3466.666667], _plain.Quarters("Product"));
        Assert.Equal(1000, _plain.Value("Product/UK", Q1));
    }

    [Theory]
    [InlineData(2000, "These cannot all hold, since they differ by 100")]
    [InlineData(double.NaN, "only by taking a line below zero")]
    public void What_cannot_be_met_is_named_and_the_rest_still_applies(double other, string words)
    {
        _plain.Type("Product/UK", Q1, Set, 1100).Type("Product", Q1, Set, double.IsNaN(other) ? 900 : 3000);
        if (!double.IsNaN(other))
            _plain.Type("Product/US", Q1, Set, other);

        Assert.Contains(words, Assert.Single(_plain.Planned.Problems).ToString(), StringComparison.Ordinal);
        Assert.Equal(3100, _plain.Value("Product", Q1));
    }

    [Fact]
    public void The_chosen_lines_give_way_to_a_profit_and_tax_follows_by_its_rule()
    {
        var company = new SmallCompany();
        company.Put(company.Typed("Net income/UK", Q1, Add, 30) with { GiveWay = [company["Overheads"].Key] });

        Assert.Equal(180, company.Value("Net income/UK", Q1));
        Assert.Equal(50, company.Value("Rent/UK", Q1));
        Assert.Equal(60, company.Value("Tax/UK", Q1));
        Assert.Equal(1100, company.Value("Revenue/UK", Q1));
    }

    [Fact]
    public void A_part_that_follows_another_part_moves_once()
    {
        var company = new SmallCompany().Type("Payroll/UK", Q1, Percent, 0.1);

        Assert.Equal(330, company.Value("Salaries/UK", Q1));
        Assert.Equal(66, company.Value("Social/UK", Q1));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_scenario_that_moves_the_main_plans_year_says_so(bool isDirect)
    {
        var spread = isDirect ? Spreading.Direct : Spreading.LeastChange;
        _plain.Put(_plain.Typed("Product/UK", Year, Set, 4400, spread));
        _plain.Scenario = "Low";
        _plain.Put(_plain.Typed("Product/UK", Q1, Set, 500, spread));

        Assert.Equal(3800, _plain.Value("Product/UK", Year));
        Assert.Equal(Year, Assert.Single(_plain.Planned.Displaced).Period);
        Assert.Contains(
            "Revenue / Product / UK in 2022",
            Assert.Single(_plain.Planned.Notes),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(3000, 1100)]
    [InlineData(620, 220)]
    public void A_scenario_keeps_the_parts_that_the_main_plan_set_while_it_can(double total, double part)
    {
        _plain.Type("Product/UK", Q1, Set, 1100);
        _plain.Scenario = "Low";
        _plain.Type("Product", Q1, Set, total);

        Assert.Equal(total, _plain.Value("Product", Q1));
        Assert.Equal(part, _plain.Value("Product/UK", Q1));
        Assert.Equal(part == 1100 ? 0 : 1, _plain.Planned.Displaced.Count);
    }

    [Fact]
    public void A_total_set_to_zero_leaves_its_parts_at_exactly_zero()
    {
        var planned = _plain.Type("Revenue", Year, Set, 0).Planned;

        Assert.Empty(planned.Problems);
        Assert.All(_plain.Hierarchy.LeavesOf(_plain["Revenue"]), leaf =>
            Assert.Equal(0, planned.Forecast[leaf].Mean[0])
        );
    }

    [Fact]
    public void A_tied_year_rises_without_a_step_and_moves_no_other_year()
    {
        _plain.Put(_plain.Typed("Product/UK", Year + 1, Set, 4600, Spreading.Tie));

        // The least squared steps from 0 that sum to 600 are in the ratio 4 : 3 : 2 : 1.
        Assert.Equal([1080, 1140, 1180, 1200], Enumerable.Range(4, 4).Select(k => _plain.Value("Product/UK", Q1 + k)));
        Assert.Equal([1000, 1000, 1000, 1000], _plain.Quarters("Product/UK"));
    }

    [Fact]
    public void An_impact_under_a_tied_year_leaves_earlier_years_and_is_noted()
    {
        _plain.Put(_plain.Typed("Product", Year + 1, Set, 13000, Spreading.Tie));
        _plain.Put(new Impact(_plain["Product"].Key, Q1 + 4, -0.1, IsShare: true) { IsDirect = true });

        Assert.Equal(12000, _plain.Value("Product", Year));
        Assert.Equal(13000, _plain.Value("Product", Year + 1));
        Assert.StartsWith(
            "Values that are set hold against the impact",
            Assert.Single(_plain.Planned.Notes),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_stored_tie_names_the_periods_that_it_moves_beyond_its_totals()
    {
        var key = _plain["Product"].Key;
        _plain.Put(
            new TimeTie(new Tie(key, Frequency.Year, [new Target(key, Year + 1, 13000)], DentonSettings.Standard))
        );

        Assert.EndsWith(" in 2022-Q1 to 2022-Q4.", Assert.Single(_plain.Planned.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void Up_ten_percent_spends_more_on_a_cost_that_is_kept_negative()
    {
        var run = Make.Tree("Line", ("A", [-50, -52, -51, -50]), ("B", [90, 95, 97, 100])).Run("naive", 1);
        var cost = new CostMark(Plan.A, IsCost: true);
        var next = Make.Start + 4;

        Assert.Equal(
            [-55],
            run.With(cost, Override.Typed(run.With(cost), "", Plan.A, next, Percent, 0.1)).Path(Plan.A)
        );
        Assert.Equal([-55], run.With(cost, new Impact(Plan.A, next, 0.1, true) { IsDirect = true }).Path(Plan.A));
        Assert.Equal([-45], run.With(cost, new Override(Plan.A, next, Percent, 0.1)).Path(Plan.A));
    }

    [Fact]
    public void An_impact_that_has_begun_adds_what_the_model_has_not_learnt()
    {
        // The mean of seven quarters at 100 and one at 110 is 101.25, so the model has an eighth of the rise.
        var run = Make.Tree("Line", ("A", [99, 101, 100, 100, 99, 101, 100, 110]), ("B", [5, 6, 5, 6, 5, 6, 5, 6]))
            .Run("mean", 2);

        Assert.Equal([110, 110], run.With(new Impact(Plan.A, Plan.Next - 1, 0.1, IsShare: true)).Path(Plan.A));
    }

    [Fact]
    public void A_total_with_two_formulas_moves_the_parts_of_the_other_pro_rata()
    {
        var hierarchy = Make.Statement(
            "GDP = Spending + Investment\nGDP = Wages + Profits",
            ("Spending", [70, 75, 80]),
            ("Investment", [25, 22, 20]),
            ("Wages", [55, 56, 60]),
            ("Profits", [40, 41, 40])
        );
        var wages = new Override(hierarchy.Named("Wages").Key, Make.Start + 3, Add, 10) { Spread = Spreading.Direct };

        var planned = hierarchy.Run("naive", 1).With(wages);

        string[] names = ["GDP", "Spending", "Investment", "Wages", "Profits"];
        Assert.Equal([110, 88, 22, 70, 40], names.Select(name => planned.Path(hierarchy.Named(name).Key)[0]));
    }

    [Fact]
    public void Last_year_plus_keeps_the_season_and_compounds()
    {
        var planned = Plan.Simple(horizon: 5).With(new LastYearPlus(Plan.A, 0.1));

        Assert.Equal([60.5, 64.9, 61.6, 66, 66.55], planned.Path(Plan.A));
    }

    [Fact]
    public void The_rest_of_the_budget_is_what_the_actuals_leave_of_it()
    {
        var planned = Plan.Simple([70], [40]).With(new RestOfBudget(Plan.A, Year, 220));

        Assert.Equal([50, 50, 50, 70], planned.Path(Plan.A));
    }

    [Fact]
    public void A_driver_is_shifted_by_an_amount_from_a_date()
    {
        double[] price = [.. Enumerable.Range(0, 27).Select(t => 10.0 + (t * 7 % 5))];
        var sales = Make.One(
            Make.Start,
            [.. price[..24].Select((value, t) => 100 + (3 * value) + (0.01 * Math.Sin(t * t)))]
        );
        var fit = new FitOptions { Model = Model.Regression, Drivers = [Driver.Of("Price", Make.Start, price)] };
        var run = new FittedRun(sales, new RunOptions { Horizon = 3, Fit = fit });

        var planned = run.With(new DriverShift("Price", Make.Start + 25, 2, IsShare: false));

        Assert.Equal(
            [0, 6, 6],
            Enumerable
                .Range(0, 3)
                .Select(h => Math.Round(planned.Forecast.Mean[0, h] - planned.Untouched.Mean[0, h], 1))
        );
    }
}
