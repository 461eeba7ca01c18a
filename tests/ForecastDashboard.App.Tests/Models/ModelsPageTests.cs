using Bunit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Components.Forms;

namespace ForecastDashboard.App.Tests.Models;

public sealed class ModelsPageTests : PageTest
{
    private static readonly SeriesKey Group1 = SeriesKey.Of(("Group", "Group 1"));

    private Guid _dataSet;

    private Figure Chart => App.FindComponent<ChartCard>().Instance.Figure;

    [Fact]
    public async Task The_model_is_described_in_words_beside_its_fit_and_forecast()
    {
        var run = await StartAsync("series=Group=Group 1");

        var report = run.ModelOf(run.Hierarchy[Group1]);
        Assert.Contains(report.Description, Text("[aria-label='The model in words']"));
        Assert.Contains(report.Name, Text("[aria-label='The model in words']"));
        Assert.Equal(report.Forecast, Chart.Marks.Single(mark => mark.Name == "Base forecast").Values.Skip(48));
        Assert.Equal("Jan 2024", Chart.Categories[Chart.ForecastFrom.Value]);
    }

    [Fact]
    public async Task The_automatic_model_shows_its_members_with_weights_that_make_a_whole()
    {
        await StartAsync("", Single(TestWorkspace.Generated(leaves: 1).Actuals.Rows[0].Values), "auto");

        var blend = Assert.Single(App.FindComponents<DataTable>()).Instance.Table;
        Assert.Equal("Sales: what the blend is made of", blend.Title);
        Assert.Contains(blend.Rows, row => row.Cells[0].Text == "ETS");
        Assert.Equal(1, blend.Rows.Sum(row => row.Cells[1].Number), 1e-9);
    }

    [Fact]
    public async Task Every_model_is_listed_in_order_of_backtest_error_and_one_click_pins_it()
    {
        var run = await StartAsync("tab=compare");

        var scores = run.CompareModels(run.Hierarchy[SeriesKey.Total]);
        Assert.Equal(
            scores.OrderBy(score => score.Rmse).Select(score => score.Model.Title),
            App.FindAll("tbody th").Select(TextOf)
        );
        Assert.Equal(Model.Find("ets").Title, Text("tr.strong th"));
        Assert.Contains("3 past forecasts within Jul 2022 to Dec 2023", Text(".card-head"));

        await ClickAsync($"Pin {Model.Find("naive").Title}");

        Assert.Equal([new ModelPin(SeriesKey.Total, Model.Find("naive"))], (await RefittedAsync()).Options.Fit.Pins);
        await UntilAsync(() => Assert.Equal(Model.Find("naive").Title, Text("tr.strong th")));
    }

    [Fact]
    public async Task A_pin_on_a_branch_reaches_its_leaves_and_no_others_until_it_is_taken_out()
    {
        await StartAsync("series=Group=Group 1");

        await SetAsync("Model to pin", Model.Find("drift").Title);
        await TickAsync("Also for everything beneath");
        await ActAsync(() => App.Find("form[aria-label='Pin a model']").SubmitAsync());

        var run = await RefittedAsync();
        Assert.Equal(
            ["Group 1", "Group 1 / Item 1", "Group 1 / Item 2", "Group 1 / Item 3"],
            run.Hierarchy.Series.Where(series => run.ModelOf(series).Model.Name == "drift")
                .Select(series => series.Name)
        );
        await UntilAsync(() => Assert.Contains("Pinned", Text("[aria-label='The model in words']")));

        await ClickAsync("Unpin Group 1 and beneath");
        Assert.Empty((await RefittedAsync()).Options.Fit.Pins);
    }

    [Fact]
    public async Task Residuals_come_with_a_verdict_and_components_with_a_chart_each()
    {
        var run = await StartAsync("tab=residuals");
        var report = run.ModelOf(run.Hierarchy[SeriesKey.Total]);

        Assert.Contains(report.Diagnostics.Verdict, Text(".notice"));
        var figures = App.FindComponents<ChartCard>().Select(card => card.Instance.Figure).ToList();
        Assert.Equal(report.Residuals, figures[0].Marks[0].Values);
        Assert.Equal(report.Diagnostics.Autocorrelations, figures[1].Marks[0].Values);
        Assert.Equal(1, figures[2].Marks[0].Values.Sum(), 1e-12);

        await ClickAsync("Trend and season");
        Assert.Contains(report.Components, part => part.Name == "Season");
        Assert.Equal(
            report.Components.Select(part => part.Values[^1]),
            App.FindComponents<ChartCard>().Select(card => card.Instance.Figure.Marks[0].Values[^1])
        );
    }

