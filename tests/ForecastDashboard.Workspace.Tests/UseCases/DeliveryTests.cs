using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.Workspace.Tests;

public sealed class DeliveryTests : IAsyncLifetime
{
    private const string Shops = """
        Town,2024-01,2024-02,2024-03,2024-04,2024-05,2024-06
        Leeds,100,110,120,130,140,150
        York,50,52,54,56,58,60
        Bath,21,22,23,24,25,26
        """;

    private const string July = "Town,2024-07\nLeeds,160\nYork,62\nBath,27";
    private const string August = "Town,2024-08\nLeeds,170\nYork,64\nBath,28";

    private static readonly Period September = Period.Month(2024, 9);

    private TestWorkspace _test;
    private Guid _id;

    private UserWorkspace Workspace => _test.Workspace;

    public async ValueTask InitializeAsync()
    {
        _test = await TestWorkspace.StartAsync();
        _id = await Workspace.ImportAsync(Shops);
    }

    public ValueTask DisposeAsync() => _test.DisposeAsync();

    [Fact]
    public async Task Two_months_previewed_in_two_tabs_are_both_kept()
    {
        var other = _test.NewTab();
        var july = await Workspace.PreviewAsync(_id, July);
        var august = await other.PreviewAsync(_id, August, new() { Skipped = GapRule.Missing });

        await Task.WhenAll(new Deliveries(Workspace).SaveAsync(july), new Deliveries(other).SaveAsync(august));

        var both = await Workspace.ActualsAsync(_id);
        Assert.Equal([100, 110, 120, 130, 140, 150, 160, 170], both.Row("Leeds"));
    }

    [Fact]
    public async Task A_second_version_of_one_month_must_be_previewed_again()
    {
        var mine = await Workspace.PreviewAsync(_id, July);
        await _test.NewTab().DeliverAsync(_id, "Town,2024-07\nLeeds,165\nYork,62\nBath,27");

        await Assert.ThrowsAsync<StaleException>(() => new Deliveries(Workspace).SaveAsync(mine));

        Assert.Equal(165, (await Workspace.ActualsAsync(_id)).Row("Leeds")[^1]);
    }

    [Fact]
    public async Task The_same_file_twice_adds_one_delivery()
    {
        await Workspace.DeliverAsync(_id, July);
        await Workspace.DeliverAsync(_id, July);

        Assert.Equal(2, (await Workspace.DataSets.VersionsAsync(_id)).Count);
    }

    [Fact]
    public async Task A_change_of_reading_applies_to_every_delivery_and_can_be_taken_back()
    {
        await Workspace.DeliverAsync(
            _id,
            "Town,2024-07\nLeeds,160\nEboracum,62\nBath,27",
            new() { Renamed = [new("York", "Eboracum")] }
        );
        await _test.RestartAsync();

        await Workspace.RereadAsync(_id, options => options with { FlipSigns = true, Exclude = ["Bath"] });
        await Workspace.DeliverAsync(_id, August);

        var flipped = await Workspace.ActualsAsync(_id);
        Assert.Equal([-50, -52, -54, -56, -58, -60, -62, -64], flipped.Row("Eboracum"));
        Assert.Equal((2, -234), (flipped.Leaves.Count, flipped.Row("Total")[^1]));
        await Workspace.UndoAsync(_id);
        await Workspace.UndoAsync(_id);
        var restored = await Workspace.ActualsAsync(_id);
        Assert.Equal([171, 184, 197, 210, 223, 236, 249], restored.Row("Total"));
    }

    [Fact]
    public async Task Another_year_end_relabels_every_quarter()
    {
        var id = await Workspace.ImportAsync("Quarter,Sales\n2023-Q1,5\n2023-Q2,7\n2023-Q3,6\n2023-Q4,9");
        await Workspace.DeliverAsync(id, "Quarter,Sales\n2024-Q1,8");

        await Workspace.RereadAsync(id, options => options with { FiscalYearEnd = 6 });

        var relabelled = await Workspace.ActualsAsync(id);
        Assert.Equal("FY2023-Q1", relabelled.First.ToString());
        Assert.Equal([5, 7, 6, 9, 8], relabelled.Row("Total"));
    }

    [Fact]
    public async Task A_replaced_history_brings_its_own_unit_and_both_come_back()
    {
        var settings = new DataSetSettings(Workspace);

        await Workspace.DeliverAsync(
            _id,
            "Sales in thousands\nTown,2024-Q1,2024-Q2,2024-Q3\nLeeds,1,2,3\nYork,4,5,7",
            new() { Replace = true }
        );
        Assert.Equal(
            (Frequency.Quarter, 1000),
            ((await Workspace.ActualsAsync(_id)).Frequency, (await settings.DisplayAsync(_id)).Unit)
        );

        var restored = await Workspace.UndoAsync(_id);
        Assert.Equal((6, 1), ((await Workspace.ActualsAsync(_id)).Periods, (await settings.DisplayAsync(_id)).Unit));
        Assert.Equal(Model.Drift, restored.Run.Options.Fit.Model);
    }

