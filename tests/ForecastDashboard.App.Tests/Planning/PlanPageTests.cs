using Bunit;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Analysis.Ties;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Tests;

public sealed class PlanPageTests : PlanningPageTest
{
    [Fact]
    public async Task Typed_cells_are_applied_with_a_reason_logged_and_undone()
    {
        await ShowAsync("plan");
        await SetAsync("Sales, Jan 2024", "10%");
        await SetAsync("Total, Jan 2024", "lock");
        await SetAsync("Fees, 2024", "+10");
        await SetAsync("How it spreads", "Least change");
        await SubmitAsync("Apply the edits");
        await SaysAsync("[role=alert]", "Give a reason");

        await SubmitAsync("Apply the edits", "New contract");

        await CellAsync("Fees, Jan 2024", "340");
        await CellAsync("Fees, 2024", "4,810");
        await RowAsync("Adjustments", "Sales: Jan 2024 up 10%, by least change", "New contract", Person.Local.Name);
        await UntilAsync(() => Assert.False(Control("Undo").HasAttribute("disabled")));
        await ClickAsync("Undo");
        await CellAsync("Fees, Jan 2024", "400");
        await ShowAsync("plan", "tab=log");
        await SaysAsync("tbody tr", "Undone");
    }

    [Fact]
    public async Task A_conflict_or_an_unreadable_cell_is_refused_by_name_and_the_edits_stay()
    {
        await ShowAsync("plan");
        await SetAsync("Total, Mar 2024", "12oo");
        await SubmitAsync("Apply the edits", "Target");
        await SaysAsync("[role=alert]", "Total in Mar 2024: \"12oo\" is not a number");

        await SetAsync("Total, Mar 2024", "1200");
        await ClickAsync("Lock Sales in every period");
        await SetAsync("Fees, Mar 2024", "lock");
        await SetAsync("How it spreads", "Least change");
        await SubmitAsync("Apply the edits", "Target");

        await SaysAsync("[role=alert]", "differ by 200: Total in 2024-03, set to 1200");
        await CellAsync("Total, Mar 2024", "1200");
        Assert.Empty((await new Plans(Workspace).GetAsync(Info.Id)).Entries);
    }

    [Fact]
    public async Task A_pasted_range_goes_by_its_headings_and_one_that_does_not_fit_is_refused_whole()
    {
        await ShowAsync("plan");

        await PasteAsync(11, "1\t2\n");
        await SaysAsync("[role=alert]", "Nothing was pasted. The range runs past Dec 2024");
        await PasteAsync(0, "Line\tFeb 2024\t2024-05\r\nSales\t1,000\t\r\nFees\t(5%)\t450\r\n");

        await SaysAsync(".notice", "Sales: Feb 2024 set to 1,000; Fees: Feb 2024 down 5%; Fees: May 2024 set to 450.");
    }

