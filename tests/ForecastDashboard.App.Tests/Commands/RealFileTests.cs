using System.Text.Json.Nodes;

namespace ForecastDashboard.App.Tests;

/// <summary>The real files, as tidied and as published. The readings are those of the README beside them.</summary>
public sealed class RealFileTests : IDisposable
{
    private static readonly string[] OrderLines =
    [
        "--period",
        "Order Date",
        "--value",
        "Sales",
        "--frequency",
        "month",
        "--structure",
        "Category/Sub-Category * Region",
    ];

    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Theory]
    [InlineData("air-passengers", "month", 144, 1, 1, "", 0)]
    [InlineData("student-loans", "quarter", 51, 8, 7, "Status", 0)]
    [InlineData("wage-tax", "quarter", 37, 53, 46, "Sector/Industry", 0)]
    [InlineData("income-statement", "quarter", 31, 16, 10, "Account", 6)]
    [InlineData("italy-gdp", "quarter", 80, 21, 14, "Account", 9)]
    [InlineData("tourism-quarterly", "quarter", 80, 425, 304, "State/Region * Purpose", 0)]
    [InlineData("tourism-monthly", "month", 228, 555, 304, "State/Zone/Region * Purpose", 0)]
    [InlineData("m3-yearly", "year", 47, 645, 645, "none", 0)]
    [InlineData("m3-quarterly", "quarter", 72, 756, 756, "none", 0)]
    [InlineData("m3-monthly", "month", 144, 1428, 1428, "none", 0)]
    [InlineData("raf-parts", "month", 84, 5001, 5000, "Part", 0)]
    [InlineData("us-consumption-drivers", "quarter", 198, 5, 5, "none", 0)]
    public async Task A_tidy_file_needs_no_options(
        string name,
        string frequency,
        int periods,
        int series,
        int leaves,
        string structure,
        int formulas
    )
    {
        var found = await InspectAsync(SharedData.PathOf($"data/{name}.csv"));
        Assert.Equal(
            (frequency, periods, series, leaves, structure, formulas),
            (
                (string)found["frequency"],
                (int)found["periods"],
                (int)found["series"],
                (int)found["leaves"],
                (string)found["structure"],
                Texts(found, "formulas").Count
            )
        );
    }

    [Theory]
    [InlineData("income-statement")]
    [InlineData("italy-gdp")]
    public async Task The_identities_found_are_worth_the_same_as_the_published_ones(string name)
    {
        string[] forecast =
        [
            "forecast",
            SharedData.PathOf($"data/{name}.csv"),
            "--horizon",
            "2",
            "--model",
            "mean",
            "--method",
            "ols",
            "--allow-negative",
        ];
        var formulas = SharedData.PathOf($"data/{name}.formulas.txt");
        var given = (await Cli.TableAsync([.. forecast, "--formulas", formulas])).ToDictionary(
            row => row.Join("Account", "period"),
            row => row.Number("forecast")
        );

        var found = await Cli.TableAsync(forecast);

        Assert.All(found, row => Assert.Equal(given[row.Join("Account", "period")], row.Number("forecast"), 1e-6));
        AssertFormulasHold(File.ReadAllText(formulas), found);
    }

    [Theory]
    [InlineData("data/income-statement.csv")]
    [InlineData("data/italy-gdp.csv")]
    [InlineData("data/wage-tax.csv")]
    [InlineData("exports/microsoft-statements.xlsx")]
    [InlineData("exports/philadelphia-collections.csv")]
    [InlineData("exports/philadelphia-wage-tax.csv")]
    public async Task What_is_printed_reads_back_with_the_same_series_and_values(string name)
    {
        var first = await Cli.TableAsync("read", SharedData.PathOf(name));
        await Cli.RunAsync("read", SharedData.PathOf(name), "--out", _cli.PathOf("again.csv"));

        var again = (await Cli.TableAsync("read", _cli.PathOf("again.csv"))).ToDictionary(Key, row =>
            row.Number("actual")
        );

        Assert.Equal(first.Select(Key).Order(), again.Keys.Order());
        Assert.All(first, row => Assert.Equal(row.Number("actual"), again[Key(row)], 1e-5));
        static string Key(CsvRow row) => row.Join([.. row.Header[..^3], "period"]);
    }

    [Theory]
    [InlineData("data/italy-gdp.csv")]
    [InlineData("exports/philadelphia-collections.csv")]
    [InlineData("exports/philadelphia-wage-tax.csv")]
    public async Task The_order_of_the_rows_changes_nothing(string name) =>
        Assert.Equal(
            (await Cli.RunAsync("read", SharedData.PathOf(name))).Output,
            (await Cli.RunAsync("read", _cli.Shuffled(SharedData.PathOf(name)))).Output
        );

    [Fact]
    public async Task The_student_loans_are_read_in_dollars_without_their_recipients()
    {
        var file = SharedData.PathOf("exports/student-loan-portfolio.xls");

        var rows = await Cli.TableAsync("read", file, "--sheet", "Direct Loan");

        AssertSameValues("data/student-loans.csv", "Billions", rows.Where(row => row["level"] != "Total"));
        Assert.Equal(1534.1, rows.Last(row => row["level"] == "Total").Number("actual"), 1e-9);
        Assert.Contains(
            "Recipients",
            Assert.Single(Texts(await InspectAsync(file, "--sheet", "Direct Loan"), "warnings"))
        );
    }

    [Fact]
    public async Task The_income_statement_has_its_six_identities_and_no_earnings_per_share()
    {
        var file = SharedData.PathOf("exports/microsoft-statements.xlsx");

        var rows = await Cli.TableAsync("read", file, "--sheet", "Quarterly Income Statements");

        AssertSameValues("data/income-statement.csv", "Millions", rows);
        Assert.Equal(18_299, rows.Last(row => row["Account"] == "Net income").Number("actual"));
        Assert.Equal(
            [
                "Total revenue = Revenue: Product + Revenue: Service and other",
                "Total cost of revenue = Cost of revenue: Product + Cost of revenue: Service and other",
                "Gross margin = Total revenue - Total cost of revenue",
                "Operating income = Gross margin - Research and development - Sales and marketing - General "
                    + "and administrative - Impairment and restructuring",
                "Income before income taxes = Operating income + Other income (expense), net",
                "Net income = Income before income taxes - Provision for (benefit from) income taxes",
            ],
            Texts(await InspectAsync(file), "formulas")
        );
    }

    [Fact]
    public async Task The_treasury_outline_has_its_results_and_its_two_disagreements()
    {
        var file = SharedData.PathOf("exports/brazil-treasury.xlsx");

        var found = await InspectAsync(file, "--sheet", "1.1");
        var rows = await Cli.TableAsync("read", file, "--sheet", "1.1");

        static string Number(string label) => label.Split(' ')[0].TrimEnd('.');
        var formulas = Formula
            .ParseAll(string.Join('\n', Texts(found, "formulas")), rows.Select(row => row["Account"]).Distinct())
            .Select(formula =>
                $"{Number(formula.Total)}={string.Concat(formula.Terms.Select(term => (term.IsSubtracted ? "-" : "+") + Number(term.Label)))}"
            )
            .ToHashSet();
        Assert.Equal((334, "1997-01"), ((int)found["periods"], (string)found["first"]));
        Assert.Superset(new HashSet<string> { "3=+1-2", "5=+3-4", "8=+5+6+7", "10=+8+9" }, formulas);
        Assert.Equal(-65_048.47, rows.Last(row => Number(row["Account"]) == "10").Number("actual"), 0.005);
        Assert.Collection(
            Texts(found, "warnings").Where(warning => warning.Contains("disagrees")),
            warning => Assert.Matches("\"4.4 .*1997-01 to 2007-12", warning),
            warning => Assert.Matches("\"2.2 .*1997-01 to 1998-12", warning)
        );
    }

    [Fact]
    public async Task The_parent_and_child_list_has_the_tidy_files_leaves()
    {
        var file = SharedData.PathOf("exports/philadelphia-wage-tax.csv");
        static IEnumerable<string> Cells(List<CsvRow> rows) =>
            rows.Select(row => string.Join('|', row.Cells[0], row.Cells[1], row["period"], row["actual"]));

        Assert.Equal(
            Cells(await Cli.TableAsync("read", SharedData.PathOf("data/wage-tax.csv"))),
            Cells(await Cli.TableAsync("read", file, "--mismatch", "parts"))
        );
        Assert.Collection(
            Texts(await InspectAsync(file), "warnings").OrderBy(warning => warning.Contains("Education")),
            warning => Assert.Contains("\"Health and Social Services\" disagrees with its parts in 1 quarter", warning),
            warning => Assert.Contains("\"Education\" disagrees with its parts in 1 quarter", warning)
        );
    }

    [Fact]
    public async Task The_unmarked_overlapping_subtotals_are_each_used_as_one()
    {
        var found = await InspectAsync(
            SharedData.PathOf("exports/philadelphia-collections.csv"),
            "--mismatch",
            "parts"
        );

        var formulas = Texts(found, "formulas");
        Assert.Equal((121, 50), ((int)found["periods"], (int)found["series"]));
        Assert.Contains("wage = wage_city + wage_pica", formulas);
        Assert.Contains("wage_earnings_net_profits = wage + net_profits + earnings", formulas);
        Assert.Contains(
            "wage_earnings_net_profits = wage_earnings_net_profits_city + wage_earnings_net_profits_pica",
            formulas
        );
        Assert.Superset(
            new HashSet<string> { "all_taxes", "total_local_nontax_revenue", "total_revenue_other_govts" },
            formulas.Select(formula => formula.Split(' ')[0]).ToHashSet()
        );
    }

    [Fact]
    public async Task The_order_lines_become_months_with_0_where_there_are_none()
    {
        var rows = await Cli.TableAsync([
            "read",
            SharedData.PathOf("exports/superstore-orders.xls"),
            "--sheet",
            "Orders",
            .. OrderLines,
        ]);

        var leaves = rows.FindAll(row => row["level"] == "Category/Sub-Category/Region");
        Assert.Equal(48 * 68, leaves.Count);
        Assert.Contains(leaves, row => row["actual"] == "0");
        Assert.Equal(2_297_200.86, rows.Where(row => row["level"] == "Total").Sum(row => row.Number("actual")), 0.005);
    }

    [Theory]
    [InlineData("student-loan-portfolio.xls")]
    [InlineData("microsoft-statements.xlsx")]
    [InlineData("brazil-treasury.xlsx")]
    [InlineData("philadelphia-wage-tax.csv")]
    [InlineData("philadelphia-collections.csv")]
    [InlineData("superstore-orders.xls")]
    public async Task A_published_file_goes_on_to_a_forecast_that_adds_up(string name)
    {
        string[] file =
        [
            SharedData.PathOf($"exports/{name}"),
            .. name.StartsWith("superstore", StringComparison.Ordinal) ? OrderLines : [],
        ];
        var formulas = Texts(await InspectAsync(file), "formulas");

        var rows = await Cli.TableAsync(["forecast", .. file, "--horizon", "4", "--model", "ets"]);

        Assert.Contains(rows, row => Math.Abs(row.Number("forecast") - row.Number("base")) > 1e-3);
        if (formulas.Count > 0)
            AssertFormulasHold(string.Join('\n', formulas), rows);
        else
            AssertTotalsHold(rows);
    }

    private static async Task<JsonNode> InspectAsync(params string[] arguments)
    {
        var result = await Cli.RunAsync(["inspect", .. arguments]);
        Assert.True(result.Status == 0, result.Error);
        return JsonNode.Parse(result.Output);
    }

    private static List<string> Texts(JsonNode found, string name) => [.. found[name].AsArray().GetValues<string>()];

    /// <summary>The tidy files shorten the labels, so each series is matched by its values.</summary>
    private static void AssertSameValues(string tidy, string column, IEnumerable<CsvRow> rows)
    {
        static IEnumerable<string> Series(IEnumerable<CsvRow> all, int key, string value) =>
            all.GroupBy(row => row.Cells[key])
                .Select(series => string.Join(' ', series.Select(row => Math.Round(row.Number(value), 6))))
                .Order();
        Assert.Equal(Series(CsvRow.Read(SharedData.PathOf(tidy)), 1, column), Series(rows, 0, "actual"));
    }

    private static void AssertFormulasHold(string formulas, List<CsvRow> rows)
    {
        var (values, tolerance) = (
            rows.ToDictionary(row => (row.Cells[0], row["period"]), row => row.Number("forecast")),
            Tolerance(rows)
        );
        foreach (var formula in Formula.ParseAll(formulas, rows.Select(row => row.Cells[0]).Distinct()))
        {
            foreach (var period in rows.Select(row => row["period"]).Distinct())
                Assert.Equal(
                    values[(formula.Total, period)],
                    formula.Terms.Sum(term => (term.IsSubtracted ? -1 : 1) * values[(term.Label, period)]),
                    tolerance
                );
        }
    }

    private static void AssertTotalsHold(List<CsvRow> rows)
    {
        var keys = rows[0].Header.TakeWhile(column => column != "level").ToList();
        var (leaves, tolerance) = (
            rows.Where(row => !row.Cells.Contains("(All)")).ToLookup(row => row["period"]),
            Tolerance(rows)
        );
        Assert.All(rows, total =>
            Assert.Equal(
                total.Number("forecast"),
                leaves[total["period"]]
                    .Where(leaf => keys.TrueForAll(key => total[key] == "(All)" || total[key] == leaf[key]))
                    .Sum(leaf => leaf.Number("forecast")),
                tolerance
            )
        );
    }

    private static double Tolerance(List<CsvRow> rows) => 1e-9 * rows.Max(row => Math.Abs(row.Number("forecast")));
}
