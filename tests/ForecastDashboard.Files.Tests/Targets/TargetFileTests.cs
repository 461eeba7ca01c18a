using System.Text;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Targets;

namespace ForecastDashboard.Files.Tests;

public class TargetFileTests
{
    private const string Outline = """
        Account,2023-Q1,2023-Q2,2023-Q3,2023-Q4
        North,15,17,23,21
          Sales,11,12,16,18
          Other,4,5,7,3
        South,36,31,42,48
          Fees,30,29,33,40
          Other,6,2,9,8
        """;

    private const string Crossed = """
        Quarter,Region,Product,Sales
        2023-Q1,North,Tea,1
        2023-Q1,North,Cups,2
        2023-Q1,South,Tea,4
        2023-Q1,South,Cups,9
        2023-Q2,North,Tea,3
        2023-Q2,North,Cups,5
        2023-Q2,South,Tea,7
        2023-Q2,South,Cups,6
        """;

    [Theory]
    [InlineData(
        Outline,
        "Line,2024,2025\nfees,1,\nTotal North,2,\nTotal,3,4",
        "Level 1=South,Level 2=Fees 2024 1; Level 1=North 2024 2; Total 2024 3; Total 2025 4"
    )]
    [InlineData(
        Outline,
        "Line,Budget 2025\nFees,70\nSales,40",
        "Level 1=South,Level 2=Fees 2025 70; Level 1=North,Level 2=Sales 2025 40"
    )]
    [InlineData(
        Outline,
        "Area,Line,Year,Budget\nSouth,Other,2024,5\nNorth,,2024,6",
        "Level 1=South,Level 2=Other 2024 5; Level 1=North 2024 6"
    )]
    [InlineData(
        Crossed,
        "What,Where,Year,Budget\nTea,South,2024,5\nTea,,2024,8\n,North,2024,9",
        "Region=South,Product=Tea 2024 5; Product=Tea 2024 8; Region=North 2024 9"
    )]
    public void Headings_that_are_not_the_key_columns_are_matched_by_label(
        string actuals,
        string budget,
        string expected
    ) =>
        Assert.Equal(
            expected,
            string.Join("; ", Read(actuals, budget).Select(target => $"{target.Series} {target.Period} {target.Value}"))
        );

    [Fact]
    public void A_copy_of_the_actuals_outline_tells_repeated_labels_apart()
    {
        var targets = Read(Outline, Outline.Replace("2023", "2024"));

        Assert.Equal(16, targets.Count);
        Assert.Equal(
            [6, 2, 9, 8],
            targets
                .Where(target => target.Series == SeriesKey.Of(("Level 1", "South"), ("Level 2", "Other")))
                .Select(target => target.Value)
        );
    }

    [Theory]
    [InlineData("Other", "could be")]
    [InlineData("Rent", "no series")]
    public void A_label_that_names_no_one_series_is_refused_with_its_row(string label, string cause)
    {
        var refusal = Assert.Throws<ReadException>(() => Read(Outline, $"Line,2024,2025\nFees,1,2\n{label},3,5"));

        Assert.Contains(cause, refusal.Message);
        Assert.Contains("Row 3", refusal.Message);
    }

    [Fact]
    public void A_spreadsheet_error_is_refused_where_an_empty_cell_is_passed_over()
    {
        Assert.Equal(3, Read(Outline, "Line,2024,2025\nFees,1,2\nSales,,5").Count);
        Assert.Contains(
            "B3",
            Assert.Throws<ReadException>(() => Read(Outline, "Line,2024,2025\nFees,1,2\nSales,#REF!,5")).Message
        );
    }

    private static IReadOnlyList<Target> Read(string actuals, string budget) =>
        TargetFile.Read(
            new MemoryStream(Encoding.UTF8.GetBytes(budget)),
            "budget.csv",
            DataFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(actuals)), "actuals.csv").Hierarchy
        );
}
