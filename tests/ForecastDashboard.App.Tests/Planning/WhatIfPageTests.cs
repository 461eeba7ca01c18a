using Bunit;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Plan;
using ForecastDashboard.App.Components.Plan.Editing;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Tests;

/// <summary>Rules, direct overrides and what-ifs over <see cref="SteadyBooks.Shops"/>.</summary>
public sealed class WhatIfPageTests : PlanningPageTest
{
    private const string Follows = "Materials follows Sales as \"Cost share\"";
    private const string North = "series=Line%3DProfit%2CShop%3DNorth";

    [Fact]
    public async Task An_override_shows_its_effect_first_and_then_moves_only_what_follows_it()
    {
        await StartAsync(North, Follows);
        await SetAsync("Sales, 2024", "-10%");

        await SaysAsync("[role=status]", "Profit falls by 720 in 2024, to 6,480.");
        await RowAsync("Lines that will move", "Materials by rule", "14,400", "13,920", "(480)");
        await SubmitAsync("Apply the edits", "A rival opens");

        await CellAsync("Materials, 2024", "4,320");
        await CellAsync("Payroll, 2024", "2,400");
        await CellAsync("Profit, 2025", "4,800");
    }

    [Fact]
    public async Task A_profit_is_changed_only_through_the_lines_that_she_ticks()
    {
        await StartAsync();
        await SetAsync("Profit, Jan 2024", "+60");
        await SubmitAsync("Apply the edits", "Savings");
        await SaysAsync("[role=alert]", "Tick those that give way");

        await ActAsync(() => App.FindAll("fieldset input")[^1].ChangeAsync(new ChangeEventArgs { Value = true }));
        await SubmitAsync("Apply the edits");

        await CellAsync("Payroll, Jan 2024", "240");
        await CellAsync("Sales, Jan 2024", "1,500");
        await SaysAsync("tbody th", "with Payroll giving way");
    }

    [Fact]
    public async Task An_addition_acts_on_the_value_on_show()
    {
        await StartAsync();
        await ApplyAsync("Sales, 2024", "24000");
        await CellAsync("Sales, Mar 2024", "2,000");

        await ApplyAsync("Sales, Mar 2024", "+50");
        await CellAsync("Sales, Mar 2024", "2,050");
        await ApplyAsync("Sales, Mar 2024", "+50");

        await CellAsync("Sales, Mar 2024", "2,100");
        await CellAsync("Sales, 2024", "24,000");
    }

    [Fact]
    public async Task A_ruled_cell_that_is_typed_over_is_marked_and_any_cell_explains_itself()
    {
        await StartAsync("", Follows);
        await ApplyAsync("Sales, Jan 2024", "2000");
        await CellAsync("Materials, Jan 2024", "800");
        await ApplyAsync("Materials, Feb 2024", "700");
        await SaysAsync("td.overridden", "set over rule");

        var cell = Field("Profit, 2024");
        var (row, column) = (
            int.Parse(cell.GetAttribute("data-row"), null),
            int.Parse(cell.GetAttribute("data-column"), null)
        );
        await App.InvokeAsync(() => App.FindComponent<OverrideGrid>().Instance.Focus(row, column));
        await ClickAsync("Why this number?");

        var amounts = App.FindAll("table[aria-label^='Why Profit, 2024'] tbody td").Select(TextOf);
        Assert.Equal(["7,200", "500", "(200)", "(100)", "7,400"], amounts);
    }

    [Fact]
    public async Task A_rule_is_picked_from_lists_and_its_rate_is_typed_over_in_percent()
    {
        await StartAsync("tab=rules");
        await SetAsync("This line", "Materials");
        await SetAsync("Follows", "Sales");
        await SetAsync("Name for the rate", "Cost share");
        await SubmitAsync("New rule");
        await SaysAsync("ul[aria-label=Rules] li", Follows);
        await CellAsync("Cost share / South, Jan 2024", "40.00%");

        await SetAsync("Cost share / South, Jan 2024", "50%");
        await SetAsync("Cost share / North, Jan 2024", "-1");

        // South's materials rise by 50, and North's fall by 10.
        await SaysAsync("[role=status]", "Profit falls by 40 in 2024");
        await SubmitAsync("Apply the edits", "New suppliers");
        await CellAsync("Cost share, Jan 2024", "42.67%");
    }

    [Fact]
    public async Task A_formula_has_its_error_marked_and_its_names_completed()
    {
        await StartAsync("tab=rules");
        await ClickAsync("Formula");

        await ActAsync(() => Field("Formula").InputAsync(new ChangeEventArgs { Value = "Margin = Pro" }));
        Assert.Equal("Pro", Text("mark"));
        await ClickAsync("Profit");
        await ActAsync(() => Field("Formula").InputAsync(new ChangeEventArgs { Value = "Margin = Profit / Sales" }));
        Assert.Empty(App.FindAll("mark"));
        await SubmitAsync("New rule");

        await CellAsync("Margin, 2024", "40.00%");
        Assert.True(Field("Margin, 2024").HasAttribute("readonly"));
    }

