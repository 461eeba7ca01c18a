using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using static ForecastDashboard.Analysis.Planning.Scenarios.OverrideKind;
using static ForecastDashboard.Engine.Tests.SmallCompany;

namespace ForecastDashboard.Engine.Tests;

public class RuleTests
{
    [Fact]
    public void Sales_cut_in_one_entity_reach_its_costs_tax_and_cash_and_nothing_else()
    {
        var company = new SmallCompany().Type("Product/UK", Year, Percent, -0.1);

        Assert.Equal([360, 360, 360, 360], company.Quarters("Materials/UK"));
        Assert.Equal(45, company.Value("Freight/UK", Q1));
        Assert.Equal(360, company.Value("Payroll/UK", Q1));
        Assert.Equal(145 * 0.25, company.Value("Tax/UK", Q1));
        Assert.Equal([608.75, 717.5, 826.25, 935], company.Quarters("Cash/UK"));
        Assert.Equal([1300, 1600, 1900, 2200], company.Quarters("Cash/US"));
        Assert.Equal(400, company.Value("Materials/UK", Q1 + 4));
        Assert.Equal(
            "Rules with a lag carry the changes on to Cash in 2023-Q1 to 2023-Q4.",
            Assert.Single(company.Planned.Notes)
        );
    }

    [Fact]
    public void More_heads_raise_salaries_and_social_charges_in_every_quarter_and_leave_revenue()
    {
        var company = new SmallCompany().Type("FTE", Year, Percent, 0.1);

        Assert.Equal([990, 990, 990, 990], company.Quarters("Salaries"));
        Assert.Equal(198, company.Value("Social", Q1));
        Assert.Equal(3300, company.Value("Revenue", Q1));
    }

    [Theory]
    [InlineData("Materials follows Product", "Entity")]
    [InlineData("Salaries follows FTE", "Entity,Centre")]
    [InlineData("Salaries follows FTE per Entity", "Entity")]
    [InlineData("Salaries follows FTE per Total", "")]
    [InlineData("Tax follows \"Pretax profit\"", "Entity")]
    [InlineData("Rent = 100", "")]
    public void A_rule_works_over_the_columns_that_its_lines_share(string rule, string columns) =>
        Assert.Equal(columns, string.Join(',', Assert.Single(new SmallCompany(rule).Planned.Rules.InForce).Per));

    [Fact]
    public void Within_a_slice_the_parts_share_the_result_pro_rata()
    {
        var company = new SmallCompany("Salaries follows FTE per Entity").Type("FTE/UK/Sales", Q1, Add, 7);

        Assert.Equal(300, company.Value("Salaries/UK/Factory", Q1));
        Assert.Equal(150, company.Value("Salaries/UK/Sales", Q1));
    }

    [Fact]
    public void Following_alone_changes_neither_a_forecast_nor_a_range()
    {
        var company = new SmallCompany("Materials follows Product\nTax follows \"Pretax profit\"");
        var planned = company.Planned;

        Assert.Equal(planned.Untouched.Mean.Values, planned.Forecast.Mean.Values);
        Assert.Equal(
            planned.Untouched[company["Net income"]].Interval(0.8),
            planned.Forecast[company["Net income"]].Interval(0.8)
        );
    }

    [Fact]
    public void A_formula_holds_on_every_path_so_its_range_is_that_of_its_inputs()
    {
        var company = new SmallCompany();
        string[] names = ["Salaries/UK", "Social/UK", "Cash/UK", "Net income/UK"];
        var paths = company.Planned.Forecast.Paths.Joint([.. names.Select(name => company[name].Index)]);

        for (var path = 0; path < paths[0].Columns; path += 37)
        {
            Assert.Equal(0.2 * paths[0][2, path], paths[1][2, path], 1e-9);
            Assert.Equal(500 + paths[3][0, path] + paths[3][1, path], paths[2][1, path], 1e-9);
        }

        var salaries = company.Planned.Forecast[company["Salaries/UK"]].Interval(0.8)[0];
        var social = company.Planned.Forecast[company["Social/UK"]].Interval(0.8)[0];
        Assert.InRange((social.High - social.Low) / (salaries.High - salaries.Low), 0.18, 0.22);
    }

    [Fact]
    public void Where_paths_are_too_many_to_keep_a_ruled_range_still_comes_from_them()
    {
        var random = new Random(2);
        (string, double[]) Line(int k) => ($"L{k}", [.. Enumerable.Range(0, 8).Select(_ => 100 + random.NextDouble())]);
        var hierarchy = Make.Tree("Line", [.. Enumerable.Range(0, 1100).Select(Line)]);
        var book = new PlanBook([Rule.From("L1 = 3 * L0", hierarchy)]);

        var forecast = book.Apply(hierarchy.Run("mean", 20), new() { Method = Reconciler.BottomUp }).Forecast;

        double WidthOf(string name) =>
            forecast[hierarchy.Named(name)].Interval(0.8).Select(range => range.High - range.Low).Average();
        Assert.True(forecast.Paths.AwaitsRules);
        Assert.InRange(WidthOf("L1") / WidthOf("L0"), 2.8, 3.2);
        Assert.False(forecast.Paths.AwaitsRules);
    }

