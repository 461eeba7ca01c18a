using System.Text;
using Bunit;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.App.Tests.Screens;

public sealed class ExploreTests : ScreenTest
{
    private const string Fan = "actual and forecast";

    [Fact]
    public async Task The_story_and_the_figures_give_the_year_under_way_and_what_drives_it()
    {
        await StartAsync("explore");

        Assert.Equal(
            "Total is forecast at 2,206 for 2023, up 7.0% on 2022. The rise comes mostly from North (up 128).",
            Text(".story")
        );
        Assert.Equal("2023 outlook | 2,206 | 1,085 of it is already actual", Figures[0]);
        Assert.Equal("Change on 2022 | +7.0% | +144 from 2,062", Figures[2]);
        Assert.Equal(
            ["North | 1,632 | 128 | +8.5% | 89%", "South | 574 | 16 | +2.9% | 11%", "Total | 2,206 | 144 | +7.0% | "],
            Rows("What drives")
        );
    }

    [Fact]
    public async Task Crossed_data_drills_in_either_order_and_the_breadcrumb_keeps_the_way_taken()
    {
        await StartAsync("explore");
        await ClickAsync("By Product");
        Assert.EndsWith("from Tea (up 176), partly offset by Coffee (down 32).", Text(".story"));

        await ClickAsync("Tea");
        await ClickAsync("South");

        Assert.Equal("series=Product=Tea,Region=South", Query);
        Assert.Equal(["Total", "Tea"], App.FindAll("nav[aria-label=Breadcrumb] a").Select(TextOf));
        Assert.Equal("2023 outlook | 254 | 125 of it is already actual", Figures[0]);
        await ClickAsync("Total");
        Assert.Equal("by=Product", Query);
    }

    [Fact]
    public async Task A_label_keeps_its_colour_in_every_region_and_on_its_own_fan()
    {
        await StartAsync("explore?by=Product");
        string Bars(string name) => (string)Trace(" by Product", name)["marker"]["color"];
        var (tea, coffee) = (Bars("Tea"), Bars("Coffee"));
        Assert.NotEqual(tea, coffee);

        foreach (var region in new[] { "North", "South" })
        {
            await ShowAsync($"explore?series=Region%3D{region}");
            Assert.Equal((tea, coffee), (Bars("Tea"), Bars("Coffee")));
            await ClickAsync("Coffee");
            Assert.Equal(coffee, (string)Trace(Fan, "Forecast")["line"]["color"]);
        }
    }

    [Theory]
    [InlineData(SeriesKind.Flow, "FY2023* | 1,085 | 2,206")]
    [InlineData(SeriesKind.Balance, "FY2023* | 547.0 | 565.0")]
    public async Task A_fiscal_year_under_way_is_marked_and_takes_flows_whole_and_balances_at_its_end(
        SeriesKind kind,
        string row
    )
    {
        await StartAsync("explore", Shop(kind, FiscalCalendar.EndingIn(9)));

        await ClickAsync("Year");

        Assert.StartsWith(row, Rows("the numbers")[3]);
        Assert.Contains("* part actual, part forecast", TextOf(Card(Fan)));
        Assert.Equal(
            ["FY2020", "FY2021", "FY2022", "FY2023*", "FY2024"],
            Chart(Fan)["categories"].AsArray().GetValues<string>()
        );
        await ClickAsync("Data");
        Assert.Contains("September", Text("[role=dialog][aria-label=Data]"));
    }

    [Fact]
    public async Task A_statement_reads_from_revenue_down_and_adds_up()
    {
        ActualsRow[] lines = [Line("Sales", 500, 10), Line("Costs", 300, 20)];
        var structure = Structure.OfFormulas("Account", Formula.ParseAll("Profit = Sales - Costs", ["Sales", "Costs"]));
        await StartAsync(
            "explore?tab=statement&roll-up=year",
            new NewVersion(new Actuals(["Account"], Period.Quarter(2020, 1), lines), structure)
        );

        Assert.Equal("= Sales − Costs", Text(".formula"));
        await UntilAsync(() =>
            Assert.Equal(["Sales", "Costs", "Profit"], App.FindAll("[role=treeitem] .label").Select(TextOf))
        );
        Assert.Equal(
            [
                "Sales | 2,060 | 2,220 | 2,380 | 2,540 | 2,700",
                "Costs | 1,320 | 1,640 | 1,960 | 2,280 | 2,600",
                "Profit | 740 | 580 | 420 | 260 | 100",
            ],
            Rows("statement")
        );
        Assert.EndsWith("The fall comes mostly from Costs (up 320), partly offset by Sales (up 160).", Text(".story"));
        await OpenListAsync("Method");
        Assert.Equal("true", Option(Reconciler.MiddleOut.Title).GetAttribute("aria-disabled"));
    }

