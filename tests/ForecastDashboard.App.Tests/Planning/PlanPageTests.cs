using System.Text;
using Bunit;
using ForecastDashboard.Analysis.Ties;
using ForecastDashboard.App.Components.Plan.Editing;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.JSInterop;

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
        await SubmitAsync("Apply the edits");
        await SaysAsync("[role=alert]", "Give a reason");

        await SubmitAsync("Apply the edits", "New contract");

        await CellAsync("Fees, Jan 2024", "340");
        await CellAsync("Fees, 2024", "4,810");
        await RowAsync("Overrides and locks", "Sales: Jan 2024 up 10%", "New contract", Person.Local.Name);
        await UntilAsync(() => Assert.False(Control("Undo").HasAttribute("disabled")));
        await ClickAsync("Undo");
        await CellAsync("Fees, Jan 2024", "400");
        await ClickAsync("Log");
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
        await ClickAsync("Assumptions");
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
    public async Task A_driver_path_and_a_run_rate_each_move_the_forecast()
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

        await ClickAsync("Driver path");
        await SetAsync("Feb 2024", "20");
        await SubmitAsync("Driver path", "New list");
        await DrawsAsync("against the untouched", "Main plan", 160, within: 0.1);

        await ClickAsync("Run rate");
        await SubmitAsync("Run rate", "Simpler");
        await DrawsAsync("against the untouched", "Main plan", sales.Rows[0].Values[^1]);
    }

    [Fact]
    public async Task A_measure_gets_its_own_fan()
    {
        await ShowAsync("plan", "tab=measures&series=Line%3DSales");
        await SetAsync("Name", "Sales share");
        await SubmitAsync("New measure");

        await DrawsAsync("Sales share", "Forecast", 0.6);
    }

    [Fact]
    public async Task A_budget_reads_as_favourable_until_the_line_is_called_a_cost_and_can_be_tied_to()
    {
        await ShowAsync("plan", "tab=budget");
        await UploadAsync("Upload a budget", "Line,Year,Budget\nSales,2024,6000\nFees,2024,9000\n");
        await RowAsync("Each part", "Sales", "6,000", "7,200", "1,200", "+20.0%", "Favourable");
        await RowAsync("Total against", "2024", "15,000", "12,000", "(3,000)", "(20.0%)", "Adverse");

        await SetAsync("More of this is", "Adverse");
        await RowAsync("Each part", "Sales", "6,000", "7,200", "(1,200)", "(20.0%)", "Adverse (a cost)");

        await ClickAsync("Tie to totals");
        await SetAsync("Totals are", "Uploaded");
        await ClickAsync("Use the budget");
        await SetAsync("Settings", "Set by hand");
        await ClickAsync("Preview");
        await DrawsAsync("preview, not saved", "After", 1250);
        await SubmitAsync("Tie to totals", "The board's budget");
        await RowAsync("Ties", "Total: tied to 15,000 in 2024, with " + DentonSettings.Standard);
    }

    [Fact]
    public async Task A_tie_to_a_model_of_the_quarters_says_which_settings_the_backtest_chose()
    {
        await ShowAsync("plan", "tab=tie");
        await SetAsync("Totals for each", "Quarter");
        await SetAsync("Totals are", "Modelled");
        await SubmitAsync("Tie to totals", "Steadier");

        await SaysAsync(".chart-card", "Tied to a model of each quarter");
        await SaysAsync(".chart-card", "past forecast");
    }

    private Task PasteAsync(int column, string text) =>
        ActAsync(() =>
            App.FindComponent<OverrideGrid>().Instance.PasteAsync(1, column, new Pasted(Encoding.UTF8.GetBytes(text)))
        );

    private sealed class Pasted(byte[] bytes) : IJSStreamReference
    {
        public long Length => bytes.Length;

        public ValueTask<Stream> OpenReadStreamAsync(
            long maxAllowedSize = 512000,
            CancellationToken cancellationToken = default
        ) => new(new MemoryStream(bytes));

        public ValueTask DisposeAsync() => default;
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
