using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.Workspace.Tests;

/// <summary>
/// A stored company, with all that the storage version Company brought: maps, rates, a further measure, rules, a
/// direct override, a budget, a comment and a published version. Its lines never change, so every figure is a sum by
/// hand: the North has revenue of 1,000 and wages of 300 a month, and the South as many dollars, at 0.5 and then 0.6.
/// </summary>
public sealed class CompanyFixtureTests
{
    private const string Name = "company";
    private const string Remark = "Wages <held> flat";

    private static readonly Period June = Period.Month(2025, 6);
    private static readonly SeriesKey Profit = SeriesKey.Of(("Line", "Profit"));

    [Theory]
    [InlineData(Databases.Sqlite)]
    [InlineData(Databases.Postgres)]
    public async Task A_stored_company_opens_whole_and_takes_its_next_month(string database)
    {
        if (Environment.GetEnvironmentVariable("WRITE_FIXTURE") == "1" && !File.Exists(Fixture.PathOf(Name)))
            await WriteAsync();
        await using var test = await FixtureTests.OpenAsync(Name, database);
        var workspace = test.Workspace;
        var id = Assert.Single(await workspace.DataSets.ListAsync()).Id;

        var shown = await new Forecasts(workspace).RequireAsync(id);
        var (forecast, company) = (shown.Scenario.Forecast, shown.Fitted.Hierarchy);
        Assert.Equal(["Revenue", "Payroll", "Profit", "FTE"], company.Lines.Select(line => line.Name));
        Assert.Equal(SeriesKind.Balance, company.KindOf(company.Named("FTE")));
        Assert.Equal(1050, company.ActualsOf(company[Profit])[^1], 1e-9);

        // In July the North has 11 heads in place of 10, and so wages of 330.
        Assert.Equal(670 + (0.6 * 700), forecast[Profit].Mean[0], 1e-6);
        Assert.Equal(700 + (0.6 * 700), forecast[Profit].Mean[1], 1e-6);

        var versions = await new Versions(workspace).ListAsync(id);
        Assert.Equal(["Budget 2025", "June"], versions.Select(version => version.Name));
        var statement = await new Statements(workspace).OpenAsync(shown);
        var row = statement.Table().Rows.First(one => one.Key == Profit);
        Assert.Equal(1050 - (1.5 * 800), row[StatementSpan.Period].Variance, 1e-6);
        Assert.Equal(Remark, row.Comment.Text);

        await workspace.DeliverAsync(id, Ledger(June + 1, 1, revenue: 2000));
        var next = (await workspace.DataSets.LoadAsync((await workspace.DataSets.GetAsync(id)).Latest.Id)).Hierarchy;
        Assert.Equal(1.6 * 1700, next.ActualsOf(next[Profit])[^1], 1e-9);
    }

    private static string Table(string header, Period first, int months, Func<Period, string[]> rowsOf) =>
        string.Join(
            '\n',
            Enumerable
                .Range(0, months)
                .SelectMany(t => rowsOf(first + t).Select(row => $"{first + t},{row}"))
                .Prepend(header)
        );

    private static string Ledger(Period first, int months, int revenue) =>
        Table("Period,Entity,Currency,Account,Amount", first, months, _ =>
            [$"North,EUR,4000,{-revenue}", "North,EUR,6000,300", $"South,USD,4000,{-revenue}", "South,USD,6000,300"]
        );

    private static async Task WriteAsync()
    {
        await using var test = await TestWorkspace.StartAsync();
        await test.Database.ExecuteAsync("""UPDATE "People" SET "Name" = 'Local user'""");
        var workspace = TestWorkspace.TabOf(test.Services, Person.Local with { Name = "Local user" });
        var first = June - 17;
        (string, string)[] files =
        [
            ("ledger.csv", Ledger(first, 18, revenue: 1000)),
            ("accounts.csv", "Account,Name,Line,Sign\n4000,Goods,Revenue,-1\n6000,Wages,Payroll,1"),
            ("rates.csv", Table("Period,USD", first, 24, month => [month <= June ? "0.5" : "0.6"])),
            ("headcount.csv", Table("Period,Entity,FTE", first, 18, _ => ["North,10", "South,8"])),
            ("formulas.txt", "Profit = Revenue - Payroll"),
        ];
        var saved = await workspace.ImportDroppedAsync(files, run: TestWorkspace.Quick with { Horizon = 6 });
        var id = saved.Version.DataSetId;
        await workspace.Runs.WaitAsync(saved.Run.Id);
        Task<ShownForecast> ShowAsync() => new Forecasts(workspace).RequireAsync(id);

        var budget = await workspace.UploadAsync(Ledger(Period.Month(2025, 1), 12, revenue: 1100), "budget.csv");
        Assert.True(await new VersionLoading(workspace).TryLoadAsync(id, budget.Id));
        var shown = await ShowAsync();
        var heads = SeriesKey.Of(("Line", "FTE"), ("Entity", "North"));
        var change = PlanBook.Empty.Putting(
            Rule.From("Wages follows FTE as \"Wage per head\"", shown.Fitted.Hierarchy),
            new Override(heads, June + 1, OverrideKind.Set, 11) { Spread = Spreading.Direct }
        );
        await new Plans(workspace).ChangeAsync(id, change, shown.Fitted, shown.Options);
        await new Commentary(workspace).SaveAsync(await ShowAsync(), new Comment(Profit, June, Remark), null);
        await new Vintages(workspace).PublishAsync(new PublishRequest(Guid.NewGuid(), "June", await ShowAsync()));

        await using var backup = await workspace.Backups.CreateAsync();
        await using var file = new FileStream(Fixture.PathOf(Name), FileMode.CreateNew);
        await backup.CopyToAsync(file);
    }
}