    [Fact]
    public async Task A_statement_opens_row_by_row_and_saves_the_rows_in_sight()
    {
        await StartAsync("explore?tab=statement&roll-up=year");

        await ClickAsync("Parts of South");
        await ClickAsync("CSV of the statement");

        var lines = Encoding.UTF8.GetString(Saved.Single().Content).Trim('\ufeff', '\n').Split('\n');
        Assert.Equal("Line,2020,2021,2022,2023,2024", lines[0]);
        Assert.Equal(
            ["Total", "North", "South", "South / Coffee", "South / Tea"],
            lines[1..].Select(line => line.Split(',')[0])
        );
        Assert.Equal("South / Coffee,320,320,320,320,320", lines[4]);
    }

    [Fact]
    public async Task A_long_tail_folds_into_Other_and_the_stack_still_reaches_the_total()
    {
        await StartAsync("explore", TestWorkspace.Generated(leaves: 60));

        Assert.Equal("Other (13)", Legend("Total by Group")[^1]);
        var height = Chart("Total by Group")["traces"].AsArray().Sum(trace => (double)trace["y"].AsArray()[^1]);
        Assert.Equal((double)Trace(Fan, "Forecast")["y"].AsArray()[^1], height, 1e-6);

        await ClickAsync("Other (13)");
        Assert.Equal(12, App.FindAll(".fans plotly-figure").Count);
        await ClickAsync("Show more (8 left)");
        Assert.Equal(20, App.FindAll(".fans plotly-figure").Count);
    }

    [Fact]
    public async Task Other_holds_the_same_parts_in_the_chart_and_in_the_table_beside_it()
    {
        // The smallest parts change most, so folding by change would choose other parts than folding by size.
        var lines = Enumerable.Range(1, 10).Select(n => Line($"Shop {n}", 1000 * n, 11 - n));
        await StartAsync(
            "explore?roll-up=year",
            new(new(["Shop"], Period.Quarter(2020, 1), [.. lines]), Structure.Parse("Shop"))
        );

        // Shops 1 to 3 make 6,000 a quarter and rise by 27. The quarters of 2023 are numbers 12 to 15.
        Assert.StartsWith("Other (3) | 25.46 | 0.43 |", Rows("What drives")[^2]);
        Assert.Equal(25.458, (double)Trace("Total by Shop", "Other (3)")["y"].AsArray()[3], 1e-9);
    }

    [Fact]
    public async Task A_cost_that_is_stored_negative_is_up_when_spending_rises_and_is_drawn_upright()
    {
        var actuals = new Actuals(
            ["Line"],
            Period.Quarter(2020, 1),
            [Line("Sales", 900, 2), Line("Payroll", -300, -10)]
        );
        var structure = Structure.OfFormulas(
            "Line",
            Formula.ParseAll("Profit = Sales + Payroll", ["Sales", "Payroll"])
        );
        await StartAsync("explore", new(actuals, structure));

        // Payroll is 1,580 in 2022 and 1,740 in 2023.
        Assert.Contains("The fall comes mostly from Payroll (up 160)", Text(".story"));
        Assert.StartsWith("− Payroll | 1,740 | 160 | +10.1%", Rows("What drives")[0]);

        await ClickAsync("− Payroll");
        Assert.StartsWith("Payroll is forecast at 1,740 for 2023, up 10.1% on 2022", Text(".story"));
        Assert.Equal("Change on 2022 | +10.1% | +160 from 1,580", Figures[2]);
        Assert.Equal(440, (double)Trace("actual and forecast", "Forecast")["y"].AsArray()[0], 1e-9);
    }

    [Fact]
    public async Task Parts_that_nearly_cancel_get_no_shares_of_the_change()
    {
        var actuals = new Actuals(["Shop"], Period.Quarter(2020, 1), [Line("A", 300, 4), Line("B", 300, -3)]);
        await StartAsync("explore", new(actuals, Structure.Parse("Shop")));

        Assert.Equal(["n/m", "n/m", ""], Rows("What drives").Select(row => row.Split(" | ")[^1]));
    }

