using System.Text;
using AngleSharp.Html.Parser;
using Bunit;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Report;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Tests;

/// <summary>
/// Costs that are stored negative read as costs. In <see cref="SteadyBooks.Shops"/> a month has sales of 1,500,
/// materials of 600 and payroll of 300.
/// </summary>
public sealed class NegativeCostTests : PlanningPageTest
{
    private const string OfPayroll = "series=Line%3DPayroll";
    private static readonly SeriesKey Payroll = SeriesKey.Of(("Line", "Payroll"));
    private static readonly Period January = Period.Month(2024, 1);

    [Theory]
    [InlineData("450", "set to 450", "450", -450)]
    [InlineData("+50", "up 50", "350", -350)]
    [InlineData("+-50", "down 50", "250", -250)]
    [InlineData("10%", "up 10%", "330", -330)]
    public async Task What_is_typed_over_a_cost_is_spending(string typed, string words, string shown, double stored)
    {
        await StartAsync("plan");
        await CellAsync("Payroll, Jan 2024", "300");

        await SetAsync("Payroll, Jan 2024", typed);
        await SaysAsync(".notice", $"Payroll: Jan 2024 {words}.");
        await SubmitAsync("Apply the edits", "Known");

        await CellAsync("Payroll, Jan 2024", shown);
        await RowAsync("Adjustments", $"Payroll: Jan 2024 {words}");
        Assert.Equal(stored, await StoredPayrollAsync(), 1e-9);
        await ShowAsync("plan", "tab=log");
        await SaysAsync("td", $"Override added. Payroll: Jan 2024 {words}");
    }

    [Fact]
    public async Task A_paste_has_the_signs_of_the_grid_and_a_file_those_of_the_data()
    {
        await StartAsync("plan");

        await PasteAsync(0, "Payroll\t(310)\n");
        await SaysAsync(".notice.warn", "Payroll would be below zero in Jan 2024");
        await PasteAsync(0, "Payroll\t310\n");
        await UploadAsync("From a file", "Line,Shop,period,value\nMaterials,(All),2024-02,-700\n");

        await SaysAsync(".notice", "Payroll: Jan 2024 set to 310; Materials: Feb 2024 set to 700.");
        await CellAsync("Materials, Feb 2024", "700");
        await RowAsync("Lines that will move", "Payroll", "7,200", "7,210", "10");
        Assert.Empty(App.FindAll(".notice.warn"));
        await SubmitAsync("Apply the edits", "Known");
        await CellAsync("Profit, Jan 2024", "590");
        await CellAsync("Profit, Feb 2024", "500");
    }

    [Theory]
    [InlineData("assumptions", "Impact", "Size", "25", "up 25 each month from Jan 2024", -325)]
    [InlineData("assumptions", "Impact", "Size", "-10%", "down 10% from Jan 2024", -270)]
    [InlineData("tie", "Spread totals", "Total for 2024", "4800", "2024 set to 4,800, spread smoothly", -400)]
    public async Task A_form_takes_spending(
        string tab,
        string form,
        string field,
        string typed,
        string words,
        double stored
    )
    {
        await StartAsync("plan", $"tab={tab}&{OfPayroll}");

        await SetAsync(field, typed);
        await SubmitAsync(form, "Known");

        await RowAsync("Adjustments", $"Payroll: {words}");
        Assert.Equal(stored, await StoredPayrollAsync(), 1e-6);
    }

    [Fact]
    public async Task A_stored_percentage_of_the_stored_value_keeps_its_effect_and_is_told_as_it_acts()
    {
        await StartAsync("plan");

        await SaveElsewhereAsync(new Impact(Payroll, January, 0.1, IsShare: true));

        await RowAsync("Adjustments", "Payroll: down 10% from Jan 2024");
        await CellAsync("Payroll, Jan 2024", "270");
    }

    [Fact]
    public async Task A_percentage_spends_more_where_only_the_data_set_s_name_says_that_it_is_a_cost()
    {
        await StartTreeAsync("Travel costs", ("North", -200), ("South", -100));
        await ShowAsync("plan");

        await SetAsync("North, Jan 2024", "10%");
        await SubmitAsync("Apply the edits", "Fares");

        await CellAsync("North, Jan 2024", "220.0");
        await RowAsync("Adjustments", "North: Jan 2024 up 10%");
    }

