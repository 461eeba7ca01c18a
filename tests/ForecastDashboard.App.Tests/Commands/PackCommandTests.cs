using AngleSharp.Html.Parser;
using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Tests;

public sealed class PackCommandTests : IAsyncLifetime
{
    private const int HeadingRow = 5;

    private readonly Cli _cli = new();
    private TestWorkspace _test;

    private string[] Data => ["--data", _test.Options.Folder];

    public async ValueTask InitializeAsync() => _test = await TestWorkspace.StartAsync();

    public async ValueTask DisposeAsync()
    {
        await _test.DisposeAsync();
        _cli.Dispose();
    }

    [Theory, InlineData("(All)", "Statement"), InlineData("Britain", "Britain")]
    public async Task The_companys_workbook_recalculated_in_LibreOffice_equals_the_statement_and_the_files(
        string entity,
        string sheetName
    )
    {
        var folder = SharedData.PathOf("data/company");
        var saved = await _test.Workspace.ImportExampleCompanyAsync(folder, TestWorkspace.Quick);
        await new Running(_test.Workspace).FinishAsync(saved.Run);
        await RunAsync("version", "Company", Path.Combine(folder, "budget.csv"), "--as", "Budget");
        var statement = await Cli.TableAsync(["data", "statement", "Company", "--against", "Budget", .. Data]);

        var content = await PackAsync("Company", "xlsx");

        Office.AssertValidWorkbook(content);
        using var workbook = new XLWorkbook(new MemoryStream((await Office.RecalculateAsync(content))[0]));
        var sheet = workbook.Worksheet(sheetName);
        IXLCell Cell(string line, string heading, int span)
        {
            var row = sheet.Column(1).CellsUsed(cell => cell.GetString() == line).First().Address.RowNumber;
            var headings = sheet.Row(HeadingRow).CellsUsed(cell => heading.Split('|').Contains(cell.GetString()));
            return sheet.Cell(row, headings.ElementAt(span).Address.ColumnNumber);
        }

        string[] spans = ["period", "ytd", "year"];
        string[] measures = ["FTE", "Receivables", "Cash", "Capex"];
        var company = statement.FindAll(row =>
            row.Join("Entity", "Division") == $"{entity}|(All)" && !measures.Contains(row["Line"])
        );
        Assert.Equal(spans.Length * (7 + 4 + 15), company.Count);
        foreach (var row in company)
        {
            var line = row["Name"] is "(All)" or "" ? row["Line"] : row["Name"];
            var span = Array.IndexOf(spans, row["span"]);
            Assert.Equal(row.Number("value"), Cell(line, "Actual|Outlook", span).CachedValue.GetNumber(), 1e-4);
            Assert.Equal(row.Number("against"), Cell(line, "Budget", span).CachedValue.GetNumber(), 1e-4);
            Assert.Equal(row.Number("variance"), Cell(line, "Variance", span).CachedValue.GetNumber(), 1e-4);
            Assert.True(Cell(line, "Variance", span).HasFormula);
        }

        var budget = Cell("Net income", "Budget", span: 2);
        Assert.True(budget.HasFormula);
        Assert.Equal(-DebitsInEuros(folder, "budget.csv", entity), budget.CachedValue.GetNumber(), 0.01);
        Assert.Equal(
            -DebitsInEuros(folder, "ledger.csv", entity),
            Cell("Net income", "Actual", span: 1).CachedValue.GetNumber(),
            0.01
        );
    }

    [Fact]
    public async Task Labels_comments_and_scenarios_stay_text_in_each_kind_of_file()
    {
        const string Label = "<img src=x onerror=alert(1)>";
        const string Words = "=HYPERLINK(\"x\") </td> & more";
        const string Scenario = "@<b>Low</b>";
        var rows = TestWorkspace
            .Generated(leaves: 2)
            .Actuals.Rows.Zip([Label, "-Refunds"], (row, label) => new ActualsRow([label], row.Values));
        var actuals = new Actuals(["Item"], Period.Month(2020, 1), [.. rows]);
        var dataSet = await _test.ForecastAsync("Shop", new(actuals, Structure.Parse("Item")), TestWorkspace.Quick);
        var shown = await new Forecasts(_test.Workspace).RequireAsync(dataSet.Id);
        var comment = new Comment(SeriesKey.Of(("Item", Label)), Period.Month(2023, 12), Words);
        await new Commentary(_test.Workspace).SaveAsync(shown, comment, replacing: null);
        await new Plans(_test.Workspace).ChangeAsync(
            dataSet.Id,
            PlanBook.Empty.Creating(Scenario),
            shown.Fitted,
            shown.Options
        );
        string[] texts = [Label, Words, Scenario];

        using var page = new HtmlParser().ParseDocument(new MemoryStream(await PackAsync("Shop", "html")));
        using var workbook = new XLWorkbook(new MemoryStream(await PackAsync("Shop", "xlsx")));
        var slides = await PackAsync("Shop", "pptx");

        Assert.Subset(page.QuerySelectorAll("td, th").Select(cell => cell.TextContent).ToHashSet(), texts.ToHashSet());
        Assert.Empty(page.QuerySelectorAll("img, b, script, link, [src], [href]"));
        var cells = workbook.Worksheets.SelectMany(sheet => sheet.CellsUsed(cell => !cell.HasFormula));
        Assert.Subset(cells.Select(cell => cell.GetString()).ToHashSet(), texts.ToHashSet());
        Office.AssertValidDeck(slides);
        using var deck = PresentationDocument.Open(new MemoryStream(slides), false);
        var runs = deck.PresentationPart.SlideParts.SelectMany(slide =>
            slide.Slide.Descendants<DocumentFormat.OpenXml.Drawing.Text>()
        );
        Assert.Subset(runs.Select(run => run.Text).ToHashSet(), texts.ToHashSet());
    }

