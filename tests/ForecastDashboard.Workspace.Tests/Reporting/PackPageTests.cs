using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Reporting;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.Workspace.Tests.Reporting;

/// <summary>
/// Each month North sells 100,000 and pays 60,000, and South sells 50,000 and pays 40,000, up to July 2025. Costs are
/// negative, and the forecast repeats the last month.
/// </summary>
public sealed class PackPageTests : IAsyncLifetime
{
    private const int Months = 31;
    private const string Header = "Month,Line,Entity,Amount\n";

    private static readonly RunOptions Naive = new()
    {
        Horizon = 17,
        Fit = new() { Model = Model.Find("naive") },
    };

    private TestWorkspace _test;
    private Guid _dataSet;

    private UserWorkspace Workspace => _test.Workspace;

    public async ValueTask InitializeAsync()
    {
        _test = await TestWorkspace.StartAsync();
        var postings = Enumerable
            .Range(0, Months)
            .Select(t => Postings(Period.Month(2023, 1) + t, northSales: 100_000));
        (string, string)[] files =
        [
            ("ledger.csv", Header + string.Concat(postings)),
            ("formulas.txt", "Profit = Revenue + Wages + Restructuring"),
        ];
        var saved = await Workspace.ImportDroppedAsync(files, "Firm", Naive);
        await new Running(Workspace).FinishAsync(saved.Run);
        _dataSet = saved.Run.DataSetId;
    }

    public ValueTask DisposeAsync() => _test.DisposeAsync();

    [Fact]
    public async Task Each_entity_stands_against_its_budget_and_what_names_no_entity_has_its_own_row()
    {
        await LoadAsync(
            "Budget",
            "2025-07,Revenue,North,110000",
            "2025-07,Wages,North,-60000",
            "2025-07,Revenue,South,45000",
            "2025-07,Wages,South,-40000",
            "2025-07,Revenue,West,7000"
        );

        var page = await PageAsync("By Entity");

        Assert.Equal(
            [
                "Revenue|||",
                "North|100.0|110.0|(10.0)",
                "South|50.0|45.0|5.0",
                "Not in the parts|0.0|7.0|(7.0)",
                "Total|150.0|162.0|(12.0)",
                "Profit|||",
                "North|40.0|50.0|(10.0)",
                "South|10.0|5.0|5.0",
                "Not in the parts|0.0|7.0|(7.0)",
                "Total|50.0|62.0|(12.0)",
            ],
            RowsOf(page, columns: 4)
        );
        Assert.Equal(
            "For Jul 2025, Profit runs from 10.0k below budget in North to 5.0k above budget in South.",
            page.Lead
        );
    }

    [Fact]
    public async Task A_line_with_nothing_in_it_is_left_to_the_workbook()
    {
        var page = await PageAsync("Statement");

        Assert.Equal(["Revenue|150.0", "Wages|100.0", "Profit|50.0", "Profit %|33.3%"], RowsOf(page, columns: 2));
        Assert.Contains(page.Table.Rows, row => row.Cells[0].Text == "Restructuring");
    }

    [Fact]
    public async Task Scenarios_are_reported_for_the_years_in_which_they_differ()
    {
        var shown = await ShownAsync();
        var plans = new Plans(Workspace);
        await plans.ChangeAsync(_dataSet, PlanBook.Empty.Creating("Raise"), shown.Fitted, shown.Options);
        Assert.Equal("Profit for 2025 is 600.0k in every scenario.", (await PageAsync("Scenarios")).Lead);

        var wages = shown.Fitted.Hierarchy.Named("Line=Wages").Key;
        var raise = new Override(wages, Period.Month(2026, 3), OverrideKind.Set, -130_000)
        {
            Spread = Spreading.Direct,
            Scenario = "Raise",
            Reason = "Back pay",
        };
        await plans.ChangeAsync(
            _dataSet,
            (await ShownAsync()).Scenario.Book.Putting(raise),
            shown.Fitted,
            shown.Options
        );
        var page = await PageAsync("Scenarios");

        Assert.Equal("Profit for 2026 is 600.0k in the main plan. It is 30.0k lower under Raise.", page.Lead);
        Assert.Equal(["Main plan|1,800.0||600.0||", "Raise|1,800.0|0.0|570.0|(30.0)|Back pay"], RowsOf(page));
        Assert.Equal(-30, Assert.Single(Assert.Single(page.Charts).Lines).Values.Sum(), 1e-9);
    }

