namespace ForecastDashboard.App.Tests;

public sealed class CompanyCommandTests : IDisposable
{
    private const string Header = "Period,Entity,Currency,Cost centre,Account,Amount";

    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public async Task Read_gives_the_examples_expected_actuals_to_a_cent()
    {
        static string Example(string name) => SharedData.PathOf($"data/company/{name}");
        string[] keys = ["Line", "Name", "Entity", "Division", "Cost centre", "period"];

        var rows = await Cli.TableAsync(["read", .. Options(Example)]);

        var actuals = rows.ToDictionary(row => row.Join(keys), row => row.Number("actual"));
        var expected = CsvRow.Read(Example("expected-actuals.csv"));
        Assert.NotEmpty(expected);
        Assert.All(expected, row => Assert.Equal(row.Number("actual"), actuals[row.Join(keys)], 0.01));
    }

    [Fact]
    public async Task Superstores_sales_profit_and_quantity_are_one_data_set()
    {
        var rows = await Cli.TableAsync([
            "read",
            SharedData.PathOf("exports/superstore-orders.xls"),
            .. "--sheet Orders --value Sales --also Profit --also Quantity --structure Category*Region".Split(' '),
        ]);

        // The totals that Tableau shows for its sample.
        var totals = rows.Where(row => row["level"] == "Measure")
            .ToLookup(row => row["Measure"], row => row.Number("actual"));
        Assert.Equal(2_297_200.86, totals["Sales"].Sum(), 0.005);
        Assert.Equal(286_397.02, totals["Profit"].Sum(), 0.005);
        Assert.Equal(37_873, totals["Quantity"].Sum());
    }

    [Fact]
    public async Task A_saved_company_asks_about_a_new_code_and_takes_newer_side_files()
    {
        foreach (var (name, text) in TestCompany.Files)
            _cli.Write(name, text);
        string[] data = ["--data", _cli.PathOf("workspace")];
        await Succeeds([
            "data",
            "import",
            .. Options(_cli.PathOf),
            "--name",
            "Co",
            "--horizon",
            "3",
            "--model",
            "drift",
            .. data,
        ]);
        File.Delete(_cli.PathOf("rates.csv"));
        var july = _cli.Write(
            "july.csv",
            Header,
            "2025-07,North,EUR,Sales,4000,-130000",
            "2025-07,South,USD,Sales,4200,-1000"
        );
        string[] add = ["data", "add", "Co", july, .. data];

        var asked = await Cli.RunAsync(add);
        Assert.Equal(2, asked.Status);
        Assert.Contains("(--map, --unmapped)", asked.Error);
        await Succeeds([.. add, "--unmapped", "--dry-run"]);

        var map = _cli.Write("new.csv", "Account,Name,Line,Sign", "4200,Licences,Revenue,-1");
        await Succeeds([.. add, "--map", map, "--with", _cli.Write("heads.csv", TestCompany.Headcount(30, 1))]);

        var last = (await Cli.TableAsync(["data", "read", "Co", .. data])).FindAll(row => row["period"] == "2025-07");
        double Total(string line) =>
            last.Single(row => row["Line"] == line && row["level"] is "Line" or "Measure").Number("actual");
        Assert.Equal(130_900, Total("Revenue"), 1e-6);
        Assert.Equal(28, Total("FTE"));
    }

    private static async Task Succeeds(string[] arguments)
    {
        var result = await Cli.RunAsync(arguments);
        Assert.True(result.Status == 0, result.Error);
    }

    private static string[] Options(Func<string, string> pathOf) =>
        [
            pathOf("ledger.csv"),
            .. new[] { "--map", pathOf("accounts.csv"), "--map", pathOf("cost-centres.csv") },
            .. new[] { "--rates", pathOf("rates.csv"), "--currency", "EUR", "--with", pathOf("headcount.csv") },
            .. new[] { "--formulas", pathOf("formulas.txt"), "--structure", "Line/Name" },
            "--slices",
            "Entity * Division/Cost centre",
        ];
}
