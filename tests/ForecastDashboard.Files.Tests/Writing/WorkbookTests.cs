using System.Globalization;
using ClosedXML.Excel;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Files.Writing.Excel;

namespace ForecastDashboard.Files.Tests.Writing;

public sealed class WorkbookTests
{
    // LibreOffice is slow to start, so it takes every case at once.
    private static readonly Lazy<Task<Dictionary<string, byte[]>>> Recalculated = new(async () =>
        ExportCases
            .All.Keys.Zip(
                await Office.RecalculateAsync(
                    ExportCases.All.Values.Select(export => ExportCases.Workbook(export.Value))
                )
            )
            .ToDictionary()
    );

    public static TheoryData<string> Cases => [.. ExportCases.All.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_workbook_is_valid_and_stores_the_numbers_of_the_screen(string name)
    {
        var export = ExportCases.All[name].Value;
        var content = ExportCases.Workbook(export);

        Office.AssertValidWorkbook(content);
        using var workbook = new OpenedWorkbook(content);
        workbook.AssertEquals(export.Forecast, export.RollUp);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Recalculated_in_LibreOffice_it_equals_the_screen(string name)
    {
        var export = ExportCases.All[name].Value;

        using var workbook = new OpenedWorkbook((await Recalculated.Value)[name]);

        workbook.AssertEquals(export.Forecast, export.RollUp);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_total_that_adds_up_is_a_formula_and_no_leaf_is(string name)
    {
        var export = ExportCases.All[name].Value;
        var ahead = Outlook.Periods(export.Forecast, export.Frequency).Count;
        using var workbook = Open(name);
        var rows = workbook.Rows.ToDictionary(workbook.KeyOf);

        foreach (var series in export.Hierarchy.Series)
        {
            var cells = workbook.AmountsOf(rows[string.Join('|', series.Cells)]);
            Assert.All(cells[..^ahead].Where(cell => !cell.CachedValue.IsBlank), cell =>
                Assert.Equal(!series.IsLeaf, cell.HasFormula)
            );
            Assert.All(cells[^ahead..], cell =>
                Assert.Equal(!series.IsLeaf && name != "not reconciled", cell.HasFormula)
            );
        }
    }

    [Theory]
    [InlineData("crossed", "A|A2|Tea", "(All)|(All)|Tea", 1000)]
    [InlineData("crossed", "A|A2|Tea", "(All)|(All)|(All)", 1000)]
    [InlineData("crossed", "A|A2|Tea", "B|(All)|(All)", 0)]
    [InlineData("signed formulas", "Cost", "Profit", -1000)]
    [InlineData("signed formulas", "Goods", "Cash", 1000)]
    [InlineData("too many parts for one formula", "Shop 239|Till", "(All)|(All)", 1000)]
    public void Typing_over_a_leaf_moves_the_totals_that_hold_it(string name, string leaf, string total, double moved)
    {
        using var workbook = Open(name);
        var (typed, watched) = (workbook.AmountsOf(leaf)[^1], workbook.AmountsOf(total)[^1]);
        var before = watched.CachedValue.GetNumber();

        typed.Value = typed.GetDouble() + 1000;
        workbook.Book.RecalculateAllFormulas();

        Assert.Equal(before + moved, watched.GetDouble(), 1e-6);
    }

    [Fact]
    public void Rows_are_outlined_with_each_total_above_its_parts()
    {
        using var workbook = Open("ragged tree");

        Assert.Equal(
            [
                "0 (All)|(All)",
                "1 North|(All)",
                "2 North|Bolts",
                "2 North|Nuts",
                "1 Online|",
                "1 South|(All)",
                "2 South|Bolts",
            ],
            workbook.Rows.Select(row => $"{row.OutlineLevel} {workbook.KeyOf(row)}")
        );
        Assert.Equal(XLOutlineSummaryVLocation.Top, workbook.Outline.Outline.SummaryVLocation);
    }

    [Fact]
    public void A_statement_reads_from_revenue_down_and_a_measure_is_never_scaled()
    {
        var export = ExportCases.All["lines by slice"].Value;
        using var workbook = new OpenedWorkbook(ExportCases.Workbook(export, new AmountFormat("thousands", 1)));

        var lines = workbook.Rows.Where(row => row.OutlineLevel == 0).Take(4).ToList();
        Assert.Equal(["Sales", "Costs", "Profit", "Heads"], lines.Select(row => row.Cell(1).GetText()));
        Assert.Equal(
            [true, true, true, false],
            lines.Select(row => workbook.AmountsOf(row)[0].Style.NumberFormat.Format.Contains(",_)"))
        );
    }

    [Fact]
    public void A_subtracted_line_shows_a_minus_that_is_no_part_of_its_label()
    {
        using var workbook = Open("signed formulas");

        Assert.Equal(
            ["Cost", "Tax"],
            workbook.Rows.Where(row => row.Cell(1).Style.NumberFormat.Format.Contains('−')).Select(workbook.KeyOf)
        );
    }

    [Fact]
    public void Months_are_real_dates_and_a_fiscal_quarter_has_its_last_day_and_its_state_above_it()
    {
        using OpenedWorkbook months = Open("ragged tree"),
            quarters = Open("quarters of a fiscal year under way");

        Assert.Equal(
            (new DateTime(2020, 1, 1), "mmm yyyy"),
            (months.Periods[0].GetDateTime(), months.Periods[0].Style.NumberFormat.Format)
        );
        var underWay = quarters.Periods.Single(cell => cell.GetText() == "FY2024-Q1");
        Assert.Equal(
            (new DateTime(2023, 9, 30), "Part actual"),
            (underWay.CellAbove().GetDateTime(), underWay.CellAbove(2).GetText())
        );
    }

    [Fact]
    public void A_scale_changes_the_format_and_not_the_number()
    {
        var export = ExportCases.All["ragged tree"].Value;

        using var workbook = new OpenedWorkbook(ExportCases.Workbook(export, new AmountFormat("$ thousands", 1)));

        workbook.AssertEquals(export.Forecast);
        Assert.Equal("#,##0.000,_);(#,##0.000,)", workbook.AmountsOf("North|Bolts")[0].Style.NumberFormat.Format);
        Assert.Contains("$ thousands", workbook.Outline.Cell("A2").GetText());
    }

    [Fact]
    public void The_other_sheets_hold_the_ranges_the_backtest_and_the_assumptions()
    {
        var export = ExportCases.All["scenario"].Value;
        using var workbook = Open("scenario");

        var north = Outlook.Of(export.Forecast, export.Hierarchy[SeriesKey.Of(("Group", "North"))]).Future[1];
        var row = workbook
            .Book.Worksheet("Ranges")
            .RowsUsed()
            .Skip(1)
            .First(row => row.Cell(1).GetText() == "North" && row.Cell(4).GetDateTime() == new DateTime(2023, 10, 1));
        Assert.Equal(
            [
                north.Mean,
                north.Interval(0.8).Low,
                north.Interval(0.8).High,
                north.Interval(0.95).Low,
                north.Interval(0.95).High,
            ],
            row.Cells(5, 9).Select(cell => cell.GetDouble())
        );
        Assert.Equal(1234.5, north.Mean, 1e-9);

        var total = workbook.Book.Worksheet("Accuracy").RowsUsed().Single(row => row.Cell(1).GetText() == "Total");
        Assert.Equal(
            export.Run.Score(new() { Method = Reconciler.MinTShrink }).ByLevel[0].Scores[Measure.Rmse],
            total.Cell(2).GetDouble()
        );
        Assert.Contains("Override|North in Oct 2023 is 1,234.5: new contract", workbook.TextOf("Assumptions"));
        Assert.Contains(Reconciler.MinTShrink.Title, workbook.TextOf("Assumptions"));
    }

    [Fact]
    public async Task Labels_that_look_like_formulas_or_markup_stay_text()
    {
        foreach (
            var content in new[]
            {
                ExportCases.Workbook(ExportCases.All["awkward labels"].Value),
                (await Recalculated.Value)["awkward labels"],
            }
        )
        {
            using var workbook = new OpenedWorkbook(content);
            var labels = workbook.Rows.Skip(1).Select(row => row.Cell(1)).ToList();

            Assert.DoesNotContain(labels, cell => cell.HasFormula);
            Assert.Equal(ExportCases.AwkwardLabels.Order(), labels.Select(cell => cell.GetText()).Order());
        }
    }

    [Theory]
    [InlineData("table.csv")]
    [InlineData("table.xlsx")]
    [InlineData("workbook.xlsx")]
    public void Such_labels_read_back_unchanged_with_every_digit(string file)
    {
        var export = ExportCases.All["awkward labels"].Value;
        var table = ResultTables.Forecasts(export.Forecast);
        using var stream = new MemoryStream();
        if (file == "table.csv")
            stream.Write(System.Text.Encoding.UTF8.GetBytes(CsvOutput.ToText(table)));
        else if (file == "table.xlsx")
            ExcelOutput.Write(stream, table);
        else
            ForecastWorkbook.Write(stream, export, table: table);
        stream.Position = 0;

        var read = DataFile.Read(stream, file).Hierarchy;

        Assert.Equal(
            export.Hierarchy.Series.Select(series => series.Name).Order(),
            read.Series.Select(series => series.Name).Order()
        );
        Assert.All(read.Series.Where(series => series.IsLeaf), leaf =>
            Assert.Equal(export.Forecast[leaf.Key].Mean, read.ActualsOf(leaf).ToArray())
        );
    }

    [Fact]
    public void A_filtered_sheet_has_the_hidden_name_that_Excel_sorts_by()
    {
        using var stream = new MemoryStream();
        ExcelOutput.Write(
            stream,
            new OutputTable(
                ["name", "value"],
                [
                    ["a", 1.0],
                    ["b", 2.0],
                ]
            )
        );

        using var document = DocumentFormat.OpenXml.Packaging.SpreadsheetDocument.Open(stream, false);
        var names =
            document.WorkbookPart.Workbook.DefinedNames.Elements<DocumentFormat.OpenXml.Spreadsheet.DefinedName>();
        var filter = Assert.Single(names, name => name.Name == "_xlnm._FilterDatabase");
        Assert.Equal("'Table'!$A$1:$B$3", filter.Text);
        Assert.True(filter.Hidden);
    }

    [Fact]
    public void Rows_that_one_sheet_cannot_hold_go_on_to_the_next()
    {
        var table = new OutputTable(["n"], Enumerable.Range(1, 5).Select(n => new object[] { n }));
        using var stream = new MemoryStream();

        WorkbookWriter.Write(stream, writer => ExcelOutput.Add(writer, "Table", table, maxRows: 4));

        using var workbook = new XLWorkbook(stream);
        Assert.Equal(
            ["Table (1 of 2): n 1 2 3", "Table (2 of 2): n 4 5"],
            workbook.Worksheets.Select(sheet =>
                $"{sheet.Name}: {string.Join(' ', sheet.CellsUsed().Select(cell => cell.GetString()))}"
            )
        );
    }

    [Fact]
    public void The_bytes_do_not_depend_on_the_locale()
    {
        var export = ExportCases.All["scenario"].Value;
        var expected = ExportCases.Workbook(export);
        var (usual, odd) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (
            odd.NumberFormat.NumberDecimalSeparator,
            odd.NumberFormat.NumberGroupSeparator,
            odd.NumberFormat.NegativeSign
        ) = (",", ".", "−");
        try
        {
            CultureInfo.CurrentCulture = odd;
            Assert.Equal(expected, ExportCases.Workbook(export));
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    private static OpenedWorkbook Open(string name) => new(ExportCases.Workbook(ExportCases.All[name].Value));
}