    [Fact]
    public void An_override_on_a_ruled_line_wins_for_its_periods_in_every_scenario_and_is_marked()
    {
        var company = new SmallCompany().Type("Materials/UK", Q1, Set, 333);
        company.Scenario = "Low";
        company.Type("Product/UK", Year, Percent, -0.5);

        Assert.Equal([333, 200, 200, 200], company.Quarters("Materials/UK"));
        Assert.True(company.Planned.OverridesRule(company["Materials/UK"], Q1));
        Assert.False(company.Planned.OverridesRule(company["Materials/UK"], Q1 + 1));
    }

    [Fact]
    public void An_impact_on_a_ruled_line_rides_on_the_rule()
    {
        var company = new SmallCompany();
        company.Put(new Impact(company["Materials/UK"].Key, Q1, 0.05, IsShare: true) { IsDirect = true });

        Assert.Equal(400 * 1.05 * 0.9, company.Type("Product/UK", Q1, Set, 900).Value("Materials/UK", Q1), 6);
    }

    [Fact]
    public void A_typed_rate_times_the_driver_gives_the_line_whatever_the_driver_then_does()
    {
        var company = new SmallCompany();
        company.Put(RateOverride.Typed(company.Planned, "", "Tax rate", Entity("UK"), Year, Set, 0.3));
        Assert.Equal([60, 60, 60, 60], company.Quarters("Tax/UK"));

        company.Scenario = "Low";
        company.Type("Rent/UK", Q1, Add, 100);
        Assert.Equal([30, 60, 60, 60], company.Quarters("Tax/UK"));
        Assert.Equal(100, company.Value("Tax/US", Q1));
    }

    [Fact]
    public void A_years_rate_on_a_balance_is_per_unit_of_its_mean_and_can_be_raised_by_a_share()
    {
        var company = new SmallCompany();
        var memos = new MemoLines(company.Planned);
        Assert.Equal(1200.0 / 14, memos.ValueIn(memos.All[0], Entity("UK"), Year), 1e-9);

        company.Put(RateOverride.Typed(company.Planned, "", "Salary per head", SeriesKey.Total, Year, Percent, 0.05));
        Assert.Equal(210, company.Value("Salaries/UK/Factory", Q1));
        Assert.Equal(42, company.Value("Social/UK/Factory", Q1));
    }

    [Fact]
    public void A_memo_line_is_worked_out_from_the_totals_of_its_slice_and_span()
    {
        var company = new SmallCompany().Type("Service/UK", Q1, Add, 400);
        var memos = new MemoLines(company.Planned);
        var margin = memos.All.Single(memo => memo.Name == "Gross margin %");

        Assert.Equal(3000.0 / 4800, memos.ValueIn(margin, Entity("UK"), Year), 1e-12);
        Assert.Equal(650.0 / 1100, memos.ValueIn(margin, SeriesKey.Total, Q1 - 1), 1e-12);
        var ahead = memos.Outlook(margin, Entity("US"), Frequency.Quarter).First(point => point.IsForecast);
        Assert.InRange(ahead.Value, ahead.Interval(0.8).Value.Low + 1e-4, ahead.Interval(0.8).Value.High - 1e-4);
    }

    [Fact]
    public void A_weaker_dollar_moves_every_line_kept_in_dollars_once()
    {
        var company = new SmallCompany().Put(new ExchangeShift("USD", Q1 + 1, -0.1, IsShare: true));

        Assert.Equal([800, 720, 720, 720], company.Quarters("Materials/US"));
        Assert.Equal([600, 540, 540, 540], company.Quarters("Salaries/US"));
        Assert.Equal(28, company.Value("FTE/US", Q1 + 1));
        Assert.Equal(150, company.Value("Net income/UK", Q1 + 1));
        Assert.Equal(-30, company.Planned.CurrencyEffect[company["Net income"].Index, 1], 1e-9);
    }

    [Fact]
    public void Planned_values_act_as_overrides_in_every_scenario_but_the_untouched_one()
    {
        var company = new SmallCompany(planned: [new(["FTE", "", "UK", "Factory"], Q1 + 1, 12)]);
        Assert.Equal([200, 240, 200, 200], company.Quarters("Salaries/UK/Factory"));

        company.Type("FTE/UK/Factory", Q1 + 1, Percent, 0.5);
        Assert.Equal(360, company.Value("Salaries/UK/Factory", Q1 + 1));

        company.Scenario = PlanBook.Untouched;
        Assert.Equal(10, company.Value("FTE/UK/Factory", Q1 + 1));
    }

