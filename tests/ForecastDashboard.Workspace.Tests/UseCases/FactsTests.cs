using System.Globalization;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.Workspace.Tests;

/// <summary>Straight lines from 2024-01, counted by t from 0, which the drift model carries on.</summary>
public sealed class FactsTests : IAsyncLifetime
{
    private TestWorkspace _test;

    public async ValueTask InitializeAsync() => _test = await TestWorkspace.StartAsync();

    public ValueTask DisposeAsync() => _test.DisposeAsync();

    [Fact]
    public async Task A_pivot_of_the_facts_gives_the_bottom_line_and_keeps_heads_apart_from_money()
    {
        var dataSet = await _test.ForecastAsync("Company", Company(), TestWorkspace.Quick);

        var rows = await RowsAsync(dataSet.Id);

        // Profit is (1000 + 10t) + 500 - ((300 + t) + 100 - 20) - 200 = 920 + 9t.
        double Sum(string column, string period) =>
            rows.Where(row => row["period"] == period && row[column] != "").Sum(row => Number(row[column]));
        Assert.Equal(920, Sum("signed", "2024-01"), 1e-6);
        Assert.Equal(920 + (9 * 13), Sum("signed", "2025-02"), 1e-6);
        Assert.Equal(7 * (12 + 6), rows.Count);
        Assert.All(rows, row => Assert.Equal(row["year"] == "2024" ? "actual" : "forecast", row["version"]));

        var january = rows.Where(row => row["date"] == "2024-01-01").OrderBy(row => Number(row["order"]));
        string[] shown = ["Line", "Name", "Entity", "value", "sign", "line_order", "unit", "kind"];
        Assert.Equal(
            [
                "Revenue|0100|North|1000|1|1|amount|flow",
                "Revenue|0100|South|500|1|1|amount|flow",
                "Materials|Steel|North|300|-1|2|amount|flow",
                "Materials|Wood|North|100|-1|2|amount|flow",
                "Rebates|'-Volume|North|20|1|3|amount|flow",
                "Payroll|Wages|South|200|-1|6|amount|flow",
                "FTE|(All)|South|4|0|8|FTE|balance",
            ],
            january.Select(row => string.Join('|', shown.Select(column => row[column])))
        );
    }

    [Fact]
    public async Task Budgets_and_published_forecasts_stand_beside_the_outlook_with_nothing_counted_twice()
    {
        var dataSet = await _test.ForecastAsync("Company", Company(), TestWorkspace.Quick);
        var january = Period.Month(2025, 1);
        BudgetLine Line(double value, params (string, string)[] key) => new(SeriesKey.Of(key), january, value);
        BudgetLine[] budgeted =
        [
            Line(1700, ("Line", "Revenue")),
            Line(1100, ("Line", "Revenue"), ("Name", "0100"), ("Entity", "North")),
            Line(600, ("Line", "Revenue"), ("Name", "0100"), ("Entity", "South")),
            Line(450, ("Line", "Materials")),
        ];
        var versions = new Versions(_test.Workspace);
        await versions.SaveAsync(Guid.NewGuid(), dataSet.Id, new("Budget", budgeted), VersionKind.Budget, "budget.csv");
        var shown = await new Forecasts(_test.Workspace).RequireAsync(dataSet.Id);
        await new Vintages(_test.Workspace).PublishAsync(new(Guid.NewGuid(), "Forecast", shown));

        var rows = (await RowsAsync(dataSet.Id)).Where(row => row["period"] == "2025-01" && row["signed"] != "");

        var sums = rows.GroupBy(row => row["version"], row => Number(row["signed"]));
        Assert.Equal(
            [("forecast", 920 + (9 * 12)), ("Budget", 1700 - 450), ("Forecast (version)", 920 + (9 * 12))],
            sums.Select(version => (version.Key, Math.Round(version.Sum(), 6)))
        );
        Assert.Equal(["Budget"], (await RowsAsync(dataSet.Id, "Budget")).Select(row => row["version"]).Distinct());
        await Assert.ThrowsAsync<InputException>(() => RowsAsync(dataSet.Id, "Plan"));
    }

    [Fact]
    public async Task New_actuals_take_the_place_of_the_forecast_before_their_own_run_has_finished()
    {
        var dataSet = await _test.ForecastAsync("Company", Company(), TestWorkspace.Quick);
        await _test.Workspace.DataSets.AddVersionAsync(dataSet.Id, Company(months: 13));

        var rows = await RowsAsync(dataSet.Id);

        Assert.Equal(
            Enumerable.Repeat("actual", 7),
            rows.Where(row => row["period"] == "2025-01").Select(row => row["version"])
        );
        Assert.Equal(7 * (13 + 5), rows.Count);

        await _test.Workspace.DataSets.AddVersionAsync(dataSet.Id, TestWorkspace.Generated());
        Assert.Equal(["actual"], (await RowsAsync(dataSet.Id)).Select(row => row["version"]).Distinct());
    }

