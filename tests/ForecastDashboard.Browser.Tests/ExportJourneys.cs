using System.Globalization;
using System.Text;
using CsvHelper;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class ExportJourneys : BrowserTest
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private static readonly string[] Labels = ["=SUM(A1:A9)", Markup, "@R&D"];

    [Fact]
    public async Task The_workbook_recalculates_to_the_figure_on_screen_and_the_CSV_keeps_labels_as_text()
    {
        var path = await SeedAwkwardAsync();
        await Tab.GoAsync($"{path}/explore?roll-up=year&method=ols");

        var (name, content) = await Tab.DownloadAsync(() => Tab.ChooseAsync("Export", "Excel workbook"));

        Assert.Equal("b Q4 b plan forecast.xlsx", name);
        Office.AssertValidWorkbook(content);
        using var workbook = new OpenedWorkbook((await Office.RecalculateAsync(content))[0]);
        var total = workbook.AmountsOf("(All)")[^1];
        Assert.True(total.HasFormula);
        await Expect(Page.Locator(".figure-value").First)
            .ToHaveTextAsync(total.CachedValue.GetNumber().ToString("N0", CultureInfo.InvariantCulture));
        Assert.Equal(Labels.Order(), workbook.Rows.Skip(1).Select(workbook.KeyOf).Order());

        var csv = await Tab.DownloadAsync(() => Tab.ChooseAsync("Export", "Every forecast as CSV"));

        using var parser = new CsvParser(
            new StreamReader(new MemoryStream(csv.Content), Encoding.UTF8),
            CultureInfo.InvariantCulture
        );
        Dictionary<string, string> forecasts = [];
        while (parser.Read())
            forecasts.Add(parser[0], parser[3]);
        Assert.Equal(
            total.CachedValue.GetNumber(),
            double.Parse(forecasts["(All)"], CultureInfo.InvariantCulture),
            1e-6
        );
        Assert.All(["'=SUM(A1:A9)", "'@R&D", Markup], label => Assert.Contains(label, forecasts));
    }

    [Fact]
    public async Task Recalculated_in_LibreOffice_each_kind_of_workbook_equals_the_statement_on_screen()
    {
        var quick = new RunOptions
        {
            Horizon = 16,
            Fit = new() { Model = Model.Find("snaive") },
        };
        var crossed = await SeedAsync(SamplePath("revenue.csv"), new() { Structure = "Region * Product" }, quick);
        var balances = await SeedAsync(
            SamplePath("loan-book.csv"),
            new() { Structure = "Status/Type", Kind = SeriesKind.Balance },
            quick
        );
        var tree = await SeedAsync(SamplePath("small-tree.csv"), new() { Structure = "Group/Item" }, quick);
        await AddScenarioAsync(crossed);
        string[] views =
        [
            $"{tree}/explore?",
            $"{crossed}/explore?roll-up=quarter&",
            $"{balances}/explore?roll-up=year&",
            $"{await SeedStatementAsync(quick)}/explore?",
            $"{crossed}/explore?scenario=Upside&",
        ];

        List<(string[][] Screen, byte[] Workbook)> saved = [];
        foreach (var view in views)
        {
            await Tab.GoAsync($"{view}tab=statement");
            var screen = await Page.Locator("table.table tbody tr")
                .EvaluateAllAsync<string[][]>(
                    "rows => rows.map(row => [row.querySelector('a').title, ...[...row.querySelectorAll('td')].map(cell => cell.innerText)])"
                );
            saved.Add((screen, (await Tab.DownloadAsync(() => Tab.ChooseAsync("Export", "Excel workbook"))).Content));
        }

        var recalculated = await Office.RecalculateAsync(saved.Select(each => each.Workbook));
        foreach (var (screen, content) in saved.Select(each => each.Screen).Zip(recalculated))
            AssertShows(screen, content);
        using var scenario = new OpenedWorkbook(recalculated[^1]);
        Assert.Equal(5e6, scenario.AmountsOf("Europe|(All)")[^1].CachedValue.GetNumber(), 1e-6);
        Assert.Matches(
            @"Scenario\|Upside\|Override\|Europe: Dec 2027 set to 5,000,000, by least change\. A new contract",
            scenario.TextOf("Assumptions")
        );
    }

    [Fact]
    public async Task The_chosen_sections_become_a_deck_that_opens_and_pages_that_print_whole_on_A4_and_Letter()
    {
        await Tab.GoAsync($"{await SeedAwkwardAsync()}/explore");
        var outlook = await Page.Locator(".figure-value").First.InnerTextAsync();

        await Tab.ChooseAsync("Export", "Report to print");
        await Tab.Role(Microsoft.Playwright.AriaRole.Checkbox, "Year by year").UncheckAsync();
        await Expect(Page.Locator(".pack-page")).ToHaveCountAsync(8);
        await Tab.SettleAsync();
        await AssertAccessibleAsync();
        var titles = await Page.Locator(".pack-page h2").AllInnerTextsAsync();
        var deck = (await Tab.DownloadAsync(() => Tab.Button("Save as PowerPoint").ClickAsync())).Content;

        Office.AssertValidDeck(deck);
        var slides = await Office.SlidesAsync(deck);
        Assert.Contains("../<b>Q4</b> plan", slides[0]);
        Assert.Contains($"The total is forecast at {outlook}", slides[1]);
        Assert.All(Labels, label => Assert.Contains(label, slides[2]));
        Assert.Equal(titles, slides.Skip(1), (title, slide) => slide.Contains(title));

        // A headless browser never closes its print dialog, and makes no PDF while one is open.
        await Tab.SetDarkAsync(true);
        await Tab.SettleAsync();
        await Page.EvaluateAsync("() => { window.print = () => document.body.dataset.printed = 'yes'; }");
        await Tab.Button("Print or save as PDF").ClickAsync();
        await Expect(Page.Locator("body")).ToHaveAttributeAsync("data-printed", "yes");
        foreach (var paper in new[] { "A4", "Letter" })
        {
            var pages = await Office.PagesAsync(await Page.PdfAsync(new() { Format = paper, Landscape = true }));
            Assert.Equal(titles, pages.Skip(1), (title, page) => page.Contains(title) && page.Contains("Source:"));
            Assert.All(["Hide amounts", "Run settings", "Find a series", "Save"], control =>
                Assert.DoesNotContain(control, string.Concat(pages))
            );
        }
    }

    private static string SamplePath(string name) => Path.Combine(Repository.Root, "samples", name);

    /// <summary>Each row of the screen is the end of its row in the workbook, to the last digit shown, at the one scale of the table.</summary>
    private static void AssertShows(string[][] screen, byte[] content)
    {
        using var workbook = new OpenedWorkbook(content);
        static string NameOf(string key) =>
            string.Join(" / ", key.Split('|').Where(label => label is not ("" or "(All)")).DefaultIfEmpty("Total"));
        var rows = workbook.Rows.ToDictionary(row => NameOf(workbook.KeyOf(row)), workbook.AmountsOf);
        static double Read(string text) =>
            double.Parse(text, NumberStyles.Number | NumberStyles.AllowParentheses, CultureInfo.InvariantCulture);
        var scale = Math.Pow(
            1000,
            Math.Round(Math.Log(rows[screen[0][0]][^1].CachedValue.GetNumber() / Read(screen[0][^1]), 1000))
        );

        Assert.True(screen.Length > 2 && screen[0].Length > 4 && screen.Any(row => rows[row[0]][^1].HasFormula));
        foreach (var (text, cell) in screen.SelectMany(row => row.Skip(1).Zip(rows[row[0]].TakeLast(row.Length - 1))))
        {
            var lastDigit = Math.Pow(10, -text.TrimEnd(')').Split('.').Skip(1).Sum(decimals => decimals.Length));
            if (cell.CachedValue.IsBlank)
                Assert.Equal("–", text);
            else
                Assert.Equal(Read(text), cell.CachedValue.GetNumber() / scale, 0.5001 * lastDigit);
        }
    }

    private async Task AddScenarioAsync(string path)
    {
        var (workspace, dataSet) = (Server.Workspace, Guid.Parse(path.Split('/')[^1]));
        var run = await workspace.Runs.LoadAsync((await workspace.DataSets.GetAsync(dataSet)).LastRun.Id);
        var contract = new Override(SeriesKey.Of(("Region", "Europe")), Period.Month(2027, 12), OverrideKind.Set, 5e6)
        {
            Scenario = "Upside",
            Reason = "A new contract",
        };
        await new Plans(workspace).ChangeAsync(
            dataSet,
            new PlanChange([new Scenario("Upside"), contract], []),
            run,
            new()
        );
    }

    private Task<string> SeedStatementAsync(RunOptions options)
    {
        string[] lines = ["Goods", "Services", "Cost", "Tax"];
        var rows = TestWorkspace
            .Generated(leaves: 4)
            .Actuals.Rows.Zip(lines, (row, line) => new ActualsRow([line], row.Values));
        var formulas = Formula.ParseAll(
            "Revenue = Goods + Services\nMargin = Revenue - Cost\nProfit = Margin - Tax",
            lines
        );
        return SeedAsync(
            new NewVersion(
                new Actuals(["Account"], Period.Month(2020, 1), [.. rows]),
                Structure.OfFormulas("Account", formulas)
            ),
            options
        );
    }

    private Task<string> SeedAwkwardAsync()
    {
        var rows = TestWorkspace
            .Generated(leaves: 3)
            .Actuals.Rows.Zip(Labels, (row, label) => new ActualsRow([label], row.Values));
        return SeedAsync(
            new NewVersion(new Actuals(["Item"], Period.Month(2020, 1), [.. rows]), Structure.Parse("Item")),
            name: "../<b>Q4</b> plan"
        );
    }
}
