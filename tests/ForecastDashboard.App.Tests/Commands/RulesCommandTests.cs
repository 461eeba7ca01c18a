using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.App.Tests;

public sealed class RulesCommandTests : IDisposable
{
    private static readonly string[] CompanyKeys = ["Line", "Name", "Entity", "Division", "Cost centre", "period"];

    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public async Task On_the_company_a_cut_in_sales_reaches_costs_tax_and_cash_and_more_heads_reach_payroll()
    {
        var before = await CompanyAsync();
        string Scaled(string line, string name, string entity, double factor) =>
            FormattableString.Invariant(
                $"{line},{name},{entity},2027,{before[$"{line}|{name}|{entity}|(All)|(All)|2027"] * factor}"
            );
        Task<Dictionary<string, double>> WithAsync(string row) =>
            CompanyAsync("--overrides", _cli.Write("overrides.csv", "Line,Name,Entity,period,value", row));

        var cut = await WithAsync(Scaled("Revenue", "Product sales", "Britain", 0.9));
        var hired = await WithAsync(Scaled("FTE", "(All)", "(All)", 1.1));

        static string Cell(string line, string name = "(All)", string entity = "Britain") =>
            $"{line}|{name}|{entity}|(All)|(All)|2027";
        double Ratio(Dictionary<string, double> after, string cell) => after[cell] / before[cell];
        double Change(string line) => cut[Cell(line)] - before[Cell(line)];
        Assert.Equal(0.9, Ratio(cut, Cell("Cost of sales", "Materials")), 1e-9);
        Assert.Equal(0.9, Ratio(cut, Cell("Cost of sales", "Freight")), 1e-9);
        Assert.Equal(0, Change("Payroll"));
        Assert.All(before.Keys.Where(cell => cell.Split('|')[2] is not ("Britain" or "(All)")), cell =>
            Assert.Equal(before[cell], cut[cell])
        );
        Assert.Equal(before[Cell("Tax rate")], Change("Tax") / Change("Pretax profit"), 0.005);
        Assert.Equal(Change("Net income") - Change("Receivables"), Change("Cash"), 0.01);

        Assert.Equal(1.1, Ratio(hired, Cell("Payroll", "Salaries", "(All)")), 1e-9);
        Assert.Equal(1.1, Ratio(hired, Cell("Payroll", "Social charges", "(All)")), 1e-9);
        Assert.Equal(1, Ratio(hired, Cell("Revenue", entity: "(All)")));
    }

    [Fact]
    public async Task Overrides_are_least_change_unless_asked_otherwise_and_the_chosen_lines_give_way()
    {
        var overrides = _cli.Write("overrides.csv", "Account,period,value", "Profit,2024-Q1,46");
        async Task<List<double>> ForecastAsync(params string[] more)
        {
            var rows = await Cli.TableAsync(["forecast", .. Statement(), "--overrides", overrides, .. more]);
            string[] lines = ["Sales", "Goods", "Rent"];
            return
            [
                .. lines.Select(line => Math.Round(rows.First(row => row["Account"] == line).Number("forecast"), 8)),
            ];
        }

        Assert.Equal([102, 38, 18], await ForecastAsync());
        Assert.Equal([103.75, 38.5, 19.25], await ForecastAsync("--spread", "direct"));
        Assert.Equal([100, 40, 14], await ForecastAsync("--spread", "direct", "--give-way", "Rent"));
        Assert.Equal(
            [110, 44, 20],
            await ForecastAsync("--rules", _cli.Write("rules.txt", "Goods follows Sales"), "--give-way", "Sales")
        );
    }

    [Fact]
    public async Task Imported_rules_and_typed_rates_stay_in_the_plan_and_stand_under_the_line_column()
    {
        string[] data = ["--data", _cli.PathOf("data")];
        var rules = _cli.Write("rules.txt", "Goods follows Sales as \"Cost ratio\"", "Margin = Profit / Sales");
        var overrides = _cli.Write("overrides.csv", "Account,period,value", "Cost ratio,2024-Q1,0.5");

        var imported = await Cli.RunAsync([
            "data",
            "import",
            .. Statement(),
            "--name",
            "Shop",
            "--rules",
            rules,
            "--overrides",
            overrides,
            .. data,
        ]);
        Assert.True(imported.Status == 0, imported.Error);
        var rows = await Cli.TableAsync(["data", "forecast", "Shop", .. data]);

        string[] lines = ["Goods", "Cost ratio", "Margin"];
        Assert.Equal(
            [50, 0.5, 0.3],
            lines.Select(line => Math.Round(rows.First(row => row["Account"] == line).Number("forecast"), 8))
        );
    }

    [Fact]
    public async Task A_rules_file_may_be_in_an_old_encoding()
    {
        var rules = _cli.PathOf("rules.txt");
        File.WriteAllText(rules, "Rentabilité = Profit / Sales", System.Text.Encoding.Latin1);

        var rows = await Cli.TableAsync(["forecast", .. Statement(), "--rules", rules]);

        Assert.Equal(0.4, rows.Single(row => row["Account"] == "Rentabilité").Number("forecast"), 1e-9);
    }

