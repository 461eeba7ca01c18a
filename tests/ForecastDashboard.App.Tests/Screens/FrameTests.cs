using Bunit;
using ForecastDashboard.App.Components.Layout;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Microsoft.AspNetCore.Components;
using Microsoft.Extensions.DependencyInjection;

namespace ForecastDashboard.App.Tests.Screens;

public sealed class FrameTests : ScreenTest
{
    [Fact]
    public async Task The_currency_and_scale_are_kept_with_the_data_set()
    {
        await StartAsync("explore");

        await ClickAsync("Numbers");
        await SetAsync("Currency", "€");
        await SetAsync("The file's amounts are in", "Thousands");
        await UntilAsync(() => Assert.StartsWith("2023 outlook | €2.21m", Figures[0]));
        await SetAsync("Show amounts in", "Thousands");
        await UntilAsync(() => Assert.StartsWith("2023 outlook | €2,206.0k", Figures[0]));
        await OpenAsync("");
        await ShowAsync("explore");

        Assert.Equal("€ thousands", (string)Chart("actual and forecast")["caption"]);
    }

    [Theory]
    [InlineData("Trips", "Trips")]
    [InlineData("Value", "")]
    public async Task A_plain_quantity_is_named_after_its_column(string column, string caption)
    {
        await StartAsync(
            "explore",
            Shop() with
            {
                Reading = new Files.Reading.ReadOptions { Value = column }.ToJson(),
            }
        );

        Assert.Equal(caption, (string)Chart("actual and forecast")["caption"]);
    }

    [Fact]
    public async Task Presentation_mode_leaves_no_amount_on_any_tab()
    {
        var plain = TestWorkspace.Generated();
        await StartAsync(
            "explore",
            plain with
            {
                Actuals = plain.Actuals with
                {
                    Rows =
                    [
                        .. plain.Actuals.Rows.Select(row =>
                            row with
                            {
                                Values = [.. row.Values.Select(value => 1e6 * value)],
                            }
                        ),
                    ],
                },
            }
        );
        await ClickAsync("Numbers");
        await SetAsync("Currency", "£");
        await UntilAsync(() => Assert.Contains("£", Text(".story")));

        await ClickAsync("Hide amounts");

        Assert.Matches(@"Total is forecast to be up [\d.]+% on", Text(".story"));
        foreach (
            var screen in new[]
            {
                "explore?tab=parts",
                "explore?tab=statement",
                "explore?tab=chances&target=5e8",
                "explore?tab=method",
                "explore",
                "accuracy?measure=rmse",
                "accuracy?tab=past",
            }
        )
        {
            await ShowAsync(screen);
            Assert.DoesNotContain("£", App.Find(".screen").OuterHtml);
            Assert.All(App.FindAll(".screen td.number").Select(TextOf), cell =>
                Assert.Matches(screen.Contains("rmse") ? @"^(•••|.*%\)?|\d\.\d{3})$" : @"^(•••|–|n/m|.*%\)?|)$", cell)
            );
            Assert.All(App.FindAll("plotly-figure").Select(chart => chart.GetAttribute("figure")), json =>
                Assert.Matches("\"(hideValues|percent)\":true", json)
            );
        }
    }

    [Fact]
    public async Task The_method_and_its_options_go_into_the_address_and_change_the_forecast()
    {
        await StartAsync("explore?series=Item%3DFalling", Pair());

        await SetAsync("Method", Reconciler.TopDownTotals.Title);
        await ClickAsync("Options");
        await SetAsync("Recent quarters", "1");

        // It had 10 of the last quarter's 33, and the total's next quarter is 24.
        Assert.Equal("series=Item=Falling&method=top-down-totals&share-window=1", Query);
        Assert.Equal(24 * 10 / 33.0, (double)Trace("actual and forecast", "Forecast")["y"][0], 1e-9);
    }

    [Fact]
    public async Task A_falling_line_stops_at_zero_unless_negatives_are_allowed()
    {
        await StartAsync("explore?series=Item%3DFalling", Pair());
        double Last() => (double)Trace("actual and forecast", "Forecast")["y"].AsArray()[^1];
        Assert.Equal(0, Last(), 1e-9);

        await ClickAsync("Options");
        await SetAsync("Keep at or above zero", "No line");

        Assert.Equal(-50, Last(), 1e-9);
    }

