using System.Globalization;
using Bunit;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Tests.Screens;

public sealed class AccuracyTests : ScreenTest
{
    /// <summary>Repeats the last value for two quarters, from 2022-Q3 and from 2022-Q4.</summary>
    private static readonly RunOptions Naive = new()
    {
        Horizon = 2,
        Fit = new() { Model = Model.Find("naive") },
        Backtest = new() { Origins = 2 },
    };

    [Fact]
    public async Task The_errors_are_those_worked_out_by_hand()
    {
        await StartAsync("accuracy?method=bottom-up&measure=mae&level=Total", options: Naive);

        // The total rises by 9 a quarter and 36 a year, so it is missed by 9 and then 18.
        Assert.StartsWith("Total | 0.375 | 14.23 | 13.50 | 2.5%", Rows("Errors by level")[0]);
        Assert.Equal([9, 18], Trace("MAE by horizon", Reconciler.BottomUp.Title)["y"].AsArray().GetValues<double>());
        Assert.StartsWith("Bias | 2.5% too low", Figures[1]);
    }

    [Fact]
    public async Task A_statement_leads_with_its_own_lines_and_a_quarter_near_zero_does_not_blow_up_their_miss()
    {
        // The profit is 100, but for 1 in the last quarter.
        double[] costs = [.. Enumerable.Repeat(400.0, 13), 499];
        var actuals = new Actuals(["Line"], Period.Quarter(2020, 1), [Line("Revenue", 500, 0), new(["Costs"], costs)]);
        var formulas = Formula.ParseAll("Profit = Revenue - Costs", ["Revenue", "Costs"]);

        await StartAsync("accuracy?method=bottom-up", new(actuals, Structure.OfFormulas("Line", formulas)), Naive);

        // Of four forecasts one misses, by 99, and their actuals come to 301.
        Assert.Contains("missed Revenue by 0.0% and Profit by 32.9% in an average quarter", Text(".story"));
        Assert.Equal(["Revenue", "Costs", "Profit"], Rows("lines that you report").Select(row => row.Split(" | ")[0]));
        Assert.DoesNotMatch(
            @"Level \d",
            string.Join(' ', Rows("Errors by level").Append(Chart("by method and level").ToJsonString()))
        );
    }

    [Fact]
    public async Task The_forecast_is_compared_with_last_years_numbers_in_a_sentence()
    {
        // The rule repeats a season that has no growth exactly, and repeating the last value cannot.
        double[] season = [.. Enumerable.Range(0, 14).Select(t => 100.0 + (20 * (t % 4)))];
        var actuals = new Actuals(["Shop"], Period.Quarter(2020, 1), [new(["A"], season), new(["B"], season)]);

        await StartAsync("accuracy?method=bottom-up", new(actuals, Structure.Parse("Shop")), Naive);

        await UntilAsync(() =>
            Assert.Contains(
                "In 2 past forecasts, Total was missed, where \"Same period last year, with growth\" was exactly right.",
                App.FindAll(".notice").Select(TextOf)
            )
        );
    }

    [Fact]
    public async Task With_too_little_history_it_says_how_little_can_be_known()
    {
        var actuals = new Actuals(["Shop"], Period.Month(2024, 1), [new(["A"], [5, 7, 6, 8, 9, 7, 8])]);

        await StartAsync(
            "accuracy",
            new(actuals, Structure.Parse("Shop")),
            Naive with
            {
                Horizon = 12,
                Backtest = null,
            }
        );

        await UntilAsync(() => Assert.Contains("With 7 months of history, nothing shows yet", App.Markup));
    }

    [Fact]
    public async Task The_table_of_methods_has_each_ones_score_at_each_level_and_a_row_chooses_its_method()
    {
        await StartAsync(
            "accuracy",
            TestWorkspace.Generated(),
            new RunOptions
            {
                Horizon = 6,
                Fit = new() { Model = Model.Find("ets") },
            }
        );

        await ClickAsync("Show as a table");

        var run = await Workspace.Runs.LoadAsync(DataSet.LastRun.Id);
        string Row(Reconciler method) =>
            string.Join(
                " | ",
                run.Score(new() { Method = method })
                    .ByLevel.Select(level =>
                        level.Scores[Measure.Mase].Value.ToString("0.000", CultureInfo.InvariantCulture)
                    )
                    .Prepend(method.Title)
            );
        Assert.Equal(
            Reconciler.All.Where(method => method != Reconciler.Auto).Select(Row),
            Rows("by method and level")
        );
        await ClickAsync(Reconciler.Ols.Title);
        Assert.Equal("method=ols", Query);
    }

    [Fact]
    public async Task The_slider_moves_the_origin_of_the_past_forecast()
    {
        await StartAsync("accuracy?tab=past", options: Naive);
        Assert.StartsWith("2023-Q1 | 538.0 | 529.0 | (9.0)", Rows("misses of the forecast from 2022-Q4")[0]);

        await ActAsync(() => App.Find("input[type=range]").InputAsync(new ChangeEventArgs { Value = "1" }));

        Assert.StartsWith("2023-Q1 | 538.0 | 520.0 | (18.0)", Rows("misses of the forecast from 2022-Q3")[1]);
    }

    [Fact]
    public async Task The_worst_series_of_a_level_lead_to_their_past_forecasts()
    {
        await StartAsync("accuracy?tab=worst&measure=mae", options: Naive);

        await SetAsync("Level", "Region/Product");
        Assert.Equal(
            ["North / Tea", "North / Coffee", "South / Tea", "South / Coffee"],
            Rows("miss most").Select(row => row.Split(" | ")[0])
        );
        await ClickAsync("North / Tea");

        Assert.StartsWith("2023-Q1 | 220.0 | 210.0", Rows("North / Tea: misses")[0]);
    }

    [Fact]
    public async Task A_cross_temporal_run_is_compared_with_the_plain_one_at_each_frequency()
    {
        await StartAsync(
            "accuracy?tab=frequencies",
            TestWorkspace.Generated(periods: 72),
            TestWorkspace.Quick with
            {
                Horizon = 12,
            }
        );

        await ClickAsync("Forecast at all frequencies");

        await UntilAsync(() =>
            Assert.Equal(
                ["Month", "Quarter", "Year"],
                Rows("at each frequency").Select(row => row.Split(" | ")[0]).Distinct()
            )
        );
        var cells = Rows("at each frequency")[0].Split(" | ");
        Assert.NotEqual(cells[2], cells[3]);
    }

    [Fact]
    public async Task A_history_too_short_to_score_says_what_to_change()
    {
        await StartAsync("accuracy", TestWorkspace.Generated(periods: 4));

        Assert.Contains("under Run settings", Text("[role=alert]"));
    }
}