    [Fact]
    public async Task The_rate_of_a_cost_is_positive_and_a_point_more_spends_more()
    {
        await StartAsync("plan");
        await SaveElsewhereAsync(new Rule("Materials", "Materials follows Sales as \"Cost share\""));
        await UntilAsync(() => Assert.NotEmpty(App.FindAll("tr.rate")));
        await CellAsync("Cost share, Jan 2024", "40.00%");

        await SetAsync("Cost share, Jan 2024", "+1");
        await SetAsync("Cost share, Feb 2024", "50%");
        await SubmitAsync("Apply the edits", "Dearer");

        await CellAsync("Materials, Jan 2024", "615");
        await CellAsync("Materials, Feb 2024", "750");
        await RowAsync("Adjustments", "Cost share: Feb 2024 set to 50%");
    }

    [Fact]
    public async Task The_pack_s_assumptions_scenarios_and_rates_read_as_costs()
    {
        await StartAsync("plan");
        var hire = new Override(Payroll, January, OverrideKind.Set, -450) { Spread = Spreading.Direct };
        var raise = new Impact(Payroll, January, -25, IsShare: false) { IsDirect = true, Scenario = "Raise" };
        var rule = new Rule("Materials", "Materials follows Sales as \"Cost share\"");
        await SaveElsewhereAsync(rule, hire, new Scenario("Raise"), raise);
        var packs = new Packs(Workspace);

        var pack = await packs.WriteAsync(
            await packs.RequestAsync(Info.Id, PackWords.Describe, null),
            PackFormat.Pages
        );

        using var page = new HtmlParser().ParseDocument(new MemoryStream(pack.Content));
        Assert.Contains("Payroll: Jan 2024 set to 450", page.Body.TextContent);
        Assert.Contains("Payroll: up 25 each month from Jan 2024", page.Body.TextContent);
        var rate = page.QuerySelectorAll("tr").First(row => TextOf(row.Children[0]) == "Cost share");
        Assert.Equal("40.0%", TextOf(rate.Children[1]));
        var source = await new Statements(Workspace).OpenAsync(await new Forecasts(Workspace).RequireAsync(Info.Id));
        var printed = StatementOutput.Of(source).Rows.First(row => row[0] is "Cost share");
        Assert.Equal(-0.4, (double)printed[3], 1e-9);
    }

    [Fact]
    public async Task The_high_end_of_a_cost_lowers_the_profit_and_goal_seek_answers_in_spending()
    {
        await StartAsync("plan", "tab=sensitivity&series=Line%3DProfit");
        Assert.Equal("= Sales − Materials − Payroll", Text(".formula"));
        var materials = TornadoRow("Materials");
        Assert.Matches(@"^[\d,.]+ to [\d,.]+$", materials[1]);
        Assert.StartsWith("+", materials[2]);
        Assert.StartsWith("(", materials[4]);

        await SetAsync("Target for 2024", "7800");
        await SetAsync("By changing", "Payroll");
        await SubmitAsync("Goal seek");

        await SaysAsync("[role=status]", "Payroll must be 3,000 in place of 3,600");
    }

    [Fact]
    public async Task A_tornado_s_ranges_are_in_the_scale_of_its_caption()
    {
        await StartTreeAsync("Books", ("Sales", 50_000_000), ("Rent costs", -20_000_000));
        await ShowAsync("plan", "tab=sensitivity");

        // A year of 600m, give or take a few months' swings of 1%.
        var ends = TornadoRow("Sales")[1].Split(" to ").Select(end => double.Parse(end, Numbers.Invariant.Locale));
        Assert.EndsWith("millions", Text(".card-head p"));
        Assert.Equal(600, ends.Average(), 0.1);
    }

    [Fact]
    public async Task In_a_tree_a_cost_is_marked_as_taken_off_and_a_CSV_keeps_the_file_s_signs()
    {
        await StartTreeAsync("Books", ("Sales", 500), ("Rent costs", -200));
        var rent = SeriesKey.Of(("Line", "Rent costs"));
        var dearer = new Override(rent, January, OverrideKind.Add, -60) { Spread = Spreading.Direct };
        await SaveElsewhereAsync(new Scenario("Dearer"), dearer with { Scenario = "Dearer" });

        await ShowAsync("plan");
        await SaysAsync("tbody th", "− Rent costs");
        await CellAsync("Rent costs, 2024", "2,400.0");
        await CellAsync("Total, 2024", "3,600.0");

        await ShowAsync("plan", "tab=scenarios");
        await RowAsync("Differences in 2024", "− Rent costs", "2,400", "2,460", "60", "+2.5%");
        await RowAsync("Differences in 2024", "Total", "3,600", "3,540", "(60)");
        await ClickAsync("CSV of Differences in 2024, by line");
        Assert.Contains("\nRent costs,-2400,-2460,-60,-0.025\n", Encoding.UTF8.GetString(Saved.Single().Content));

        await ShowAsync("explore", "tab=statement&roll-up=year");
        await SaysAsync("tbody th", "− Rent costs");
        Assert.Empty(App.FindAll("td.negative"));
    }

