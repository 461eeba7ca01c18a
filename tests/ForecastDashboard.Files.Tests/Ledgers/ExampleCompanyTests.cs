using System.Globalization;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Ledgers;

namespace ForecastDashboard.Files.Tests;

public class ExampleCompanyTests
{
    [Fact]
    public void The_example_adds_up_to_its_expected_actuals_to_a_cent()
    {
        static CompanyFile Side(string name, FileRole role) =>
            CompanyFile.FromPath(SharedData.PathOf($"data/company/{name}"), role, ReadLimits.Default);
        var options = new ReadOptions
        {
            Structure = "Line/Name",
            Formulas = File.ReadAllText(SharedData.PathOf("data/company/formulas.txt")),
            Company = new()
            {
                Files =
                [
                    Side("accounts.csv", FileRole.Map),
                    Side("cost-centres.csv", FileRole.Map),
                    Side("rates.csv", FileRole.Rates),
                    Side("headcount.csv", FileRole.Measures),
                    Side("balances.csv", FileRole.Measures),
                ],
                Currency = "EUR",
                Slices = "Entity * Division/Cost centre",
            },
        };

        var reading = Given.Shared("data/company/ledger.csv", options);

        var hierarchy = reading.Hierarchy;
        var byCells = hierarchy.Series.ToDictionary(series => string.Join(',', series.Cells));
        var rows = File.ReadLines(SharedData.PathOf("data/company/expected-actuals.csv")).Skip(1).ToList();
        Assert.True(rows.Count > 6000);
        foreach (var cells in rows.Select(row => row.Split(',')))
        {
            var actual = hierarchy.ActualsOf(byCells[string.Join(',', cells[..5])])[
                Period.Parse(cells[5]) - hierarchy.First
            ];
            Assert.Equal(double.Parse(cells[6], CultureInfo.InvariantCulture), actual, 0.01);
        }

        Assert.Equal("Revenue", hierarchy.Lines[0].Name);
        var measures = hierarchy
            .Lines.Where(hierarchy.IsMeasure)
            .Select(line => $"{line.Name} {hierarchy.KindOf(line)}");
        Assert.Equal(["FTE Balance", "Receivables Balance", "Cash Balance", "Capex Flow"], measures);
        Assert.All(reading.Findings.Where(finding => finding.IsWarning), finding =>
            Assert.Equal(FindingKind.Gap, finding.Kind)
        );
    }
}