    [Theory]
    [InlineData("$2,700\t€ (2,800.50)", "Fees: Jan 2024 set to 2,700; Fees: Feb 2024 set to (2,800.50).")]
    [InlineData("1.234,50\t1.500", "Fees: Jan 2024 set to 1,234.50; Fees: Feb 2024 set to 1,500.")]
    [InlineData("1.2k\tn/a\t $ - ", "Fees: Jan 2024 set to 1,200; Fees: Mar 2024 set to 0.")]
    [InlineData("Line\tMar-24\tApr-24\nSales\t7\t8", "Sales: Mar 2024 set to 7; Sales: Apr 2024 set to 8.")]
    [InlineData("01/03/2024\t01/04/2024\n7\t8", "Fees: Mar 2024 set to 7; Fees: Apr 2024 set to 8.")]
    [InlineData("Dec\tJan\n7\t8", "Fees: Dec 2024 set to 7; Fees: Jan 2025 set to 8.")]
    [InlineData("2024\t2025\n7000\t8000", "Fees: 2024 set to 7,000; Fees: 2025 set to 8,000.")]
    [InlineData("\tSales\nQ2 2024\t7\nQ3 2024\t8", "Sales: 2024-Q2 set to 7; Sales: 2024-Q3 set to 8.")]
    [InlineData("2030\t2010\n7\t8", "Fees: Jan 2024 set to 2,030; Fees: Feb 2024 set to 2,010; Sales: Jan")]
    [InlineData("2025\t2026\n7000\t8000", "Nothing was pasted. 2026 is not a period that the forecast completes")]
    [InlineData("Jan-24\tFeb-24\tTotal\n1\t2\t3", "Nothing was pasted. The heading \"Total\" is not a period")]
    [InlineData("03/04/2024\n7", "could have the day or the month first")]
    public async Task A_pasted_range_is_read_as_a_file_would_be(string range, string expected)
    {
        Info = await Test.ForecastAsync(version: Lines(), options: Naive with { Horizon = 24 });
        await ShowAsync("plan");

        await PasteAsync(0, range);

        Assert.Contains(expected, string.Join('\n', App.FindAll(".notice").Select(TextOf)));
    }

    [Fact]
    public async Task Account_codes_at_the_left_of_a_pasted_range_are_names_and_not_amounts()
    {
        var accounts = new Actuals(
            ["Account"],
            Period.Month(2023, 9),
            [new(["4000"], [5, 6, 5, 6]), new(["4100"], [8, 7, 8, 7])]
        );
        Info = await Test.ForecastAsync(
            version: new(accounts, Structure.Parse("Account")),
            options: Naive with
            {
                Horizon = 3,
            }
        );
        await ShowAsync("plan");

        await PasteAsync(0, "4100\t9\n4000\t3\n");

        await SaysAsync(".notice", "4100: Jan 2024 set to 9; 4000: Jan 2024 set to 3.");
    }

    [Fact]
    public async Task The_log_gives_each_step_of_a_change_a_line_and_folds_all_but_the_first_four()
    {
        await ShowAsync("plan");
        await PasteAsync(0, "1\t2\t3\t4\t5\t6");
        await SubmitAsync("Apply the edits", "Agreed");

        await ShowAsync("plan", "tab=log");

        await SaysAsync("td.steps summary", "2 more");
        Assert.Equal("Override added. Fees: Apr 2024 set to 4", TextOf(App.FindAll("td.steps > div")[^1]));
        Assert.Equal("Override added. Fees: May 2024 set to 5", Text("td.steps details div"));
    }

    [Fact]
    public async Task Overrides_come_from_a_file_too()
    {
        await ShowAsync("plan");
        await UploadAsync("From a file", "Line,period,value\nFees,2024-Q2,1500\n");
        await SaysAsync(".notice", "Fees: 2024-Q2 set to 1,500");

        await SubmitAsync("Apply the edits", "Agreed");

        await CellAsync("Fees, May 2024", "500");
    }

    [Fact]
    public async Task A_suggested_break_can_fade_and_is_marked_on_the_history()
    {
        await ShowAsync("plan", "tab=breaks");
        await ClickAsync("Suggested break at Jan 2023");
        await SetAsync("The new shares", "Fade back");
        await SubmitAsync("Mark a break", "Reorganised");

        await RowAsync("Breaks", "New shares from Jan 2023, fading over 4 months");
        await ShowAsync("explore");
        await UntilAsync(() =>
            Assert.Contains(
                App.FindComponents<Components.Kit.Charts.ChartCard>()[0].Instance.Figure.Dividers,
                divider => divider.Label == "Break, Jan 2023"
            )
        );
    }