    [Fact]
    public async Task A_tail_that_would_dwarf_the_treemap_is_left_to_its_table()
    {
        await StartAsync("explore?tab=parts", TestWorkspace.Generated(leaves: 300));
        Assert.StartsWith(
            "The 20 largest of 100.",
            TextOf(Card("size and growth").QuerySelector("p")).Split(" · ")[^1]
        );
        Assert.Equal(20, Chart("size and growth")["traces"][0]["values"].AsArray().Count);

        await ClickAsync("Show as a table");

        Assert.StartsWith("Other (80)", Rows("size and growth")[^1]);
    }

    [Fact]
    public async Task The_biggest_movers_run_from_the_largest_rise_to_the_largest_fall()
    {
        await StartAsync("explore?tab=parts");

        Assert.Equal(
            [
                "Tea North | 940.0 | +20.5% | 160.0",
                "Tea South | 254.0 | +6.7% | 16.0",
                "Coffee North | 692.0 | (4.4%) | (32.0)",
            ],
            Rows("Biggest movers")
        );
    }

    [Fact]
    public async Task Base_forecasts_and_other_methods_overlay_the_fan()
    {
        await StartAsync(
            "explore?method=ols",
            TestWorkspace.Generated(),
            new RunOptions
            {
                Horizon = 6,
                Fit = new() { Model = Model.Find("ets") },
            }
        );

        await ChooseAsync("Compare", "Base forecast");
        await ClickAsync(Reconciler.BottomUp.Title);

        var run = await Workspace.Runs.LoadAsync(DataSet.LastRun.Id);
        foreach (
            var (name, method) in new[]
            {
                ("Forecast", Reconciler.Ols),
                ("Base forecast", Reconciler.None),
                (Reconciler.BottomUp.Title, Reconciler.BottomUp),
            }
        )
            Assert.Equal(
                run.Reconcile(new() { Method = method })[SeriesKey.Total].Mean[0],
                (double)Trace(Fan, name)["y"][0],
                1e-9
            );
    }

    [Fact]
    public async Task A_typed_target_gets_its_chance_and_text_that_is_no_amount_is_refused()
    {
        await StartAsync("explore?tab=chances", TestWorkspace.Generated());
        await SetAsync("Period", "Jan 2024");
        var range = (await Workspace.Runs.LoadAsync(DataSet.LastRun.Id))
            .Reconcile(new())[SeriesKey.Total]
            .Interval(0.80)[0];

        await SetAsync("Target", FormattableString.Invariant($"{range.High / 1000:0.000000}k"));
        Assert.StartsWith("10% chance of ending above", TextOf(Card("target").QuerySelector("[role=status]")));
        Assert.Equal(range.High, (double)Chart(Fan)["levels"][0]["at"], 0.001);

        await SetAsync("Target", "1,5");
        Assert.Contains("That is not an amount", TextOf(Card("target")));
    }

    [Fact]
    public async Task A_fallback_shows_on_its_series_and_in_the_summary_of_the_run()
    {
        var shop = Shop();
        ActualsRow late = new(["South", "Cocoa"], [.. Enumerable.Repeat(double.NaN, 13), 7]);
        await StartAsync(
            "explore?series=Region%3DSouth,Product%3DCocoa",
            shop with
            {
                Actuals = shop.Actuals with { Rows = [.. shop.Actuals.Rows, late] },
            }
        );
        var note = Text(".chart-card .notice");
        Assert.NotEmpty(note);

        await ShowAsync("explore");
        await ClickAsync("fallbacks in this run");

        Assert.Contains($"series: {note}", TextOf(Card("Fallbacks")));
        Assert.Contains("South / Cocoa", Card("Fallbacks").QuerySelectorAll("a").Select(TextOf));
    }

    [Fact]
    public async Task A_series_with_no_totals_and_two_actuals_has_every_tab()
    {
        await StartAsync(
            "explore",
            new NewVersion(new Actuals([], Period.Month(2024, 1), [new([], [5, 7])]), Structure.Of()),
            new RunOptions
            {
                Horizon = 1,
                Fit = new() { Model = Model.Find("naive") },
            }
        );
        Assert.Equal("2024-Q1 outlook | 19 | 12 of it is already actual", Figures[0]);

        foreach (
            var query in from tab in new[] { "", "statement", "chances", "method" }
            from rollUp in new[] { "month", "quarter", "year" }
            select $"tab={tab}&roll-up={rollUp}"
        )
        {
            await ShowAsync($"explore?{query}");
            Assert.Equal("Total", Text("h1"));
        }
    }
}
