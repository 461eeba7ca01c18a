using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Ties;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.Workspace.Tests;

public sealed class PlanTests : IAsyncLifetime
{
    private static readonly Period January = Period.Month(2024, 1);
    private static readonly SeriesKey Group = SeriesKey.Of(("Group", "Group 1"));

    private TestWorkspace _test;
    private DataSetInfo _info;
    private FittedRun _run;

    private Plans Plans => new(_test.NewTab());

    private Vintages Vintages => new(_test.NewTab());

    public async ValueTask InitializeAsync()
    {
        _test = await TestWorkspace.StartAsync();
        _info = await _test.ForecastAsync(options: TestWorkspace.Quick with { Horizon = 12 });
        _run = await _test.Workspace.Runs.LoadAsync(_info.LastRun.Id);
    }

    public ValueTask DisposeAsync() => _test.DisposeAsync();

    [Fact]
    public async Task Tabs_that_edit_different_cells_at_once_all_keep_their_work()
    {
        await Task.WhenAll(
            Enumerable.Range(0, 6).Select(k => SaveAsync(PlanBook.Empty.Putting(Set(500 + k, January + k))))
        );

        Assert.Equal(
            [500, 501, 502, 503, 504, 505],
            (await Plans.GetAsync(_info.Id)).Entries.Cast<Override>().Select(entry => entry.Value).Order()
        );
        Assert.Equal(6, (await Plans.LogAsync(_info.Id)).Count);
    }

    [Fact]
    public async Task Of_two_tabs_that_edit_one_cell_the_second_is_told_and_the_first_is_kept()
    {
        var seen = await SaveAsync(PlanBook.Empty.Putting(Set(500, January)));
        await SaveAsync(seen.Putting(Set(510, January)));

        var refusal = await Assert.ThrowsAsync<StaleException>(() => SaveAsync(seen.Putting(Set(520, January))));

        Assert.Contains("has since set the override of Group 1 in 2024-01", refusal.Message);
        Assert.Equal(510, Assert.IsType<Override>(Assert.Single((await Plans.GetAsync(_info.Id)).Entries)).Value);
    }

    [Fact]
    public async Task A_scenario_is_not_deleted_from_under_another_tab_s_new_work()
    {
        var seen = await SaveAsync(PlanBook.Empty.Creating("High"));
        await SaveAsync(seen.Putting(Set(500, January) with { Scenario = "High" }));

        Assert.Contains(
            "has since added",
            (await Assert.ThrowsAsync<StaleException>(() => SaveAsync(seen.Deleting("High")))).Message
        );
    }

    [Fact]
    public async Task Undo_steps_back_through_the_log_and_is_itself_logged()
    {
        await SaveAsync((await SaveAsync(PlanBook.Empty.Putting(Set(500, January)))).Putting(Set(510, January)));
        async Task<PlanBook> UndoAsync() =>
            await SaveAsync(Plans.LastToUndo(await Plans.LogAsync(_info.Id)).Value.Undo());

        var entry = Assert.IsType<Override>(Assert.Single((await UndoAsync()).Entries));
        Assert.Equal((500, "Known", Person.Local.Name), (entry.Value, entry.Reason, entry.Author));
        Assert.NotEqual(default, entry.At);
        Assert.Empty((await UndoAsync()).Entries);
        var log = await Plans.LogAsync(_info.Id);
        Assert.Equal(4, log.Count);
        Assert.Null(Plans.LastToUndo(log));
    }

    [Fact]
    public async Task Each_of_two_open_tabs_undoes_its_own_change()
    {
        var one = Plans;
        var other = Plans;
        await one.ChangeAsync(_info.Id, PlanBook.Empty.Putting(Set(500, January)), _run, new());
        await other.ChangeAsync(_info.Id, PlanBook.Empty.Putting(Set(600, January + 1)), _run, new());

        var log = await one.LogAsync(_info.Id);

        Assert.Equal(500, ((Override)one.LastToUndo(log).Value.Added[0]).Value);
        Assert.Equal(600, ((Override)other.LastToUndo(log).Value.Added[0]).Value);
    }