    [Fact]
    public async Task Past_forecasts_are_those_that_were_published_and_until_then_a_backtest()
    {
        await PublishAsync("August forecast");
        Assert.StartsWith("A test:", (await PageAsync("Past forecasts")).Notes[0]);

        await DeliverAsync(Period.Month(2025, 8), northSales: 110_000);
        await PublishAsync("September forecast");
        await DeliverAsync(Period.Month(2025, 9), northSales: 90_000);
        await PublishAsync("October forecast");
        var page = await PageAsync("Past forecasts");

        // The misses are 10 and 20, out of revenues of 160 and 140, and profits of 60 and 40.
        Assert.Equal(
            [
                "Revenue|160.0|150.0|10.0|140.0|160.0|(20.0)",
                "Wages|100.0|100.0|0.0|100.0|100.0|0.0",
                "Profit|60.0|50.0|10.0|40.0|60.0|(20.0)",
            ],
            RowsOf(page)
        );
        Assert.StartsWith(
            "Over 2 months, forecasts missed Revenue by 10.0% and Profit by 30.0% on average.",
            page.Lead
        );
        Assert.Contains("August forecast and September forecast.", page.Notes[0]);
    }

    [Fact]
    public async Task A_pack_for_a_quarter_under_way_claims_no_results_for_it_and_warns_of_the_comments_that_it_lacks()
    {
        var shown = await ShownAsync();
        var comment = new Comment(shown.Fitted.Hierarchy.Named("Line=Wages").Key, Period.Month(2025, 7), "As planned");
        await new Commentary(Workspace).SaveAsync(shown, comment, replacing: null);

        var draft = await DraftAsync(Statements.PeriodAt(Frequency.Quarter, shown.Fitted.Hierarchy, text: null));

        Assert.Equal("Results to Jul 2025, and the forecast to Dec 2026", draft.Pack.Subtitle[0]);
        Assert.Contains(draft.Pack.Pages, page => page.Title == "2025 by quarter: 2+2");
        Assert.Equal("The pack is for 2025-Q3, so it lacks the comments on Jul 2025.", Assert.Single(draft.Warnings));
        Assert.Empty((await DraftAsync()).Warnings);
    }

    [Fact]
    public async Task A_fan_is_labelled_by_year_and_its_page_gives_the_range_of_the_last()
    {
        var page = await PageAsync("Ranges");

        Assert.Equal(
            [new("2023", 0, 12), new("2024", 12, 12), new("2025", 24, 12), new("2026", 36, 12)],
            page.Charts[0].Groups
        );
        Assert.StartsWith("Revenue for 2026 is likely to be 1.80m.", page.Lead);
    }

    private static string Postings(Period month, int northSales) =>
        $"""
            {month},Revenue,North,{northSales}
            {month},Wages,North,-60000
            {month},Restructuring,North,0
            {month},Revenue,South,50000
            {month},Wages,South,-40000

            """;

    private static IEnumerable<string> RowsOf(PackPage page, int columns = int.MaxValue) =>
        page.Table.Summary().Rows.Select(row => string.Join('|', row.Cells.Take(columns).Select(cell => cell.Text)));

    private Task<ShownForecast> ShownAsync() => new Forecasts(Workspace).RequireAsync(_dataSet);

    private async Task<PackDraft> DraftAsync(Period? period = null)
    {
        var packs = new Packs(Workspace);
        var request = await packs.RequestAsync(_dataSet, (entry, _) => new Assumption("Adjustments", entry.Reason));
        return await packs.DraftAsync(request with { Choice = new() { Period = period } });
    }

    private async Task<PackPage> PageAsync(string name) =>
        (await DraftAsync()).Pack.Pages.Single(page => page.Name == name);

    private async Task LoadAsync(string name, params string[] rows)
    {
        var file = await Workspace.UploadAsync(Header + string.Join('\n', rows), $"{name}.csv");
        var loading = new VersionLoading(Workspace);
        await loading.SaveAsync(_dataSet, await loading.PreviewAsync(await ShownAsync(), file.Id, new()), name);
    }

    private async Task PublishAsync(string name) =>
        await new Vintages(Workspace).PublishAsync(new PublishRequest(Guid.NewGuid(), name, await ShownAsync()));

    private async Task DeliverAsync(Period month, int northSales)
    {
        var saved = await Workspace.DeliverAsync(_dataSet, Header + Postings(month, northSales));
        await new Running(Workspace).FinishAsync(saved.Run);
    }
}
