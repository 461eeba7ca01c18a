using System.Globalization;
using CsvHelper;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Files.Tests;

/// <summary>
/// Files that were once misread, and published exports. The expected values are those of their READMEs.
/// </summary>
public sealed class SharedFileTests
{
    public static TheoryData<string, string> Statements =>
        new(
            from company in "AMZN BBBY DOMO ET KMI LH MMP".Split(' ')
            from statement in "balance-sheet cash-flow financials".Split(' ')
            from first in new[] { "", "2019" }
            select ($"{company}-{statement}", first)
        );

    [Theory]
    [InlineData("near-sum-taken-for-formula.csv", "TotalExpenses", "2023-Q4", 16_037)]
    [InlineData("late-detail-misattached.csv", "TotalAssets", "2023", 35_189)]
    [InlineData("total-of-one-line.csv", "Total", "2023", 20_205)]
    [InlineData("budget-and-spend-added.csv", "Total", "2023", 15_821)]
    [InlineData("two-versions-side-by-side.csv", "Total", "2023-12", 468)]
    [InlineData("stacked-units-added.xlsx", "Total", "2023", 5_639)]
    [InlineData("debit-credit-across.csv", "Bank", "2023-06", -120)]
    [InlineData("debit-credit-across.csv", "Total", "2023-06", 0)]
    [InlineData("closing-entries.csv", "Total", "2024-12", 1_456)]
    [InlineData("money-line-taken-for-ratio.csv", "Total", "2023-12", 58_036)]
    [InlineData("home-currency.csv", "Total", "2023-01", 17_990)]
    [InlineData("formulas-saved-as-zero.xlsx", "Bread", "2023-01", 4_547)]
    [InlineData("one-off-repeated.csv", "Van purchase", "2023-10", 0)]
    [InlineData("sheet-choice.xlsx", "Total", "2024", 11_310)]
    [InlineData("ledger-beginning-balance.csv", "Bank", "2023-01", 586)]
    [InlineData("row-of-dots.csv", "Total", "2023", 152)]
    public void A_file_has_its_value(string file, string series, string period, double expected) =>
        Assert.Equal(expected, ValueOf(Given.Shared($"faults/reading/{file}"), series, period), 0.005);

    [Theory]
    [InlineData("quickbooks-profit-and-loss.csv", "Net Income", "2025-06", 1_160.63)]
    [InlineData("quickbooks-cash-flows.csv", "NET CASH INCREASE FOR PERIOD", "2025-07", 835.27)]
    [InlineData("quickbooks-ledger.csv", "Checking", "2025-02", 5_000)]
    [InlineData("quickbooks-ledger.csv", "Checking", "2025-03", -300)]
    [InlineData("quickbooks-trial-balance.xlsx", "Checking", "2025-07", 1_201)]
    [InlineData("sec-annual-report.xlsx", "Sales, net", "2022", 1_845_422)]
    [InlineData("sec-annual-report.xlsx", "Net income", "2022", 199_676)]
    [InlineData("cook-county.csv", "Total", "2016", 4_081_678_260.55)]
    [InlineData("eurostat-gdp.xlsx", "Belgium", "2015", 415_538)]
    public void An_export_has_its_value(string file, string series, string period, double expected) =>
        Assert.Equal(expected, ValueOf(Given.Shared($"exports/{file}"), series, period), 0.005);

    [Theory]
    [InlineData("1904-saved-by-libreoffice.xlsx", "2022-01", "2023-12")]
    [InlineData("1904-format55.xlsx", "2022-01", "2023-12")]
    [InlineData("445-start-dates.csv", "2023-01", "2024-12")]
    [InlineData("three-months-ended.csv", "2023-Q3", "2024-Q3")]
    [InlineData("thirteen-periods-by-date.csv", "2022-P01", "2024-P13")]
    [InlineData("daily-2042.csv", "2024-01-02", "2025-12-31")]
    [InlineData("year-with-code.csv", "2016", "2023")]
    [InlineData("datev-day-month.csv", "2024-01", "2024-06")]
    [InlineData("col-no-width.xlsx", "2022-01", "2023-12")]
    [InlineData("merge-single.xlsx", "2022-01", "2023-12")]
    [InlineData("strict.xlsx", "2022-01", "2023-12")]
    [InlineData("usedrange-XFD1048576.xlsx", "2020-01", "2022-12")]
    [InlineData("crash-empty-group.csv", "2023-01", "2023-12")]
    public void A_file_has_its_periods(string file, string first, string last)
    {
        var hierarchy = Given.Shared($"faults/reading/{file}").Hierarchy;
        Assert.Equal((first, last), ($"{hierarchy.First}", $"{hierarchy.Last}"));
    }