    [Fact]
    public async Task An_address_that_asks_for_the_impossible_says_so_and_shows_what_it_can()
    {
        await StartAsync("explore?series=Region%3DEast&method=middle-out&middle=Town&roll-up=week&tab=nothing");

        Assert.Equal("Total", Text("h1"));
        Assert.Collection(
            App.FindAll(".notice[role=alert]").Select(TextOf),
            method => Assert.Contains("Town", method),
            series => Assert.Contains("no series \"Region=East\"", series)
        );
        Assert.StartsWith("2023 outlook | 2,206", Figures[0]);
    }

    [Fact]
    public async Task A_data_set_with_no_run_offers_one_and_a_new_horizon_replaces_it()
    {
        var dataSet = await Workspace.DataSets.CreateAsync("Shop", Shop());
        await OpenAsync($"data/{dataSet.Id}/explore");
        await ClickAsync("Run the forecast");
        await UntilAsync(() => Assert.StartsWith("2024-Q4", Rows("the numbers")[^1]));

        await ClickAsync("Run settings");
        await SetAsync("Quarters to forecast", "2");
        await ActAsync(() => App.Find("[aria-label='Run settings'] form").SubmitAsync());

        await UntilAsync(() => Assert.StartsWith("2023-Q4", Rows("the numbers")[^1]));
    }

    [Fact]
    public async Task A_run_that_is_waiting_can_be_cancelled_and_started_again()
    {
        await Test.RestartAsync(options => options with { RunJobs = false });
        Context.Services.AddSingleton(Workspace);
        var dataSet = await Workspace.DataSets.CreateAsync("Shop", Shop());
        await OpenAsync($"data/{dataSet.Id}/explore");
        await App.InvokeAsync(() => Control("Run the forecast").ClickAsync());
        await UntilAsync(() => Assert.Equal("No worker is running, so this run is waiting.", Text(".state h2")));

        await ClickAsync("Cancel");

        Assert.Equal("The run was cancelled", Text(".state h2"));
        Assert.False(Control("Run the forecast").HasAttribute("disabled"));
        Assert.Equal(RunState.Cancelled, (await Workspace.DataSets.GetAsync(dataSet.Id)).LastRun.State);
    }

    [Fact]
    public async Task A_data_set_that_is_deleted_while_open_says_where_to_go()
    {
        await StartAsync("explore");

        await Test.NewTab().DataSets.DeleteAsync(DataSet.Id);

        await UntilAsync(() => Assert.Contains("was deleted", Text("[role=alert]")));
        Assert.Equal("./", Control("Go to your data sets").GetAttribute("href"));
    }

    [Theory]
    [InlineData(true, "The database is away.")]
    [InlineData(false, "its log has the cause")]
    public async Task A_screen_that_throws_says_what_to_do_and_recovers_elsewhere(bool refused, string message)
    {
        Exception fault = refused
            ? new InputException("The database is away.")
            : new InvalidOperationException("Private detail");
        var boundary = Context.Render<ScreenBoundary>(parameters =>
            parameters.AddChildContent<Broken>(broken => broken.Add(one => one.Fault, () => fault))
        );
        Assert.Contains(message, boundary.Find("[role=alert]").TextContent);
        Assert.DoesNotContain("Private detail", boundary.Markup);
        Assert.Equal(!refused, Faults.Remove(fault));

        fault = null;
        await boundary.InvokeAsync(() =>
            Context.Services.GetRequiredService<NavigationManager>().NavigateTo("elsewhere")
        );

        Assert.Empty(boundary.FindAll("[role=alert]"));
    }

    private static NewVersion Pair() =>
        new(
            new Actuals(["Item"], Period.Quarter(2020, 1), [Line("Falling", 140, -10), Line("Rising", 10, 1)]),
            Structure.Parse("Item")
        );

    private sealed class Broken : ComponentBase
    {
        [Parameter]
        public Func<Exception> Fault { get; set; }

        protected override Task OnInitializedAsync() =>
            Fault() is { } fault ? Task.FromException(fault) : Task.CompletedTask;
    }
}
