using ForecastDashboard.Analysis.Planning.Scenarios;

namespace ForecastDashboard.App.Tests;

/// <summary>The Plan screen while another tab saves.</summary>
public sealed class TwoTabsTests : PlanningPageTest
{
    [Fact]
    public async Task Totals_that_two_tabs_tie_for_different_years_are_both_kept()
    {
        Info = await Test.ForecastAsync(version: Lines(), options: Naive with { Horizon = 24 });
        await ShowAsync("plan", "tab=tie");
        await SetAsync("Total for 2025", "14,000");
        await SaveElsewhereAsync(TieOf(Period.Year(2024), 13_000));
        await SaysAsync("tbody th", "2024 set to 13,000");

        await SubmitAsync("Spread totals", "Mine");

        await SaysAsync("tbody th", "2025 set to 14,000");
        await SaysAsync("tbody th", "2024 set to 13,000");
    }

    [Fact]
    public async Task The_second_tab_to_tie_one_year_is_told()
    {
        await ShowAsync("plan", "tab=tie");
        await SetAsync("Total for 2024", "14,000");
        await SaveElsewhereAsync(TieOf(Period.Year(2024), 13_000));
        await SaysAsync("tbody th", "2024 set to 13,000");

        await SubmitAsync("Spread totals", "Mine");

        await SaysAsync("[role=alert]", "has since set the override of Total in 2024");
        await SaysAsync("tbody th", "2024 set to 13,000");
    }

    [Fact]
    public async Task The_second_tab_to_set_a_run_rate_is_told_before_it_replaces_the_first()
    {
        await ShowAsync("plan", "tab=assumptions");
        await ClickAsync("Run rate");
        await SaveElsewhereAsync(new RunRate(SeriesKey.Total, 6, false));
        await SaysAsync("tbody th", "the average of the last 6");

        await SubmitAsync("Run rate", "Mine");
        await SaysAsync("[role=alert]", "has since set the run rate of Total");
        await SubmitAsync("Run rate");

        await SaysAsync("tbody th", "the last value, held flat");
    }

    [Fact]
    public async Task Unapplied_edits_follow_a_scenario_that_another_tab_renames()
    {
        Info = await Test.ForecastAsync(version: Lines(), options: Naive);
        var fees = new Override(SeriesKey.Of(("Line", "Fees")), Period.Month(2024, 1), OverrideKind.Set, 410);
        await SaveElsewhereAsync(new Scenario("High"), fees with { Scenario = "High" });
        await ShowAsync("plan", "scenario=High");
        await SetAsync("Fees, Jan 2024", "450");

        await ChangeElsewhereAsync(book => book.Renaming("High", "Upside"));
        await SaysAsync(".state", "has renamed it \"Upside\"");
        await ClickAsync("Go to Upside");
        await SubmitAsync("Apply the edits", "Kept");

        await SaysAsync("tbody th", "Fees: Jan 2024 set to 450");
    }

    private static Override TieOf(Period year, double total) =>
        new(SeriesKey.Total, year, OverrideKind.Set, total) { Spread = Spreading.Tie };
}