    [Theory]
    [InlineData("memo-lines.csv", "TotalExpenses = CostOfRevenue + OperatingExpense")]
    [InlineData("memo-lines.csv", "NetIncome = OperatingIncome - TaxProvision")]
    [InlineData("p-top-flat.tsv", "Gross profit = Revenue + Cost of sales")]
    [InlineData("p-top-flat-k.tsv", "Revenue = Sales + Services + Discounts")]
    [InlineData("p-top-flat-k.tsv", "EBITDA = Gross profit + Overheads")]
    [InlineData("roll-forward.csv", "Closing balance = Opening balance + Additions - Repayments")]
    public void A_file_has_its_formula(string file, string formula) =>
        Assert.Contains(formula, Given.Shared($"faults/reading/{file}").Structure.Formulas.Select(found => $"{found}"));

    [Theory]
    [InlineData("budget-and-spend-added.csv", "Appropriations")]
    [InlineData("long-value-case.csv", "NORTH")]
    [InlineData("seven-dims.csv", "summed over")]
    [InlineData("b-pl-text.tsv", "\"tbc\"")]
    [InlineData("b-pl-lastcol.tsv", "\"tbc\"")]
    [InlineData("sheet-choice.xlsx", "Warranty")]
    [InlineData("daily-2042.csv", "B100")]
    [InlineData("daily-rates.csv", "not added")]
    [InlineData("errors-unnamed.xls", "#REF!")]
    public void A_file_has_its_warning(string file, string words) =>
        Assert.Contains(Given.Shared($"faults/reading/{file}").Findings, finding =>
            finding.IsWarning && $"{finding.Cell?.Name} {finding.Message}".Contains(words)
        );

    [Theory]
    [InlineData("p-qb.tsv")]
    [InlineData("list-beside-table.xlsx")]
    [InlineData("pad-percent-one-row.xlsx")]
    public void A_sound_file_has_no_warning(string file) =>
        Assert.DoesNotContain(Given.Shared($"faults/reading/{file}").Findings, finding => finding.IsWarning);

    [Theory]
    [MemberData(nameof(Statements))]
    public void Every_line_of_a_statement_keeps_its_stated_values(string name, string first)
    {
        // The amounts are rounded to thousands, and a total has dozens of parts.
        const double Rounding = 15_000;
        var path = $"exports/statements/{name}.csv";
        var hierarchy = Given.Shared(path, new() { From = first == "" ? null : first }).Hierarchy;
        var rows = RowsOf(path);
        var series = hierarchy.Series.ToDictionary(line => line.Name);
        var shown = rows.FindAll(row => series.ContainsKey(row[0].Trim()));
        Assert.True(shown.Count > rows.Count / 3, $"Only {shown.Count} of {rows.Count} lines are shown.");

        foreach (var (column, heading) in rows[0].Index())
        {
            if (!DateOnly.TryParse(heading, CultureInfo.InvariantCulture, out var date))
                continue;
            var t = Enumerable
                .Range(0, hierarchy.Periods)
                .FirstOrDefault(t => (hierarchy.First + t).Start <= date && date <= (hierarchy.First + t).End, -1);
            foreach (var row in shown.Where(row => t >= 0 && row[column] != ""))
            {
                var stated = double.Parse(row[column], NumberStyles.Any, CultureInfo.InvariantCulture);
                var read = hierarchy.ActualsOf(series[row[0].Trim()]).ToArray()[t];
                Assert.True(
                    Math.Abs(stated - read) <= Rounding,
                    $"{row[0]} on {heading} is {stated}, and was read as {read}."
                );
            }
        }
    }

    private static List<string[]> RowsOf(string path)
    {
        using var parser = new CsvParser(File.OpenText(SharedData.PathOf(path)), CultureInfo.InvariantCulture);
        var rows = new List<string[]>();
        while (parser.Read())
            rows.Add(parser.Record);
        return rows;
    }

    private static double ValueOf(FileReading reading, string series, string period)
    {
        var hierarchy = reading.Hierarchy;
        return hierarchy.Of(series)[
            Enumerable.Range(0, hierarchy.Periods).Single(t => $"{hierarchy.First + t}" == period)
        ];
    }
}
