using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Tests;

/// <summary>The known faults of deliveries. The expected values are those of ../shared/faults/README.md, or the files' own cells.</summary>
public sealed class DeliveryCaseTests : IDisposable
{
    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Theory]
    [InlineData("pl-pos.tsv", "pl-pos-next-short.tsv", 16_868)]
    [InlineData("pl-pos.tsv", "pl-pos-next-rolling.tsv", 16_868)]
    [InlineData("pl-pos.tsv", "pl-pos-jan-renamed.tsv", 17_768)]
    [InlineData("pl-pos.tsv", "pl-pos-jan-nomarketing.tsv", 22_349)]
    [InlineData("pl-pos.tsv", "pl-pos-jan-new.tsv", 16_868)]
    [InlineData("pl-neg.tsv", "pl-neg-jan-new.tsv", 16_868)]
    [InlineData("pl.xlsx", "pl-jan.xlsx", 17_768)]
    public async Task A_month_of_a_statement_leaves_the_past_profits_alone(string first, string next, double january)
    {
        await ImportAsync(first);

        await SucceedAsync("add", "Case", Case(next));

        var profits = (await ReadAsync()).FindAll(row => row.Cells[0] == "Net profit");
        Assert.Equal(
            178_600,
            profits.Where(row => row["period"].StartsWith("2023", StringComparison.Ordinal)).Sum(Value),
            tolerance: 50
        );
        Assert.Equal((37, january), (profits.Count, Value(profits[^1])));
    }

    [Theory]
    [InlineData("sales.csv", "sales-jan-plus-old-fix.csv", 1, 4653)]
    [InlineData("sales.csv", "sales-jan-plus-one-fix.csv", 1, 4653)]
    [InlineData("sales.csv", "sales-jan-case.csv", 0, 4653)]
    [InlineData("sales.csv", "sales-jan-heading.csv", 0, 4653)]
    [InlineData("qd.csv", "qd-next.csv", 0, 1184)]
    [InlineData("q.csv", "q-next.csv", 0, 1184)]
    [InlineData("ytd.csv", "ytd-jul.csv", 0, 1010)]
    public async Task One_period_is_added_and_only_what_the_file_restates_changes(
        string first,
        string next,
        int restated,
        double total
    )
    {
        await ImportAsync(first);
        var before = await ReadAsync();

        await SucceedAsync("add", "Case", Case(next));

        var after = await ReadAsync();
        var deepest = before[^1]["level"];
        var changed = before.Where(row => row["level"] == deepest).Select(Text).Except(after.Select(Text));
        var series = before.Count(row => row["period"] == before[0]["period"]);
        Assert.Equal((restated, before.Count + series), (changed.Count(), after.Count));
        Assert.Equal(total, Value(after.Last(row => row["level"] == "Total")));
    }

    [Theory]
    [InlineData("sales-next-full.csv")]
    [InlineData("sales-next-short.csv")]
    public async Task A_renamed_line_is_one_line(string next)
    {
        await ImportAsync("sales.csv");

        var printed = await SucceedAsync("add", "Case", Case(next));

        var south = (await ReadAsync()).FindAll(row => row["Region"] == "South");
        Assert.Contains("Renamed: South / Services to Consulting", printed);
        Assert.Equal(
            (37, 0),
            (south.Count(row => row["Product"] == "Consulting"), south.Count(row => row["Product"] == "Services"))
        );
    }

    [Fact]
    public async Task A_late_invoice_is_asked_about_and_then_added_and_undone()
    {
        await ImportAsync("tx.csv");
        var before = await SucceedAsync("read", "Case");

        var asked = await DataAsync("add", "Case", Case("tx-jan-late.csv"));
        var dryRun = await SucceedAsync("add", "Case", Case("tx-jan-late.csv"), "--late", "add", "--dry-run");
        Assert.Equal((2, before), (asked.Status, await SucceedAsync("read", "Case")));
        Assert.Contains("(--late add, --late replace)", asked.Error);
        Assert.Contains("Total,total,2025-11,9256,9333,77", dryRun);

        await SucceedAsync("add", "Case", Case("tx-jan-late.csv"), "--late", "add");
        var totals = (await ReadAsync()).FindAll(row => row["level"] == "Total");
        Assert.Equal(9333, Value(totals[^3]));
        Assert.Contains(Text(totals[^2]), before);

        await SucceedAsync("undo", "Case");
        Assert.Equal(before, await SucceedAsync("read", "Case"));
        Assert.Equal(2, (await DataAsync("undo", "Case")).Status);
    }

    [Fact]
    public async Task The_sheet_that_follows_last_months_is_read_and_not_the_budget()
    {
        await ImportAsync("sheets-dec.xlsx", "--sheet", "Actuals Dec");

        await SucceedAsync("add", "Case", Case("sheets-jan.xlsx"));

        Assert.Equal(
            (await Cli.RunAsync("read", Case("sheets-jan.xlsx"), "--sheet", "Actuals Jan")).Output,
            await SucceedAsync("read", "Case")
        );
    }

    [Fact]
    public async Task Skipped_months_are_named()
    {
        await ImportAsync("sales.csv");

        var asked = await DataAsync("add", "Case", Case("sales-mar.csv"));

        Assert.Equal(2, asked.Status);
        Assert.Contains("2026-01 to 2026-02 are missing", asked.Error);
        Assert.Contains("--skipped missing", asked.Error);
    }

    [Fact]
    public async Task Another_sheet_brings_its_own_scale()
    {
        await ImportAsync("units.xlsx");
        await using var test = await TestWorkspace.StartAsync(options =>
            options with
            {
                Folder = _cli.PathOf("workspace"),
            }
        );
        var id = Assert.Single(await test.Workspace.DataSets.ListAsync()).Id;
        async Task<double> InOnesAsync() =>
            (await test.Workspace.ActualsAsync(id)).Row("Total").Sum()
            * (await new DataSetSettings(test.Workspace).DisplayAsync(id)).Unit;
        var summary = await InOnesAsync();

        await test.Workspace.RereadAsync(id, _ => new() { Sheet = "Detail" });

        Assert.Equal(summary, await InOnesAsync(), tolerance: 1e-3);
    }

    private static string Case(string name) => SharedData.PathOf($"faults/deliveries/{name}");

    private static string Text(CsvRow row) => string.Join(',', row.Cells);

    private static double Value(CsvRow row) => row.Number(row.Header[^1]);

    private Task<string> ImportAsync(string name, params string[] options) =>
        SucceedAsync(["import", Case(name), "--name", "Case", "--model", "naive", .. options]);

    private async Task<List<CsvRow>> ReadAsync() => CsvRow.Parse(await SucceedAsync("read", "Case"));

    private Task<CliResult> DataAsync(params string[] arguments) =>
        Cli.RunAsync(["data", .. arguments, "--data", _cli.PathOf("workspace")]);

    private async Task<string> SucceedAsync(params string[] arguments)
    {
        var result = await DataAsync(arguments);
        Assert.True(result.Status == 0, result.Error);
        return result.Output;
    }
}
