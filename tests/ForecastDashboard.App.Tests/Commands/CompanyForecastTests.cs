namespace ForecastDashboard.App.Tests;

/// <summary>The worked example of a company, forecast with the defaults, against what followed.</summary>
public sealed class CompanyForecastTests
{
    private const string All = "(All)";

    private static readonly string[] Keys = ["Line", "Name", "Entity", "Division", "Cost centre"];

    [Fact]
    public async Task The_example_adds_up_everywhere_keeps_its_bonus_and_comes_near_its_revenue()
    {
        var forecast = await Cli.TableAsync([
            .. new[] { "forecast", Example("ledger.csv"), "--horizon", "12" },
            .. new[] { "--map", Example("accounts.csv"), "--map", Example("cost-centres.csv") },
            .. new[] { "--rates", Example("rates.csv"), "--currency", "EUR", "--with", Example("headcount.csv") },
            .. new[] { "--formulas", Example("formulas.txt"), "--structure", "Line/Name" },
            .. new[] { "--slices", "Entity * Division/Cost centre" },
        ]);

        AssertEachTotalIsItsPostings(forecast);
        var bonus = forecast.Where(row => row["Name"] == "Bonus" && Math.Abs(row.Number("forecast")) > 0.005);
        Assert.Equal(["2027-03"], bonus.Select(row => row["period"]).Distinct());

        static bool IsRevenue(CsvRow row) => row.Join(Keys) == $"Revenue|{All}|{All}|{All}|{All}";
        var outcome = CsvRow.Read(Example("outcome.csv")).Where(IsRevenue).Take(12).Sum(row => row.Number("actual"));
        Assert.InRange(forecast.Where(IsRevenue).Sum(row => row.Number("forecast")) / outcome, 0.95, 1.05);
    }

    private static string Example(string name) => SharedData.PathOf($"data/company/{name}");

    private static void AssertEachTotalIsItsPostings(List<CsvRow> forecast)
    {
        var leaves = forecast.Where(row => row["Entity"] != All && row["Cost centre"] != All);
        var postings = leaves.Where(row => row["Name"] != All || row["Line"] == "FTE").ToLookup(row => row["period"]);
        foreach (var total in forecast)
        {
            bool IsWithin(CsvRow row) => Keys[1..].All(key => total[key] == All || total[key] == row[key]);
            var inside = postings[total["period"]].Where(IsWithin);
            var sum = inside.Sum(row => SignIn(total["Line"], row["Line"]) * row.Number("forecast"));
            Assert.Equal(sum, total.Number("forecast"), 0.005);
        }
    }

    /// <summary>The example's four formulas, written out.</summary>
    private static int SignIn(string total, string line)
    {
        string[] costs = ["Cost of sales", "Payroll", "Overheads", "Depreciation", "Interest", "Tax"];
        var taken = total switch
        {
            "Gross profit" => 1,
            "EBITDA" => 3,
            "Pretax profit" => 5,
            "Net income" => 6,
            _ => 0,
        };
        if (line == total || (taken > 0 && line == "Revenue"))
            return 1;
        return costs.Take(taken).Contains(line) ? -1 : 0;
    }
}