    [Fact]
    public async Task A_break_is_tried_before_it_is_marked_and_can_take_the_latest_shares()
    {
        await ShowYearsAsync([80, 80, 80, 80, 60, 30, 20], [20, 20, 20, 20, 40, 70, 80], "&break=2021");

        // The errors are 25 and 30 with the mean share since the break, and 10 and 30 with none.
        await SaysAsync(".notice.warn", "would have hurt: the lines' errors would have been 38% larger");
        await SetAsync("Take them from", "The latest periods");
        await SaysAsync("form .notice", "would have made little difference");
        await SubmitAsync("Mark a break", "Still moving");

        await RowAsync("Breaks", "New shares from 2021, as in the latest 1 year, lasting");
        await RowAsync("Shares and factors", "Sales", "80.00%", "20.00%");
    }

    [Fact]
    public async Task Shares_of_a_small_profit_are_drawn_with_signs_set_aside()
    {
        await ShowYearsAsync([105, 105, 105, 105], [-95, -95, -95, -95]);

        await DrawsAsync("signs aside", "Sales", 105 / 200.0);
    }

    [Fact]
    public async Task A_scenario_takes_an_impact_and_is_compared_renamed_and_deleted()
    {
        await ShowAsync("plan", "tab=scenarios&series=Line%3DSales");
        await SetAsync("New scenario", "Price <b>rise");
        await SubmitAsync("New scenario");
        await SaysAsync(".heading .badge", "Price <b>rise");
        await ClickAsync("Adjust");
        await ClickAsync("Impact");
        await SetAsync("Size", "10%");
        await SetAsync("From", "Mar 2024");
        await SetAsync("Months to phase in", "2");
        await SubmitAsync("Impact", "List prices");
        await ClickAsync("Scenarios");

        await RowAsync("Sales: differences", "Mar 2024", "600", "630", "30", "+5.0%");
        await DrawsAsync("under each scenario", "Price <b>rise", 660);

        await ClickAsync("Rename Price <b>rise");
        await SetAsync("New name", "Upside");
        await SubmitAsync("Rename a scenario");
        await DrawsAsync("under each scenario", "Upside", 660);
        await ClickAsync("Delete Upside");
        await UntilAsync(() => Assert.Equal(2, App.FindAll("ul[aria-label=Scenarios] li").Count));
        Assert.DoesNotContain("scenario=", Url);
    }

    [Fact]
    public async Task A_driver_s_shift_its_path_and_a_run_rate_each_move_the_forecast()
    {
        double[] price = [.. Enumerable.Range(0, 38).Select(t => t < 36 ? 10.0 + (t * 7 % 5) : 10)];
        var sales = new Actuals(
            [],
            Period.Month(2021, 1),
            [new([], [.. price[..36].Select((value, t) => 100 + (3 * value) + (0.01 * Math.Sin(t * t)))])]
        );
        Info = await Test.ForecastAsync(
            version: new(sales, Structure.Of()),
            options: new()
            {
                Horizon = 2,
                Fit = new() { Model = Model.Find("regression"), Drivers = [Driver.Of("Price", sales.First, price)] },
            }
        );
        await ShowAsync("plan", "tab=assumptions");

        await ClickAsync("Drivers and rates");
        await SetAsync("By", "+2");
        await SubmitAsync("Shift", "Indexed");
        await DrawsAsync("against the untouched", "Main plan", 136, within: 0.1);
        await ClickAsync("Remove the shift in Price from 2024-01");
        await SetAsync("Feb 2024", "20");
        await SubmitAsync("Driver path", "New list");
        await DrawsAsync("against the untouched", "Main plan", 160, within: 0.1);

        await ClickAsync("Run rate");
        await SubmitAsync("Run rate", "Simpler");
        await DrawsAsync("against the untouched", "Main plan", sales.Rows[0].Values[^1]);
    }