    [Fact]
    public void A_least_change_override_still_holds_once_rules_have_run()
    {
        var company = new SmallCompany().Put(new Override(new SmallCompany()["Net income"].Key, Q1, Set, 600));

        Assert.Equal(600, company.Value("Net income", Q1));
        Assert.Equal(0.4 * company.Value("Product", Q1), company.Value("Materials", Q1), 5);
    }

    [Theory]
    [InlineData("Rent follows Prodcut", "There is no line \"Prodcut\". Did you mean \"Product\"?")]
    [InlineData("Product = 3 * Materials", "It makes a circle: Product needs Materials needs Product.")]
    [InlineData("Rent follows \"Net income\"", "It makes a circle: Rent needs Rent.")]
    [InlineData("\"Cost of sales\" follows Revenue", "has a rule already")]
    [InlineData("Loop = Loop + 1", "cannot be worked out from itself")]
    public void A_rule_at_fault_is_refused_by_name_and_the_rest_still_apply(string rule, string words)
    {
        var company = new SmallCompany($"Materials follows Product\n{rule}").Type("Product/UK", Q1, Set, 500);

        Assert.Contains(words, Assert.Single(company.Planned.Problems).ToString(), StringComparison.Ordinal);
        Assert.Equal(200, company.Value("Materials/UK", Q1));
    }

    [Fact]
    public void A_division_by_zero_is_flagged_by_line_slice_and_period()
    {
        var company = new SmallCompany("Rent = 20000 / Service").Type("Service/UK", Q1 + 1, Set, 0);

        Assert.Equal([100, 90, 100, 100], company.Quarters("Rent/UK"));
        Assert.Equal("Overheads / Rent / UK in 2022-Q2", Assert.Single(company.Planned.Flags).Problem.Place);
        Assert.Empty(company.Planned.Problems);
    }

    [Fact]
    public void Tax_on_a_forecast_loss_follows_at_the_rate_of_the_profitable_periods()
    {
        var hierarchy = Make.Statement(
            "Profit = Sales - Costs",
            ("Sales", [200, 220, 240, 200, 220, 240, 200, 90]),
            ("Costs", [100, 100, 100, 100, 100, 100, 100, 100]),
            ("Tax", [20, 24, 28, 20, 24, 28, 20, 1])
        );
        var sales = new Override(hierarchy.Named("Sales").Key, Plan.Next, Add, 50) { Spread = Spreading.Direct };

        var planned = hierarchy.Run("naive", 2).With(Rule.From("Tax follows Profit", hierarchy), sales);

        Assert.Equal([11, 1], planned.Path(hierarchy.Named("Tax").Key));
    }

    [Fact]
    public void Rules_and_typed_rates_follow_renamed_lines_and_slices()
    {
        var hierarchy = new SmallCompany().Hierarchy;
        var names = new NameChanges([
            new("Name", "Raw goods", "Materials"),
            new("Name", "Widgets", "Product"),
            new("Entity", "GB", "UK"),
        ]);
        var book = new PlanBook([
            new Rule("Raw goods", "\"Raw goods\" = 40% * lag(\"Revenue / Widgets\") + Freight") { SetsLine = true },
            new RateOverride("Tax rate", Entity("GB"), Year, Set, 0.3),
        ]);

        var followed = names.Follow(book, hierarchy).Entries;

        Assert.Equal("Materials = 40% * lag(\"Revenue / Product\") + Freight", ((Rule)followed[0]).Text);
        Assert.Equal(Entity("UK"), ((RateOverride)followed[1]).Slice);
    }

    [Fact]
    public void A_rule_whose_line_has_gone_is_refused_and_does_not_become_a_memo_line()
    {
        var company = new SmallCompany("").Put(new Rule("Bonus", "Bonus = 5% * Salaries") { SetsLine = true });

        Assert.Contains(
            "no line \"Bonus\"",
            Assert.Single(company.Planned.Problems).ToString(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Suggestions_pair_lines_whose_labels_agree_and_never_rent_with_revenue()
    {
        var hierarchy = new SmallCompany().Hierarchy;

        var suggested = RuleSuggestions.For(hierarchy, [Rule.From("Freight follows Service", hierarchy)]);

        Assert.Equal(
            [
                "Materials follows Revenue",
                "Salaries follows FTE as \"Salary per head\"",
                "\"Income tax\" follows \"Pretax profit\" as \"Tax rate\"",
            ],
            suggested.Select(one => one.Rule.Text)
        );
        Assert.InRange(suggested[0].Ratio, 0.35, 0.38);
    }
}