    [Theory]
    [InlineData("residuals", "There are no residuals to check")]
    [InlineData("components", "There is no trend or season to draw")]
    [InlineData("compare", "too short for a backtest")]
    [InlineData("outliers", "No outlier was found")]
    public async Task A_constant_series_of_two_periods_says_why_there_is_nothing_to_show(string tab, string words)
    {
        await StartAsync($"tab={tab}", Single([5, 5]));

        Assert.Contains(words, Text(".screen"));
    }

    [Fact]
    public async Task An_outlier_is_marked_and_can_be_discounted_with_the_actuals_unchanged()
    {
        var values = TestWorkspace.Generated(leaves: 1, periods: 72).Actuals.Rows[0].Values;
        values[40] += 300;
        await StartAsync("tab=outliers", Single(values));
        Assert.Matches("^May 2023 ?One-off.*Kept$", Text("tbody tr"));
        Assert.Equal(values[40], Chart.Marks.Single(mark => mark.Name == "Outlier, kept").Values[40]);

        await SetAsync("Outliers", "Discount");

        await UntilAsync(() => Assert.EndsWith("Discounted", Text("tbody tr")));
        Assert.Equal(values, Chart.Marks[0].Values);
    }

    [Fact]
    public async Task Changes_made_in_quick_succession_all_reach_the_run()
    {
        await StartAsync("tab=outliers");

        await SetAsync("Transform", "Percentage changes");
        await SetAsync("Exclude from", "Mar 2020");
        await SetAsync("Up to and including", "Jun 2021");
        await ActAsync(() => App.Find("form[aria-label='Exclude a stretch']").SubmitAsync());

        var fit = (await RefittedAsync()).Options.Fit;
        Assert.Equal(
            (Transform.Log, new Stretch(new(2020, 3, 1), new(2021, 6, 30))),
            (fit.Transform, Assert.Single(fit.Excluded))
        );
        await UntilAsync(() =>
            Assert.Equal(
                16,
                Chart.Marks.SingleOrDefault(mark => mark.Name == "Excluded")?.Values.Count(double.IsFinite)
            )
        );

        await ClickAsync("Include Mar 2020 to Jun 2021");
        Assert.Empty((await RefittedAsync()).Options.Fit.Excluded);
    }

    [Fact]
    public async Task Excluding_the_whole_history_is_refused()
    {
        await StartAsync("tab=outliers");

        await SetAsync("Exclude from", "Jan 2020");
        await ActAsync(() => App.Find("form[aria-label='Exclude a stretch']").SubmitAsync());

        Assert.Contains("no actuals to learn from", Text("[role=alert]"));
        Assert.Single(await Workspace.Runs.ListAsync(_dataSet));
    }

    [Fact]
    public async Task Missing_future_driver_values_are_named_and_forecast_only_on_request()
    {
        var random = new Random(3);
        double[] price = [.. Enumerable.Range(0, 50).Select(_ => Math.Round(10 + (5 * random.NextDouble()), 2))];
        await StartAsync(
            "tab=drivers",
            Single([.. price[..48].Select(value => 500 - (20 * value) + random.NextDouble())]),
            "arima"
        );

        Upload(
            "Upload drivers",
            "Month,Price\n"
                + string.Concat(
                    price.Select((value, t) => FormattableString.Invariant($"{Period.Month(2020, 1) + t},{value}\n"))
                )
        );
        await UntilAsync(() =>
            Assert.Contains("No future values for Mar 2024 to Jun 2024", Text("[aria-label=Drivers]"))
        );
        await ClickAsync("Refit with these");
        Assert.Contains("Future values are missing from Price", Text("[role=alert]"));
        Assert.Single(await Workspace.Runs.ListAsync(_dataSet));

        await TickAsync("Forecast the missing future values");
        await ClickAsync("Refit with these");

        await RefittedAsync();
        await UntilAsync(() => Assert.Equal("Price", Assert.Single(Chart.Marks).Name));
        Assert.Equal(-20 * (price[49] - price[48]), Chart.Marks[0].Values[49] - Chart.Marks[0].Values[48], 0.5);
    }

    [Fact]
    public async Task The_drivers_and_horizon_of_a_failed_run_come_back_with_the_gap_and_its_remedy()
    {
        await StartAsync("tab=drivers", model: "drift");
        var price = Driver.Of("Price", Period.Month(2020, 1), Enumerable.Range(0, 54).Select(t => 10.0 + (t * 7 % 5)));
        var running = new ForecastDashboard.Workspace.UseCases.Running(Workspace);
        await running.StartAsync(_dataSet, run => run with { Horizon = 9, Fit = run.Fit with { Drivers = [price] } });

        await UntilAsync(() => Assert.Contains("the run that failed", Text(".pending")));
        Assert.Contains("No future values for Jul 2024 to Sep 2024", Text("[aria-label=Drivers]"));
        Assert.DoesNotContain("--", Text(".frame"));
        await TickAsync("Forecast the missing future values");
        await ClickAsync("Refit with these");

        var options = (await RefittedAsync()).Options;
        Assert.Equal((9, "Price"), (options.Horizon, Assert.Single(options.Fit.Drivers).Name));
    }