    [Fact]
    public async Task A_measure_that_was_stored_is_a_memo_line_at_its_old_address()
    {
        Info = await Test.ForecastAsync(version: Lines(), options: Naive);
        var sales = new MeasureTerm(SeriesKey.Of(("Line", "Sales")));
        await SaveElsewhereAsync(
            new DerivedMeasure("Sales share", MeasureForm.Ratio, [sales]) { Over = SeriesKey.Total, IsShare = true }
        );

        await ShowAsync("plan", "tab=measures");

        await CellAsync("Sales share, 2024", "60.00%");
        await DrawsAsync("Sales share", "Forecast", 0.6);
        Assert.Equal(["Adjust", "Rules", "Scenarios", "Sensitivity"], App.FindAll("[role=tab]").Select(TextOf));
    }

    [Fact]
    public async Task A_tie_that_was_stored_still_holds_at_its_old_address()
    {
        Info = await Test.ForecastAsync(version: Lines(), options: Naive);
        var total = new Target(SeriesKey.Total, Period.Year(2024), 15_000);
        await SaveElsewhereAsync(
            new TimeTie(new Tie(SeriesKey.Total, Frequency.Year, [total], DentonSettings.Standard))
        );

        await ShowAsync("plan", "tab=tie");

        await RowAsync("Adjustments", "Total: tied to 15,000 in 2024, with " + DentonSettings.Standard);
        await DrawsAsync("against the untouched", "Main plan", 1250);
    }

    [Fact]
    public async Task The_old_address_of_the_budget_leads_to_the_statement()
    {
        await ShowAsync("plan", "tab=budget");

        await UntilAsync(() => Assert.Matches("/statement[?].*tab=versions", Url));
    }

    [Fact]
    public async Task A_run_rate_can_be_the_rest_of_the_budget()
    {
        await LoadBudgetAsync();
        await DeliverAsync(Lines([500], [400]));
        await ShowAsync("plan", "tab=run-rate&series=Line%3DSales&roll-up=year");
        await SetAsync("Start from", "The rest of the budget");
        await SaysAsync("form .hint", "what the actuals leave of 6,600");
        await SubmitAsync("Run rate", "We will catch up");

        await DrawsAsync("against the untouched", "Main plan", 6600);
    }

    [Fact]
    public async Task The_budget_s_totals_can_be_spread_over_the_months()
    {
        await LoadBudgetAsync();
        await ShowAsync("plan", "tab=tie");
        await ClickAsync("The budget");
        await SaysAsync("[role=status]", "Total rises by 3,000 in 2024, to 15,000");
        await SubmitAsync("Spread totals", "The board's budget");
        await RowAsync("Adjustments", "Total: 2024 set to 15,000, spread smoothly");
    }

    [Fact]
    public async Task Totals_can_come_from_a_model_of_the_quarters()
    {
        await ShowAsync("plan", "tab=tie");
        await SetAsync("Totals for each", "Quarter");
        await ClickAsync("A model of each quarter");
        await SubmitAsync("Spread totals", "Steadier");

        await UntilAsync(() => Assert.Equal(4, App.FindAll("table[aria-label=Adjustments] tbody tr").Count));
        await SaysAsync("tbody th", "Total: 2024-Q4 set to");
    }

    private async Task LoadBudgetAsync()
    {
        static BudgetLine Line(string name, double value) =>
            new(SeriesKey.Of(("Line", name)), Period.Year(2024), value);

        Info = await Test.ForecastAsync(version: Lines(), options: Naive);
        var budget = new Budget("Budget", [Line("Sales", 6600), Line("Fees", 8400)]);
        await new Versions(Workspace).SaveAsync(Guid.NewGuid(), Info.Id, budget, VersionKind.Budget, "budget.csv");
    }

    private async Task ShowYearsAsync(double[] sales, double[] fees, string query = "")
    {
        var actuals = new Actuals(["Line"], Period.Year(2017), [new(["Sales"], sales), new(["Fees"], fees)]);
        Info = await Test.ForecastAsync(
            version: new(actuals, Structure.Parse("Line")),
            options: Naive with
            {
                Horizon = 1,
            }
        );
        await ShowAsync("plan", $"tab=breaks{query}");
    }
}