    [Fact]
    public async Task A_key_named_like_one_of_the_tables_own_columns_is_told_apart_and_years_are_fiscal()
    {
        var calendar = FiscalCalendar.EndingIn(6);
        ActualsRow[] lines = [new(["B", "x"], [1, double.NaN, 3]), new(["A", "y"], [4, 5, 6])];
        var actuals = new Actuals(["Version", "Unit"], Period.Quarter(2024, 3, calendar), lines);
        var dataSet = await _test.Workspace.DataSets.CreateAsync(
            "Not run",
            new(actuals, Structure.Parse("Version * Unit"))
        );

        var feed = await new Facts(_test.Workspace).OpenAsync(dataSet.Id);

        Assert.Equal(
            """
            Version (key),Unit (key),period,date,version,value,sign,signed,order,line_order,unit,kind,year
            A,y,FY2024-Q3,2024-01-01,actual,4,1,4,1,1,amount,flow,FY2024
            A,y,FY2024-Q4,2024-04-01,actual,5,1,5,1,1,amount,flow,FY2024
            A,y,FY2025-Q1,2024-07-01,actual,6,1,6,1,1,amount,flow,FY2025
            B,x,FY2024-Q3,2024-01-01,actual,1,1,1,2,2,amount,flow,FY2024
            B,x,FY2025-Q1,2024-07-01,actual,3,1,3,2,2,amount,flow,FY2025

            """,
            CsvOutput.ToText(feed.Table)
        );
    }

    [Fact]
    public async Task A_total_with_two_definitions_is_the_bottom_line_and_is_counted_once()
    {
        (string Label, double Value)[] lines =
        [
            ("Cash", 60),
            ("Plant", 40),
            ("Bank", 30),
            ("Bonds", 20),
            ("Trade", 10),
            ("Equity", 40),
        ];
        var formulas = Formula.ParseAll(
            "Assets = Cash + Plant\nAssets = Bank + Bonds + Trade + Equity\nDebts = Bank + Bonds + Trade",
            lines.Select(line => line.Label)
        );
        var actuals = new Actuals(
            ["Line"],
            Period.Year(2024),
            [.. lines.Select(line => new ActualsRow([line.Label], [line.Value]))]
        );
        var dataSet = await _test.Workspace.DataSets.CreateAsync(
            "Balance",
            new(actuals, Structure.OfFormulas("Line", formulas))
        );

        var counted = (await RowsAsync(dataSet.Id)).Where(row => row["signed"] != "");

        Assert.Equal(["Cash 60", "Plant 40"], counted.Select(row => $"{row["Line"]} {row["signed"]}").Order());
    }

    private static NewVersion Company(int months = 12)
    {
        ActualsRow Line(string labels, double start, double slope = 0) =>
            new(labels.Split('/'), [.. Enumerable.Range(0, months).Select(t => start + (slope * t))]);
        ActualsRow[] rows =
        [
            Line("FTE//South", 4),
            Line("Payroll/Wages/South", 200),
            Line("Materials/Wood/North", 100),
            Line("Materials/Steel/North", 300, 1),
            Line("Rebates/-Volume/North", 20),
            Line("Revenue/0100/North", 1000, 10),
            Line("Revenue/0100/South", 500),
        ];
        var formulas = Formula.ParseAll(
            "Net cost = Materials - Rebates\nGross profit = Revenue - Net cost\nProfit = Gross profit - Payroll",
            ["Revenue", "Materials", "Rebates", "Payroll"]
        );
        var heads = new LineTraits(SeriesKey.Of(("Line", "FTE"))) { IsMeasure = true, Kind = SeriesKind.Balance };
        var structure = Structure
            .OfLines(
                ["Line", "Name"],
                formulas,
                [
                    ["Entity"],
                ]
            )
            .With([heads]);
        return new NewVersion(new Actuals(["Line", "Name", "Entity"], Period.Month(2024, 1), rows), structure);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private async Task<List<Dictionary<string, string>>> RowsAsync(Guid id, params string[] only)
    {
        var table = (await new Facts(_test.Workspace).OpenAsync(id, null, only)).Table;
        var lines = CsvOutput.ToText(table).TrimEnd().Split('\n').Skip(1);
        return [.. lines.Select(line => table.Header.Zip(line.Split(',')).ToDictionary())];
    }
}
