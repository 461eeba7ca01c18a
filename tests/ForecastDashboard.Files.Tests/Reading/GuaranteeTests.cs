using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Discovery;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Tests;

public sealed class GuaranteeTests
{
    private const string Drinks =
        "Line,2024-01,2024-02,2024-03,2024-04\nTea,110,127,131,148\nCoffee,215,203,248,221\nTotal,325,330,400,369\n";

    [Fact]
    public void Whatever_is_mixed_into_a_statement_its_lines_keep_their_values_and_no_total_is_invented()
    {
        foreach (var seed in Enumerable.Range(0, 200 * RandomFileTests.Effort))
        {
            var statement = new RandomStatement(seed);
            var hierarchy = Given.Read(statement.Text).Hierarchy;
            var about = $"Seed {seed}:\n{statement.Text}\n{string.Join('\n', hierarchy.Structure.Formulas)}";

            foreach (var (label, values) in statement.Lines)
                Assert.True(
                    hierarchy.Series.Any(series => series.Name == label) && hierarchy.Of(label).SequenceEqual(values),
                    $"{label}. {about}"
                );
            var terms = hierarchy.Structure.Formulas.SelectMany(formula => formula.Terms.Select(term => term.Label));
            Assert.False(terms.Intersect(statement.Strangers).Any(), about);
            Assert.True(hierarchy.Structure.Formulas.Any(formula => formula.Total == "Net income"), about);
        }
    }

    [Fact]
    public void A_search_that_fails_leaves_every_line_as_stated()
    {
        var reading = ReadWith(_ => throw new InvalidOperationException());

        Assert.Equal([325, 330, 400, 369], reading.Hierarchy.Of("Total"));
        Assert.False(reading.Structure.HasTotal);
        Assert.Contains(reading.Findings, finding => finding is { Kind: FindingKind.Failure, IsWarning: true });
    }

    [Fact]
    public void A_search_that_drops_a_line_is_not_believed()
    {
        var reading = ReadWith(table => new Found(table with { Lines = table.Lines[1..] }, Structure.None));

        Assert.Equal([110, 127, 131, 148], reading.Hierarchy.Of("Tea"));
        Assert.Contains(reading.Findings, finding => finding.Kind == FindingKind.Failure);
    }

    [Fact]
    public void A_reading_saved_by_the_release_keeps_its_parts_and_a_new_one_keeps_the_stated_total()
    {
        var saved = ReadOptions.FromJson("{}").AsReleased();
        var fresh = Given.Read(Drinks);

        Assert.Equal(131 + 248, Given.Read(Drinks, saved).Hierarchy.Of("Total")[2]);
        Assert.Equal(400, fresh.Hierarchy.Of("Total")[2]);
        Assert.Equal(
            400,
            Given.Read(Drinks, ReadOptions.FromJson(fresh.Choices.ToJson()).AsReleased()).Hierarchy.Of("Total")[2]
        );
    }

    [Fact]
    public void Sheets_for_each_year_are_joined()
    {
        var book = Spreadsheet.From(
            ("2023", "Line,2023-10,2023-11,2023-12\nTea,11,17,13\nCoffee,25,21,29"),
            ("2024", "Line,2024-01,2024-02,2024-03\nTea,14,19,12\nCoffee,27,22,31")
        );

        Assert.Equal([11, 17, 13, 14, 19, 12], Given.Read(book).Hierarchy.Of("Tea"));
    }

    [Fact]
    public void Sheets_for_each_entity_are_added_and_a_budget_is_not()
    {
        const string Header = "Line,2024-01,2024-02,2024-03\n";
        var (first, second) = (Header + "Tea,11,17,13\nCoffee,25,21,29", Header + "Tea,14,19,12\nCoffee,27,22,31");

        var entities = Given.Read(Spreadsheet.From(("Leeds", first), ("York", second)));
        var versions = Given.Read(Spreadsheet.From(("Budget", first), ("Actual", second)));

        Assert.Equal(11 + 25 + 14 + 27, entities.Hierarchy.Of("Total")[0]);
        Assert.Equal(14 + 27, versions.Hierarchy.Of("Total")[0]);
    }

    [Fact]
    public void Sheets_are_not_added_where_the_sum_would_leave_an_entity_out()
    {
        const string Header = "Line,2024-01,2024-02,2024-03,2024-04,2024-05\n";
        var book = Spreadsheet.From(
            ("Leeds", Header + "Tea,11,17,13,12,18\nCoffee,25,21,29,24,22"),
            ("York", Header + "Tea,14,19,12,16,15\nCoffee,27,22,31,28,26"),
            ("Bath", "Line,2024-02,2024-03,2024-04,2024-05\nTea,4,9,7,5\nCoffee,8,6,11,9")
        );

        var reading = Given.Read(book);

        Assert.Equal(11 + 25, reading.Hierarchy.Of("Total")[0]);
        Assert.Contains(reading.Findings, finding => finding.Problem.ToString().Contains("\"York\", \"Bath\""));
    }

    [Fact]
    public void A_hidden_row_is_read_and_noted()
    {
        using var book = new ClosedXML.Excel.XLWorkbook(
            new MemoryStream(Spreadsheet.From(("Sales", "Line,2024-01,2024-02,2024-03\nTea,11,17,13\nCoffee,25,21,29")))
        );
        book.Worksheet(1).Row(3).Hide();
        using var saved = new MemoryStream();
        book.SaveAs(saved);

        var reading = Given.Read(saved.ToArray());

        Assert.Equal([36, 38, 42], reading.Hierarchy.Of("Total"));
        Assert.Contains(reading.Findings, finding => finding.Problem.ToString().Contains("1 hidden row was read"));
    }

    private static FileReading ReadWith(Func<LineTable, Found> search)
    {
        using var file = DataFile.Open(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(Drinks)), "actuals");
        file.Read(new());
        var context = new ReadContext(
            new(),
            ReadLimits.Default,
            IsLiteral: false,
            TestContext.Current.CancellationToken
        );
        var stated = StatedLines.Read(file.Cells, file.Name, context);
        return SheetReader.Read(stated, context, _ => search(stated.Table));
    }
}
