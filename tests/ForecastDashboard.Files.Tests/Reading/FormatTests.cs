using System.Text;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Values;
using ForecastDashboard.Files.Writing;

namespace ForecastDashboard.Files.Tests;

public sealed class FormatTests
{
    private const string Sales =
        "Month,Region,Sales\n2024-01,Zürich,1.5\n2024-02,Zürich,2\n2024-03,Zürich,3\n2024-04,Zürich,4\n";

    static FormatTests() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    [Theory]
    [InlineData("utf-8", true, ",", "\r\n")]
    [InlineData("utf-8", false, ";", "\r")]
    [InlineData("utf-16", true, "\t", "\r\n")]
    [InlineData("utf-16", false, "|", "\n")]
    [InlineData("utf-16BE", true, ",", "\n")]
    [InlineData("utf-32", true, ",", "\n")]
    [InlineData("windows-1252", false, ";", "\r\n")]
    public void Text_reads_alike_with_any_encoding_separator_and_line_end(
        string name,
        bool isMarked,
        string separator,
        string lineEnd
    )
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes =
        [
            .. isMarked ? encoding.GetPreamble() : [],
            .. encoding.GetBytes(Sales.Replace(",", separator).Replace("\n", lineEnd)),
        ];
        Assert.Equal([1.5, 2, 3, 4], Given.Read(bytes).Hierarchy.Of("Zürich"));
    }

    [Theory]
    [InlineData("windows-1251", "Северный округ")]
    [InlineData("shift_jis", "東京オフィス")]
    [InlineData("euc-kr", "서울 영업부")]
    [InlineData("gb2312", "华北地区销售")]
    public void Another_script_is_recognised_and_the_guess_is_stated(string name, string label)
    {
        var reading = Given.Read(Encoding.GetEncoding(name).GetBytes(Sales.Replace("Zürich", label)));
        Assert.Equal(label, reading.Hierarchy.Series[1].Name);
        Assert.Equal([new Setting("Encoding")], Assert.Single(reading.Findings).Problem.Remedy.Settings);
    }

    [Fact]
    public void Western_text_indented_with_hard_spaces_stays_Western() =>
        Assert.Equal(
            "Zürich",
            Given
                .Read(
                    Encoding.GetEncoding(1252).GetBytes(Sales.Replace(",Z", ",\u00A0\u00A0\u00A0\u00A0\u00A0\u00A0Z"))
                )
                .Hierarchy.Series[1]
                .Name
        );

    [Fact]
    public void An_encoding_that_is_named_wins() =>
        Assert.Equal(
            "Łódź",
            Given
                .Read(
                    Encoding.GetEncoding(1250).GetBytes(Sales.Replace("Zürich", "Łódź")),
                    new() { Encoding = "windows-1250" }
                )
                .Hierarchy.Series[1]
                .Name
        );

    [Fact]
    public void One_stray_byte_does_not_garble_a_Unicode_file() =>
        Assert.Equal(
            [1.5, 2, 3, 4],
            Given.Read([.. Encoding.UTF8.GetBytes(Sales + "Source"), 0x92]).Hierarchy.Of("Zürich")
        );

    [Fact]
    public void The_first_sheet_with_a_series_is_read_unless_another_is_named()
    {
        var book = Spreadsheet.From(
            ("Cover", "Monthly pack\nIssued,2024-05-02"),
            ("Sales", Sales),
            ("Costs", Sales.Replace("1.5", "9"))
        );

        Assert.Equal("Sales", Given.Read(book).Choices.Sheet);
        Assert.Equal([9, 2, 3, 4], Given.Read(book, new() { Sheet = "costs" }).Hierarchy.Of("Total"));
        Assert.Equal(
            "There is no sheet \"Tax\". The workbook has \"Cover\", \"Sales\", \"Costs\".",
            Assert.Throws<ReadException>(() => Given.Read(book, new() { Sheet = "Tax" })).Message
        );
    }

    [Fact]
    public void What_is_no_table_is_refused_with_its_cause()
    {
        var noise = new byte[4000];
        new Random(1).NextBytes(noise);
        static string Refusal(byte[] bytes) => Assert.Throws<ReadException>(() => Given.Read(bytes)).Message;

        Assert.StartsWith("The file is empty.", Refusal([]));
        Assert.StartsWith("Row 1, column 1 (cell A1): this is a binary file", Refusal(noise));
        Assert.StartsWith("The file is damaged", Refusal(Spreadsheet.From(("Sales", Sales))[..900]));
    }

    [Theory]
    [InlineData("=SUM(A1)")]
    [InlineData("+44 London")]
    [InlineData("-5% band")]
    [InlineData("@home")]
    [InlineData("'=quoted")]
    [InlineData("'t Hoekje")]
    [InlineData("007")]
    [InlineData("NA")]
    [InlineData("Total Energies")]
    [InlineData("Mar-24")]
    [InlineData("Tea, \"loose\"")]
    public void A_label_comes_back_unchanged_from_the_products_own_output(string label)
    {
        var actuals = new Actuals(
            ["Region", "Product"],
            Period.Month(2024, 1),
            [new(["North", label], [1, 2, 4]), new(["North", "Cocoa"], [8, 5, 7]), new([label, ""], [3, 9, 6])]
        );
        var table = ActualsTable.Of(Hierarchy.From(actuals, Structure.Parse("Region/Product")));
        using var book = new MemoryStream();
        ExcelOutput.Write(book, table);

        Assert.Equal(
            CsvOutput.ToText(table),
            CsvOutput.ToText(ActualsTable.Of(Given.Read(CsvOutput.ToText(table)).Hierarchy))
        );
        Assert.Equal(CsvOutput.ToText(table), CsvOutput.ToText(ActualsTable.Of(Given.Read(book.ToArray()).Hierarchy)));
    }

    [Fact]
    public void Every_amount_in_a_finding_is_marked_as_one()
    {
        const string Lines = "Line,2021,2022,2023,2024\nTea,110,127,131,148\nCoffee,215,203,248,221\n";
        var mismatch = Assert.Single(Given.Read(Lines + "Total,325,330,456,369").Findings, found => found.IsWarning);
        var question = Assert.Throws<ReadException>(() => Given.Read("Month;Sales\n2024-01;-1.234\n2024-02;2.345"));

        Assert.Contains("by 77.", mismatch.Problem.Cause.ToString());
        Assert.DoesNotContain("77", mismatch.Problem.Cause.WithAmounts(_ => "#"));
        Assert.StartsWith("\"-1.234\" could be -1.234 or -1234,", question.Problem.Cause.ToString());
        Assert.StartsWith("# could be # or #,", question.Problem.Cause.WithAmounts(_ => "#"));
    }

    [Fact]
    public void A_title_gives_the_currency_and_scale() =>
        Assert.Equal(new Units("€", 1e3), Given.Read("Sales in € thousands\n" + Sales).Units);
}