    [Fact]
    public async Task Undo_tells_two_people_of_one_name_apart_and_claims_no_change_known_by_name_alone()
    {
        var ann = await _test.SignInAsync("Ann");
        var byName = new Logged<PlanChange>(1, PlanBook.Empty.Putting(Set(400, January)), "Ann", default);
        var hers = byName with { Value = new Plans(ann).Signed(PlanBook.Empty.Putting(Set(500, January))) };
        var namesakes = hers with { Value = hers.Value with { Id = Guid.NewGuid(), AuthorId = Guid.NewGuid() } };

        Assert.Same(hers, new Plans(ann).LastToUndo([namesakes, hers, byName]));
        Assert.Null(new Plans(ann).LastToUndo([namesakes, byName]));
        Assert.Same(byName, Plans.LastToUndo([byName]));
    }

    [Fact]
    public async Task A_forecast_shown_straight_after_a_change_knows_its_author()
    {
        var book = await SaveAsync(PlanBook.Empty.Putting(new BreakMark(January - 12)));

        Assert.Equal(Person.Local.Name, Assert.Single(book.Apply(_run, new()).Adjustments).Author);
    }

    [Fact]
    public async Task Every_kind_of_entry_gives_the_same_forecast_after_a_restart()
    {
        var book = await SaveAsync(
            PlanBook.Empty.Putting(
                Set(500, January),
                new BreakMark(January - 12, FadeOver: 6),
                new Impact(Group, January + 2, 0.05, true, 3),
                new RunRate(SeriesKey.Of(("Group", "Group 2")), 3, true),
                new TimeTie(
                    new Tie(
                        SeriesKey.Total,
                        Frequency.Year,
                        [new Target(SeriesKey.Total, Period.Year(2024), 11000)],
                        DentonSettings.Standard
                    )
                ),
                new Scenario("High"),
                new CostMark(Group, true),
                new DerivedMeasure("Share", MeasureForm.Ratio, [new(Group)]) { Over = SeriesKey.Total }
            )
        );

        await _test.RestartAsync();

        var read = await Plans.GetAsync(_info.Id);
        Assert.Equal(StoredJson.Write(book), StoredJson.Write(read));
        Assert.Equal(
            book.Apply(_run, new()).Forecast.Mean.Values,
            read.Apply(await _test.Workspace.Runs.LoadAsync(_info.LastRun.Id), new()).Forecast.Mean.Values
        );
    }

    [Fact]
    public async Task A_vintage_is_untouched_by_later_actuals_edits_and_a_restart()
    {
        var book = await SaveAsync(PlanBook.Empty.Putting(Set(500, January)));
        var request = new PublishRequest(
            Guid.NewGuid(),
            "January",
            await new Forecasts(_test.Workspace).RequireAsync(_info.Id)
        );
        var published = await Vintages.PublishAsync(request);
        var taken = await Assert.ThrowsAsync<InputException>(() =>
            Vintages.PublishAsync(request with { Id = Guid.NewGuid() })
        );
        Assert.Contains("already published", taken.Message);

        await SaveAsync(PlanChange.Removing(book.Entries));
        await _test.Workspace.DataSets.AddVersionAsync(
            _info.Id,
            TestWorkspace.Generated(leaves: 7, periods: 50, seed: 2)
        );
        await _test.RestartAsync();

        var vintage = await Vintages.ReadAsync(published.Id);
        Assert.Equal(
            StoredJson.Write(book.Apply(_run, new()).Freeze("January", "", _info.LastRun.Options)),
            StoredJson.Write(vintage)
        );
        Assert.Equal(500, vintage.At(vintage.Find(Group), January), 1e-9);
        Assert.Contains(
            "newer actuals",
            (
                await Assert.ThrowsAsync<InputException>(() =>
                    Vintages.PublishAsync(request with { Id = Guid.NewGuid() })
                )
            ).Message
        );
    }

    private static Override Set(double value, Period period) =>
        new(Group, period, OverrideKind.Set, value) { Reason = "Known" };

    private Task<PlanBook> SaveAsync(PlanChange change) => Plans.ChangeAsync(_info.Id, change, _run, new());
}
