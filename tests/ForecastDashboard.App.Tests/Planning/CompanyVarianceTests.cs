using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Tests;

/// <summary>The generated company, with its maps, its dollars and some rules.</summary>
public sealed class CompanyVarianceTests : PlanningPageTest
{
    private static readonly SeriesKey Sales = SeriesKey.Of(("Line", "Revenue"), ("Name", "Product sales"));
    private static readonly Period July = TestCompany.First + TestCompany.Months;

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        var saved = await Workspace.ImportCompanyAsync(run: Naive);
        await new Running(Workspace).FinishAsync(saved.Run);
        Info = await Workspace.DataSets.GetAsync(saved.Run.DataSetId);
    }

    [Fact]
    public async Task A_budget_at_its_own_rates_differs_by_currency_alone()
    {
        var rates = await Workspace.UploadAsync(TestCompany.Rates(24, 12).Replace("0.9", "1"), "rates.csv");
        var budget = await Workspace.UploadAsync(TestCompany.Ledger(24, 12), "budget.csv");
        var shown = await ShownAsync();
        var loading = new VersionLoading(Workspace);
        await loading.SaveAsync(
            Info.Id,
            await loading.PreviewAsync(shown, budget.Id, new() { Rates = rates.Id }),
            "Budget"
        );

        var source = await new Statements(Workspace).OpenAsync(shown);

        var south = source.Hierarchy.Named("Line=EBITDA,Entity=South");
        var bridge = source.Waterfall(source.Against, source.Current, south, source.Periods[StatementSpan.YearToDate]);
        var step = Assert.Single(bridge.Steps());
        Assert.Equal("Currency", step.Label);
        Assert.Equal((TestCompany.DollarRate - 1) * bridge.Before, step.Change, 1e-6);
    }

    [Fact]
    public async Task A_budget_that_came_with_the_ledger_is_saved_unless_it_needs_a_look()
    {
        var sound = await Workspace.UploadAsync(TestCompany.Ledger(24, 12), "budget.csv");
        var doubtful = await Workspace.UploadAsync(
            TestCompany.Ledger(36, 12) + "2026-01,North,EUR,Sales,4000,-5\n",
            "next.csv"
        );
        var loading = new VersionLoading(Workspace);

        Assert.True(await loading.TryLoadAsync(Info.Id, sound.Id));
        Assert.False(await loading.TryLoadAsync(Info.Id, doubtful.Id));
        Assert.Equal("Budget 2025", Assert.Single(await new Versions(Workspace).ListAsync(Info.Id)).Name);
    }

    [Fact]
    public async Task What_a_rule_carries_is_volume_in_the_waterfall_and_its_own_cause_in_the_bridge()
    {
        var hierarchy = (await ShownAsync()).Fitted.Hierarchy;
        await SaveElsewhereAsync(
            Rule.From("Materials follows \"Product sales\"", hierarchy),
            Rule.From("\"Gross margin %\" = \"Gross profit\" / Revenue", hierarchy)
        );
        var vintages = new Vintages(Workspace);
        var first = await vintages.PublishAsync(new(Guid.NewGuid(), "Before", await ShownAsync()));
        await SaveElsewhereAsync(new Override(Sales, July, OverrideKind.Percent, 0.1) { Spread = Spreading.Direct });
        var shown = await ShownAsync();
        var second = await vintages.PublishAsync(new(Guid.NewGuid(), "After", shown));

        var source = await new Statements(Workspace).OpenAsync(shown, new() { Against = "Before" });

        // The forecast repeats June, so July's tenth is a tenth of June.
        var sales = 0.1 * hierarchy.ActualsOf(hierarchy[Sales])[^1];
        var materials = 0.1 * hierarchy.ActualsOf(hierarchy.Named("Materials"))[^1];
        var profit = source.Hierarchy.Named("EBITDA");
        var year = source.Periods[StatementSpan.Year];
        var steps = source.Waterfall(source.Against, source.Current, profit, year).Steps();
        var causes = new Bridge(
            await vintages.ReadAsync(first.Id),
            await vintages.ReadAsync(second.Id),
            profit.Key,
            year
        )
            .ByCause()
            .ToDictionary();
        Assert.Equal(sales, causes[Cause.Overrides], 1e-6);
        Assert.Equal(-materials, causes[Cause.Rules], 1e-6);
        Assert.Equal(sales, steps.Single(step => step.Label == "Revenue").Change, 1e-6);
        Assert.Equal(-materials, steps.Single(step => step.Label == "Cost of sales: volume").Change, 0.01 * materials);
        Assert.Equal(
            ["Gross margin %", "EBITDA %"],
            source.Table().Rows.Where(row => row.Kind == RowKind.Margin).Select(row => row.Label)
        );
    }

    private Task<ShownForecast> ShownAsync() => new Forecasts(Workspace).RequireAsync(Info.Id);
}