    [Fact]
    public async Task Rules_alone_are_imported_and_a_bad_file_of_them_saves_nothing()
    {
        string[] data = ["--data", _cli.PathOf("data")];
        Task<CliResult> ImportAsync(params string[] rules) =>
            Cli.RunAsync([
                "data",
                "import",
                .. Statement(),
                "--name",
                "Shop",
                "--rules",
                _cli.Write("rules.txt", rules),
                .. data,
            ]);

        var refused = await ImportAsync("Rent = 0.1 * Sales", "Goods follows Turnover");
        Assert.Equal(2, refused.Status);
        Assert.Contains("rules.txt: line 2", refused.Error);
        Assert.Empty(await Cli.TableAsync(["data", "list", .. data]));

        await ImportAsync("Rent = 0.1 * Sales");
        var rows = await Cli.TableAsync(["data", "forecast", "Shop", .. data]);
        Assert.Equal(50, rows.Single(row => row["Account"] == "Profit").Number("forecast"), 1e-8);
        var tooShort = await Cli.RunAsync(["data", "forecast", "Shop", "--roll-up", "year", .. data]);
        Assert.Matches("finishes no year.*--roll-up", tooShort.Error);
    }

    [Fact]
    public async Task In_a_tree_a_memo_line_stands_under_the_key_Measure_and_a_blank_one_is_flagged()
    {
        var file = _cli.Write(
            "regions.csv",
            "Region,2023-Q1,2023-Q2,2023-Q3,2023-Q4",
            "North,28,31,29,30",
            "South,66,72,69,70"
        );
        var rules = _cli.Write("rules.txt", "Share = North / Total", "Odd = North / (South - 70)");

        var result = await Cli.RunAsync(
            "forecast",
            file,
            "--horizon",
            "1",
            "--model",
            "naive",
            "--method",
            "bottom-up",
            "--rules",
            rules
        );

        var rows = CsvRow.Parse(result.Output).TakeLast(3).Select(row => row.Join("Region", "Measure", "forecast"));
        Assert.Equal(["South|(All)|70", "(All)|Share|0.3", "(All)|Odd|"], rows);
        Assert.Contains("Odd in 2024-Q1: It divides by zero", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_rule_at_fault_is_refused_by_file_line_and_character()
    {
        var result = await Cli.RunAsync([
            "forecast",
            .. Statement(),
            "--rules",
            _cli.Write("rules.txt", "# Costs", "Goods follows Sale"),
        ]);

        Assert.Equal(2, result.Status);
        Assert.StartsWith(
            "rules.txt: line 2, character 15: There is no line \"Sale\". Did you mean \"Sales\"?",
            result.Error,
            StringComparison.Ordinal
        );
    }

    /// <summary>ET and MMP are partnerships, which pay next to no tax on their profit.</summary>
    [Theory]
    [InlineData("AMZN", true)]
    [InlineData("BBBY", true)]
    [InlineData("ET", false)]
    [InlineData("KMI", true)]
    [InlineData("LH", true)]
    [InlineData("MMP", false)]
    public void On_real_statements_cost_of_revenue_and_tax_are_suggested_and_nothing_else(string company, bool paysTax)
    {
        var hierarchy = DataFile.Read(SharedData.PathOf($"data/companies/{company}.csv")).Hierarchy;

        var suggested = RuleSuggestions.For(hierarchy, []).Select(one => one.Rule.Text);

        string[] tax = paysTax ? ["Tax follows \"Pretax income\" as \"Tax rate\""] : [];
        Assert.Equal(["\"Cost of revenue\" follows Revenue", .. tax], suggested);
    }

    /// <summary>The naive forecast is sales 100, goods 40 and rent 20, for a profit of 40.</summary>
    private string[] Statement()
    {
        var file = _cli.Write(
            "shop.csv",
            "Account,2023-Q1,2023-Q2,2023-Q3,2023-Q4",
            "Sales,90,97,94,100",
            "Goods,37,38,36,40",
            "Rent,19,18,21,20"
        );
        var formulas = _cli.Write("formulas.txt", "Profit = Sales - Goods - Rent");
        return [file, "--formulas", formulas, "--horizon", "1", "--model", "naive", "--method", "ols"];
    }

    /// <summary>The shared company's forecast under its rules, by keys and year.</summary>
    private static async Task<Dictionary<string, double>> CompanyAsync(params string[] more)
    {
        static string PathOf(string name) => SharedData.PathOf($"data/company/{name}");
        (string Option, string Value)[] options =
        [
            ("--map", PathOf("accounts.csv")),
            ("--map", PathOf("cost-centres.csv")),
            ("--rates", PathOf("rates.csv")),
            ("--currency", "EUR"),
            ("--formulas", PathOf("formulas.txt")),
            ("--structure", "Line/Name"),
            ("--slices", "Entity * Division/Cost centre"),
            ("--with", PathOf("headcount.csv")),
            ("--with", PathOf("balances.csv")),
            ("--rules", PathOf("rules.txt")),
            ("--horizon", "15"),
            ("--model", "theta"),
            ("--roll-up", "year"),
        ];
        var arguments = options.SelectMany(option => new[] { option.Option, option.Value });
        var rows = await Cli.TableAsync(["forecast", PathOf("ledger.csv"), .. arguments, .. more]);
        return rows.ToDictionary(row => row.Join(CompanyKeys), row => row.Number("forecast"));
    }
}