    [Fact]
    public async Task A_rules_file_is_refused_by_line_or_taken_with_its_flags()
    {
        await StartAsync("tab=rules");
        await UploadAsync("Upload rules", "# Costs\nMaterials follows Sales\nPayroll = 20% * Slaes\n");
        await SaysAsync("[role=alert]", "line 3");

        await UploadAsync("Upload rules", "Materials follows Sales\nPayroll = Sales / if(Sales > 600, 5, 0)\n");

        await RowAsync("Cells that a rule", "Payroll", "South", "Jan 2024");
        Assert.Equal(2, App.FindAll("ul[aria-label=Rules] li").Count);
    }

    [Fact]
    public async Task A_suggested_rule_applies_only_once_it_is_accepted()
    {
        await StartAsync("tab=rules");
        await SaysAsync("table[aria-label='Suggested rules'] td", "40");
        Assert.Empty(App.FindAll("ul[aria-label=Rules] li"));

        await ClickAsync("Accept Materials follows Sales");

        await SaysAsync("ul[aria-label=Rules] li", "Materials follows Sales by Shop");
    }

    [Fact]
    public async Task The_tornado_leads_with_the_widest_driver_and_goal_seek_goes_through_the_rules()
    {
        await StartAsync("tab=sensitivity&year=2025&series=Line%3DProfit", "Materials follows Sales");
        Assert.Equal(["Sales", "Payroll"], App.FindAll("table[aria-label='Tornado chart'] tbody th").Select(TextOf));

        // 1,200 more profit takes 2,000 more sales, of which materials eat 40%.
        await SetAsync("Target for 2025", "8400");
        await SetAsync("By changing", "Sales");
        await SubmitAsync("Goal seek");
        await SaysAsync("[role=status]", "Sales must be 20,000 in place of 18,000");
        await SubmitAsync("Use the answer", "The board's target");

        await UntilAsync(() => Assert.Equal("now 8,400", Field("Target for 2025").GetAttribute("placeholder")));
    }

    [Fact]
    public async Task Scenarios_are_compared_in_any_year_and_slice_and_a_small_difference_shows()
    {
        await StartAsync($"tab=scenarios&roll-up=year&{North}");
        var payroll = SeriesKey.Of(("Line", "Payroll"), ("Shop", "North"));
        var raise = new Override(payroll, Period.Year(2025), OverrideKind.Add, 0.25) { Spread = Spreading.Direct };
        await SaveElsewhereAsync(new Scenario("Raise"), raise with { Scenario = "Raise" });
        await RowAsync("Differences in 2024 for North", "Payroll", "2,400", "2,400", "0");

        await SetAsync("Year", "2025");

        await RowAsync("Differences in 2025 for North", "Payroll", "2,400", "2,400", "0.25", "+0.010%");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public async Task Five_percent_more_of_a_cost_spends_more_whichever_its_sign(int costSign)
    {
        Info = await Test.ForecastAsync(version: SteadyBooks.Shops(costSign), options: SteadyBooks.TwoYears);
        await ShowAsync("plan");

        await ApplyAsync("Materials, Jan 2024", "5%");

        await CellAsync("Materials, Jan 2024", "630");
        await CellAsync("Profit, Jan 2024", "570");
    }

    [Fact]
    public async Task A_run_rate_can_be_last_year_plus_a_percentage()
    {
        await StartAsync("tab=run-rate&series=Line%3DSales");
        await SetAsync("Start from", "Last year");
        await SetAsync("Plus", "10%");
        await SubmitAsync("Run rate", "Indexed");

        await DrawsAsync("against the untouched", "Main plan", 1500 * 1.1 * 1.1);
    }

    [Fact]
    public async Task One_cell_s_panel_reads_and_takes_a_cost_that_is_kept_negative_as_a_positive_amount()
    {
        Info = await Test.ForecastAsync(version: SteadyBooks.Shops(costSign: -1), options: SteadyBooks.TwoYears);
        var forecasts = new Forecasts(Workspace);
        var shown = await forecasts.RequireAsync(Info.Id);
        var payroll = shown.Fitted.Hierarchy.Named("Payroll");
        var panel = Context.Render<CellPanel>(parameters =>
            parameters
                .AddCascadingValue(new DataSetView(shown, new ViewState(Info.Id), Numbers.Invariant))
                .Add(cell => cell.Series, payroll)
                .Add(cell => cell.Period, Period.Month(2024, 1))
                .Add(cell => cell.Sign, -1)
        );
        await panel.WaitForAssertionAsync(
            () => Assert.Equal("300.0", TextOf(panel.Find("tr.strong td"))),
            Testing.Patience.Limit
        );

        await panel.InvokeAsync(() => panel.Find("input").ChangeAsync(new() { Value = "+50" }));
        await panel.InvokeAsync(() => panel.Find(".reason input").ChangeAsync(new() { Value = "A hire" }));
        await panel.InvokeAsync(() => panel.Find("form").SubmitAsync());

        Assert.Equal(-350, (await forecasts.RequireAsync(Info.Id)).Scenario.Forecast[payroll].Mean[0], 1e-9);
    }

    private async Task StartAsync(string query = "", string rule = null)
    {
        Info = await Test.ForecastAsync(version: SteadyBooks.Shops(), options: SteadyBooks.TwoYears);
        if (rule is not null)
            await SaveElsewhereAsync(new Rule("Materials", rule));
        await ShowAsync("plan", query);
    }

    private async Task ApplyAsync(string cell, string text)
    {
        await SetAsync(cell, text);
        await SubmitAsync("Apply the edits", "Known");
    }
}