    [Fact]
    public async Task A_total_s_model_is_not_called_in_use_under_bottom_up()
    {
        await StartAsync("tab=compare&method=bottom-up", TestWorkspace.Generated(leaves: 2), "drift");

        Assert.Equal("Fitted, not used", Text("td.action .badge"));
        Assert.Contains("Total is the sum of its parts", Text("section .notice"));
        await OpenAsync($"data/{_dataSet}/models?tab=compare&method=ols");
        Assert.Equal("In use", Text("td.action .badge"));
    }

    [Fact]
    public async Task The_ranking_says_when_excluded_periods_are_among_those_that_it_scores()
    {
        await StartAsync("tab=outliers", TestWorkspace.Generated(leaves: 1), "drift");
        await ActAsync(() => App.Find("form[aria-label='Exclude a stretch']").SubmitAsync());
        await RefittedAsync();

        await OpenAsync($"data/{_dataSet}/models?tab=compare");

        await UntilAsync(() => Assert.Contains("do not learn from Dec 2023, but", Text("section .notice.warn")));
    }

    [Fact]
    public async Task Events_holidays_and_calendar_effects_reach_the_run_together()
    {
        await StartAsync("tab=drivers");

        Upload("Upload events", "Event,From,To\nSale,2021-03-01,2021-03-10\nSale,2024-03-01,2024-03-10\n");
        await UntilAsync(() => Assert.Contains("2021-03-01 to 2021-03-10", Text("[aria-label='Events and calendar']")));
        Upload("Upload holidays", "01/05/2023\n01/05/2024\n");
        await UntilAsync(() => Assert.Contains("could have the day or the month first", Text("[role=alert]")));
        await ClickAsync("Day first: 1 May 2023");
        await SetAsync("Event", "Strike");
        await SetAsync("First day", "2022-06-15");
        await ActAsync(() => App.Find("form[aria-label='Add an event']").SubmitAsync());
        await TickAsync("Allow for the number of working days");
        await TickAsync("Allow for Easter");
        await ClickAsync("Refit with these");

        var fit = (await RefittedAsync()).Options.Fit;
        Assert.Equal(["Sale", "Sale", "Strike"], fit.Events.Select(happening => happening.Name));
        Assert.Equal([new(2023, 5, 1), new DateOnly(2024, 5, 1)], fit.Holidays);
        Assert.True(fit.WorkingDays && fit.Easter);
    }

    [Fact]
    public async Task A_file_that_cannot_be_read_is_named_and_changes_nothing()
    {
        await StartAsync("tab=drivers");

        Upload("Upload drivers", "Month,Price\n2020-01,1\n2020-02,1.2.3\n2020-03,3\n2020-04,4\n");

        await UntilAsync(() => Assert.Matches("^list.csv: .*B3", Text("[role=alert]")));
        Assert.Empty(App.FindAll(".pending"));
    }

    private static NewVersion Single(double[] values) =>
        new(new Actuals(["Series"], Period.Month(2020, 1), [new(["Sales"], values)]), Structure.None);

    private async Task<FittedRun> StartAsync(string query, NewVersion version = null, string model = "ets")
    {
        _dataSet = (
            await Test.ForecastAsync(
                version: version,
                options: new RunOptions
                {
                    Horizon = 6,
                    Fit = new() { Model = Model.Find(model) },
                }
            )
        ).Id;
        await OpenAsync($"data/{_dataSet}/models?{query}");
        return await RefittedAsync();
    }

    /// <summary>The newest run, once it has ended.</summary>
    private async Task<FittedRun> RefittedAsync()
    {
        var run = await Workspace
            .Runs.WaitAsync((await Workspace.DataSets.GetAsync(_dataSet)).LastRun.Id)
            .WaitAsync(TimeSpan.FromMinutes(3));
        return await Workspace.Runs.LoadAsync(run.Id);
    }

    private void Upload(string label, string content) =>
        App.FindComponents<ListUpload>()
            .Single(upload => upload.Instance.Label == label)
            .FindComponent<InputFile>()
            .UploadFiles(InputFileContent.CreateFromText(content, "list.csv"));
}