    [Fact]
    public async Task After_a_years_last_month_the_outlook_has_the_next_budget_and_a_trees_costs_are_taken_off_its_revenue()
    {
        ActualsRow[] rows =
        [
            new(["Expenses"], [.. Enumerable.Repeat(-60.0, 24)]),
            new(["Revenue"], [.. Enumerable.Repeat(100.0, 24)]),
        ];
        var version = new NewVersion(new Actuals(["Line"], Period.Month(2024, 1), rows), Structure.Parse("Line"));
        await _test.ForecastAsync("Shop", version, TestWorkspace.Quick with { Horizon = 12 });
        var budget = _cli.Write("budget.csv", "Year,Line,Amount", "2026,Revenue,1250", "2026,Expenses,-700");
        await RunAsync("version", "Shop", budget, "--as", "Plan");

        using var page = new HtmlParser().ParseDocument(new MemoryStream(await PackAsync("Shop", "html")));

        Assert.Contains(
            "The total is forecast at 480, which is 70 below budget.",
            page.QuerySelector(".pack-lead").TextContent
        );
        var statement = page.QuerySelector("table").QuerySelectorAll("tbody tr").Take(3);
        Assert.Equal(
            ["Revenue 100", "Less: Expenses 60", "Total 40"],
            statement.Select(row => $"{row.Children[0].TextContent} {row.Children[1].TextContent}")
        );
    }

    [Fact]
    public async Task A_trees_bridge_starts_with_its_revenue_though_the_costs_did_better()
    {
        ActualsRow[] rows =
        [
            new(["Expenses"], [.. Enumerable.Repeat(-60.0, 24)]),
            new(["Revenue"], [.. Enumerable.Repeat(100.0, 24)]),
        ];
        var version = new NewVersion(new Actuals(["Line"], Period.Month(2024, 1), rows), Structure.Parse("Line"));
        await _test.ForecastAsync("Shop", version, TestWorkspace.Quick);
        var budget = _cli.Write("budget.csv", "Year,Line,Amount", "2025,Revenue,1250", "2025,Expenses,-750");
        await RunAsync("version", "Shop", budget, "--as", "Plan");

        using var page = new HtmlParser().ParseDocument(new MemoryStream(await PackAsync("Shop", "html")));

        Assert.Contains(
            "Total, 2025. Plan 500. Revenue (50). Expenses +30. Actual 480",
            page.QuerySelectorAll("svg").Select(chart => chart.GetAttribute("aria-label"))
        );
    }

    [Theory]
    [InlineData("pack.pdf", false, "End the name with .pptx, .xlsx or .html", 1)]
    [InlineData("pack.xlsx", true, "Only a deck has a template", 1)]
    [InlineData("pack.pptx", true, "It is not a PowerPoint file", 2)]
    public async Task A_pack_that_cannot_be_made_says_why_and_writes_nothing(
        string name,
        bool hasTemplate,
        string cause,
        int status
    )
    {
        await _test.ForecastAsync("Shop", options: TestWorkspace.Quick);
        string[] template = hasTemplate ? ["--template", _cli.Write("house.pptx", "no slides")] : [];

        var result = await Cli.RunAsync(["data", "pack", "Shop", "--out", _cli.PathOf(name), .. template, .. Data]);

        Assert.Equal(status, result.Status);
        Assert.Contains(cause, result.Error);
        Assert.False(File.Exists(_cli.PathOf(name)));
    }

    /// <summary>An entity's postings in 2026, or all of them, each at its month's rate.</summary>
    private static double DebitsInEuros(string folder, string file, string entity)
    {
        var rates = CsvRow.Read(Path.Combine(folder, "rates.csv")).ToDictionary(row => row["Period"]);
        var postings = CsvRow
            .Read(Path.Combine(folder, file))
            .Where(row => entity == "(All)" || row["Entity"] == entity)
            .Where(row => row["Period"].StartsWith("2026", StringComparison.Ordinal));
        return postings.Sum(row =>
            row.Number("Amount") * (row["Currency"] == "EUR" ? 1 : rates[row["Period"]].Number(row["Currency"]))
        );
    }

    private async Task RunAsync(params string[] arguments)
    {
        var result = await Cli.RunAsync(["data", .. arguments, .. Data]);
        Assert.True(result.Status == 0, result.Error);
    }

    private async Task<byte[]> PackAsync(string dataSet, string extension)
    {
        var path = _cli.PathOf($"pack.{extension}");
        await RunAsync("pack", dataSet, "--out", path);
        return await File.ReadAllBytesAsync(path);
    }
}