    [Fact]
    public async Task A_cost_s_target_and_ranges_are_in_spending()
    {
        await StartAsync("explore", $"tab=chances&{OfPayroll}");

        await SetAsync("Target", "5000");
        await SaysAsync("[role=status]", "Under 1% chance of ending above 5,000");
        Assert.Contains("target=-5000", Url);

        await ShowAsync("explore", OfPayroll);
        var cells = App.FindAll("table[aria-label$='the numbers'] tr.forecast")[0].Children.Skip(2);
        var amounts = cells.Select(cell => double.Parse(TextOf(cell), Numbers.Invariant.Locale)).ToList();
        double[] rising = [amounts[3], amounts[1], amounts[0], amounts[2], amounts[4]];
        Assert.Equal(300, amounts[0]);
        Assert.Equal(rising.Order(), rising);
    }

    [Fact]
    public async Task Overspending_is_a_rise_in_the_bridge_and_the_alerts_and_a_forecast_that_ran_low()
    {
        await StartTreeAsync("Books", ("Sales", 500), ("Rent costs", -200));
        await ShowAsync("review");
        await SubmitAsync("Publish a version");
        await SaysAsync("tbody th", "Jan 2024 forecast");
        var before = Tree(("Sales", 500), ("Rent costs", -200));
        var rows = before.Actuals.Rows.Zip([500, -250], (row, next) => row with { Values = [.. row.Values, next] });
        await DeliverAsync(before with { Actuals = before.Actuals with { Rows = [.. rows] } });
        const string OfRent = "series=Line%3DRent%20costs";

        await ShowAsync("review", "tab=bridge");
        await RowAsync("The change by line and cause", "− Rent costs", "2,400", "3,000", "(600)");
        await SaysAsync(".story", "The largest part: Rent costs, up 600.");
        await ShowAsync("review", $"tab=bridge&{OfRent}");
        await SaysAsync(".story", "went from 2,400 to 3,000, a change of +600 or +25.0%");
        await ShowAsync("review", $"tab=alerts&{OfRent}");
        await RowAsync("Actuals outside", "Rent costs", "Jan 2024", "250.0", "200.0");
        await ShowAsync("review", $"tab=track-record&{OfRent}");
        await SaysAsync(".figures", "Forecasts ran low");
        await RowAsync("Track record by level", "Line", "2", "(25.00)", "25.00", "(10.0%)");
        await RowAsync("Rent costs: every", "Jan 2024 forecast", "Jan 2024", "200.0", "250.0", "(50.0)", "(20.0%)");
    }

    [Theory]
    [InlineData("plan", "")]
    [InlineData("plan", "tab=run-rate")]
    [InlineData("plan", "tab=scenarios")]
    [InlineData("review", "")]
    [InlineData("explore", "tab=method")]
    [InlineData("models", "")]
    [InlineData("models", "tab=outliers")]
    public async Task A_cost_is_drawn_upright(string screen, string query)
    {
        await StartAsync(screen, $"{OfPayroll}&{query}");

        await UntilAsync(() => Assert.NotEmpty(App.FindComponents<ChartCard>()));
        var figure = App.FindComponent<ChartCard>().Instance.Figure;
        var actuals = figure.Marks.Single(mark => mark.Name == "Actual").Values;
        Assert.Equal(300, figure.Sign * actuals.Last(double.IsFinite));
    }

    /// <summary>Three years in which each line swings by 1%, and ends at its round number.</summary>
    private static NewVersion Tree(params (string Name, double Last)[] lines)
    {
        static double[] Ending(double last) =>
            [.. Enumerable.Range(0, 35).Select(t => last * (1 + (0.01 * Math.Sin(t)))), last];

        var rows = lines.Select(line => new ActualsRow([line.Name], Ending(line.Last)));
        return new(new Actuals(["Line"], Period.Month(2021, 1), [.. rows]), Structure.Parse("Line"));
    }

    private async Task StartTreeAsync(string name, params (string Name, double Last)[] lines) =>
        Info = await Test.ForecastAsync(name, Tree(lines), Naive);

    private async Task StartAsync(string screen, string query = "")
    {
        Info = await Test.ForecastAsync(version: SteadyBooks.Shops(costSign: -1), options: SteadyBooks.TwoYears);
        await ShowAsync(screen, query);
    }

    private async Task<double> StoredPayrollAsync() =>
        (await new Forecasts(Workspace).RequireAsync(Info.Id)).Scenario.Forecast[Payroll].Mean[0];

    private string[] TornadoRow(string driver) =>
        App.FindAll("table[aria-label='Tornado chart'] tbody tr")
            .Select(row => row.Children.Select(TextOf).ToArray())
            .Single(cells => cells[0] == driver);
}
