using Bunit;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Tests;

public sealed class HistoryPageTests : PageTest
{
    private const string Shops =
        "Town,2024-01,2024-02,2024-03,2024-04,2024-05,2024-06\nLeeds,100,110,120,130,140,150\nYork,50,52,54,56,58,60";
    private const string July = "Town,2024-06,2024-07\nLeeds,155,160\nYork,60,62";

    private IEnumerable<string> Steps => App.FindAll("table[aria-label=Deliveries] tbody tr").Select(TextOf);

    [Fact]
    public async Task Each_step_says_what_it_changed_and_the_last_is_taken_back_after_a_preview()
    {
        var id = await Workspace.ImportAsync(Shops);
        await Workspace.DeliverAsync(id, July);
        await OpenAsync($"data/{id}/history");
        Assert.Contains("Added Jul 2024; 1 restated actual", Steps.First());
        Assert.Contains("2 lines, Jan 2024 to Jun 2024", Steps.Last());

        await ClickAsync("Take back");
        await UntilAsync(() =>
            Assert.Equal(
                ["Leeds", "Jun 2024", "155", "150", "(5)"],
                App.FindAll("table[aria-label='Saved numbers that change'] tbody tr:first-child > *").Select(TextOf)
            )
        );
        Assert.Equal(7, (await Workspace.ActualsAsync(id)).Periods);
        await ClickAsync("Take it back");

        await UntilAsync(() => Assert.Contains("Taken back", Steps.First()));
        Assert.Equal(150, (await Workspace.ActualsAsync(id)).Row("Leeds")[^1]);
    }

    [Theory]
    [InlineData("explore")]
    [InlineData("accuracy")]
    [InlineData("models")]
    [InlineData("plan")]
    [InlineData("review")]
    [InlineData("report")]
    [InlineData("history")]
    public async Task A_forecast_older_than_the_actuals_says_so_until_its_button_runs_it(string screen)
    {
        var dataSet = await Test.ForecastAsync(options: TestWorkspace.Quick);
        await Workspace.DataSets.AddVersionAsync(dataSet.Id, TestWorkspace.Generated(periods: 49));
        await OpenAsync($"data/{dataSet.Id}/{screen}");
        await UntilAsync(() => Assert.Contains("out of date: it has actuals to 2023-12", App.Markup));

        await ClickAsync("Run the forecast");

        await new Running(Workspace).FinishAsync((await Workspace.DataSets.GetAsync(dataSet.Id)).LastRun);
        await UntilAsync(() => Assert.DoesNotContain("ut of date", App.Markup));
    }
}