    [Fact]
    public async Task Overrides_pins_budgets_and_vintages_follow_a_rename_and_its_undoing()
    {
        SeriesKey york = Town("York"),
            ebor = Town("Eboracum");
        var running = new Running(Workspace);
        await running.FinishAsync(
            await running.StartAsync(_id, options =>
                options with
                {
                    Fit = options.Fit with { Pins = [new(york, Model.Naive, false)] },
                }
            )
        );
        await Workspace.SaveReleasedBudgetAsync(_id, new Budget("Budget", [new(york, September, 70)]));
        await SetAsync(york, September, 80);
        var june = await new Vintages(Workspace).PublishAsync(
            new PublishRequest(Guid.NewGuid(), "June", await ShownAsync())
        );

        await running.FinishAsync(
            (await Workspace.DeliverAsync(_id, July, new() { Renamed = [new("York", "Eboracum")] })).Run
        );
        await SetAsync(ebor, September + 1, 90);

        var renamed = await ShownAsync();
        var vintage = await new Vintages(Workspace).ReadAsync(june.Id, renamed);
        Assert.Equal(80, renamed.Scenario.Forecast.ValueIn(ebor, September), 1e-9);
        Assert.Equal(62, renamed.Baseline[ebor].Base[0]);
        Assert.Equal(
            new BudgetLine(ebor, September, 70),
            Assert.Single((await Workspace.ReleasedBudgetAsync(renamed)).Lines)
        );
        Assert.Equal(80, vintage.At(vintage.Find(ebor), September), 1e-9);

        await running.FinishAsync((await Workspace.UndoAsync(_id)).Run);
        var undone = await ShownAsync();
        Assert.Equal(90, undone.Scenario.Forecast.ValueIn(york, September + 1), 1e-9);
        Assert.Equal(60, undone.Baseline[york].Base[0]);
    }

    [Fact]
    public async Task Budgets_set_values_and_vintages_of_merged_lines_are_added()
    {
        SeriesKey york = Town("York"),
            bath = Town("Bath");
        var running = new Running(Workspace);
        await running.FinishAsync((await Workspace.DataSets.GetAsync(_id)).LastRun);
        await Workspace.SaveReleasedBudgetAsync(
            _id,
            new Budget("Budget", [new(york, September, 70), new(bath, September, 30)])
        );
        await SetAsync(york, September, 80);
        await SetAsync(bath, September, 35);
        var june = await new Vintages(Workspace).PublishAsync(
            new PublishRequest(Guid.NewGuid(), "June", await ShownAsync())
        );

        await running.FinishAsync(
            (await Workspace.DeliverAsync(_id, July, new() { Renamed = [new("Bath", "York")] })).Run
        );

        var merged = await ShownAsync();
        var vintage = await new Vintages(Workspace).ReadAsync(june.Id, merged);
        Assert.Equal(115, merged.Scenario.Forecast.ValueIn(york, September), 1e-9);
        Assert.Equal(100, Assert.Single((await Workspace.ReleasedBudgetAsync(merged)).Lines).Value);
        Assert.Equal(115, vintage.At(vintage.Find(york), September), 1e-9);
    }

    [Fact]
    public async Task A_forecast_older_than_the_actuals_says_so_in_its_export_and_cannot_be_published()
    {
        await new Running(Workspace).FinishAsync((await Workspace.DataSets.GetAsync(_id)).LastRun);
        await _test.RestartAsync(options => options with { RunJobs = false });

        await Workspace.Runs.CancelAsync((await Workspace.DeliverAsync(_id, July)).Run.Id);

        var shown = await ShownAsync();
        var export = Exporting.Describe(shown, null, entry => new("", ""));
        Assert.Contains(
            "has actuals to 2024-06, and the saved ones end with 2024-07",
            export.Assumptions().First().Value
        );
        await Assert.ThrowsAsync<InputException>(() =>
            new Vintages(Workspace).PublishAsync(new PublishRequest(Guid.NewGuid(), "July", shown))
        );
        await Workspace.UndoAsync(_id);
        Assert.False((await ShownAsync()).IsOutOfDate);
    }

    [Fact]
    public async Task A_viewer_can_read_the_history_and_change_none_of_it()
    {
        var (owner, viewer) = (await _test.SignInAsync("Owner"), await _test.SignInAsync("Viewer"));
        var id = await owner.ImportAsync(Shops);
        await owner.DeliverAsync(id, July);
        await owner.Sharing.SetAsync(id, viewer.Me.Id, Role.Viewer);

        Assert.Equal(2, (await new Deliveries(viewer).HistoryAsync(id)).InForce.Count);
        await Assert.ThrowsAsync<AccessException>(() => viewer.UndoAsync(id));
        await Assert.ThrowsAsync<AccessException>(() => viewer.DeliverAsync(id, August));
        await Assert.ThrowsAsync<AccessException>(() => new Deliveries(Workspace).HistoryAsync(id));
    }

    private static SeriesKey Town(string name) => SeriesKey.Of(("Town", name));

    private Task<ShownForecast> ShownAsync() => new Forecasts(Workspace).RequireAsync(_id);

    private async Task SetAsync(SeriesKey key, Period period, double value)
    {
        var shown = await ShownAsync();
        await new Plans(Workspace).ChangeAsync(
            _id,
            shown.Scenario.Book.Putting(new Override(key, period, OverrideKind.Set, value)),
            shown.Fitted,
            shown.Options
        );
    }
}
