namespace ForecastDashboard.App.Tests;

/// <summary>The worked example, against sums that are taken from its files with none of the product's code.</summary>
public sealed class CompanyStatementTests : IDisposable
{
    /// <summary>The lines that each subtotal takes off revenue.</summary>
    private static readonly Dictionary<string, string[]> Subtotals = new()
    {
        ["Gross profit"] = ["Cost of sales"],
        ["EBITDA"] = ["Cost of sales", "Payroll", "Overheads"],
        ["Pretax profit"] = ["Cost of sales", "Payroll", "Overheads", "Depreciation", "Interest"],
        ["Net income"] = ["Cost of sales", "Payroll", "Overheads", "Depreciation", "Interest", "Tax"],
    };

    private static readonly Dictionary<string, (string First, string Last)> Spans = new()
    {
        ["period"] = ("09", "09"),
        ["ytd"] = ("01", "09"),
        ["year"] = ("01", "12"),
    };

    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public async Task The_statement_against_the_budget_is_the_sum_of_the_files_for_the_company_and_an_entity()
    {
        await DataAsync(
            ["import", PathOf("ledger.csv"), "--name", "Company", "--model", "naive", "--horizon", "3"],
            ["--map", PathOf("accounts.csv"), "--map", PathOf("cost-centres.csv")],
            ["--rates", PathOf("rates.csv"), "--currency", "EUR", "--formulas", PathOf("formulas.txt")],
            ["--structure", "Line/Name", "--slices", "Entity * Division/Cost centre"]
        );
        await DataAsync(["version", "Company", PathOf("budget.csv"), "--as", "Budget"]);
        var ledger = Postings("ledger.csv");
        var budget = Postings("budget.csv");

        var statement = await DataAsync(["statement", "Company", "--against", "Budget"]);
        var forecast = await DataAsync(["forecast", "Company"]);

        var rows = statement.FindAll(row => row["Entity"] is "(All)" or "Britain" && row["Division"] == "(All)");
        Assert.Equal(2 * Spans.Count * (11 + 15), rows.Count);
        Assert.Equal(
            "Revenue|Cost of sales|Gross profit|Payroll|Overheads|EBITDA|Depreciation|Interest|Pretax "
                + "profit|Tax|Net income",
            string.Join('|', rows.Select(row => row["Line"]).Distinct())
        );
        string[] keys = ["Line", "Name", "Entity", "Division"];
        var ahead = forecast.ToLookup(row => row.Join(keys), row => row.Number("forecast"));
        Assert.All(rows, row =>
        {
            var value = Sum(ledger, row, 2026) + (row["span"] == "year" ? ahead[row.Join(keys)].Sum() : 0);
            var against = Sum(budget, row, 2026);
            var isIncome = row["Line"] == "Revenue" || Subtotals.ContainsKey(row["Line"]);
            Assert.Equal(value, row.Number("value"), 0.01);
            Assert.Equal(against, row.Number("against"), 0.01);
            Assert.Equal(isIncome ? value - against : against - value, row.Number("variance"), 0.01);
            Assert.Equal(Sum(ledger, row, 2025), row.Number("last_year"), 0.01);
        });
    }

    private static string PathOf(string name) => SharedData.PathOf($"data/company/{name}");

    private static List<Posting> Postings(string file)
    {
        var accounts = CsvRow.Read(PathOf("accounts.csv")).ToDictionary(row => row["Account"]);
        var rates = CsvRow.Read(PathOf("rates.csv")).ToDictionary(row => row["Period"]);
        Posting InEuros(CsvRow row)
        {
            var account = accounts[row["Account"]];
            var rate = row["Currency"] == "EUR" ? 1 : rates[row["Period"]].Number(row["Currency"]);
            var euros = account.Number("Sign") * rate * row.Number("Amount");
            return new(row["Period"], row["Entity"], account["Line"], account["Name"], euros);
        }

        return CsvRow.Read(PathOf(file)).ConvertAll(InEuros);
    }

    private static double Sum(List<Posting> postings, CsvRow row, int year)
    {
        var (first, last) = Spans[row["span"]];
        var inSpan = postings.Where(one =>
            string.CompareOrdinal(one.Month, $"{year}-{first}") >= 0
            && string.CompareOrdinal(one.Month, $"{year}-{last}") <= 0
            && (row["Entity"] == "(All)" || row["Entity"] == one.Entity)
            && (row["Name"] == "(All)" || row["Name"] == one.Name)
        );
        double Of(string line) => inSpan.Where(one => one.Line == line).Sum(one => one.Euros);
        return Subtotals.TryGetValue(row["Line"], out var costs) ? Of("Revenue") - costs.Sum(Of) : Of(row["Line"]);
    }

    private Task<List<CsvRow>> DataAsync(params string[][] arguments) =>
        Cli.TableAsync(["data", .. arguments.SelectMany(some => some), "--data", _cli.PathOf("workspace")]);

    private sealed record Posting(string Month, string Entity, string Line, string Name, double Euros);
}
