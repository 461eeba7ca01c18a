using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsvHelper;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.Services;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class DownloadJourneys : BrowserTest
{
    private const string Source =
        "Source: Sales, actuals to Dec 2023. Add up the lines (bottom-up). Forecast Dashboard.";

    [Fact]
    public async Task A_fan_saves_as_a_light_slide_with_its_title_legend_source_and_numbers()
    {
        var version = TestWorkspace.Generated();
        await Tab.GoAsync($"{await SeedAsync(version, TestWorkspace.Quick)}/explore?method=bottom-up");
        await Tab.SetDarkAsync(true);
        var fan = Tab.Chart("actual and forecast");

        var (name, png) = await SaveAsync(fan, "PNG for a slide");
        Assert.Equal("Total monthly actual and forecast.png", name);
        await Tab.AssertSlideAsync(png);

        var texts = Charts.TextsOf((await SaveAsync(fan, "SVG")).Content).ToHashSet();
        Assert.Superset(
            new HashSet<string>
            {
                "Total: monthly, actual and forecast",
                "Actual",
                "Forecast",
                "80% range",
                "95% range",
                "Jan 2024",
                Source,
            },
            texts
        );

        await Tab.ChooseAsync("Save", "Copy image", fan);
        await Expect(Page.GetByText("The chart is on the clipboard.")).ToBeVisibleAsync();
        var copied = await Page.EvaluateAsync<string>(
            "async () => btoa(Array.from(new Uint8Array(await (await (await navigator.clipboard.read())[0].getType('image/png')).arrayBuffer()), byte => String.fromCharCode(byte)).join(''))"
        );
        await Tab.AssertSlideAsync(Convert.FromBase64String(copied));

        var rows = RowsOf((await SaveAsync(fan, "Numbers as CSV")).Content);
        double Total(int period) => version.Actuals.Rows.Sum(row => row.Values[period]);
        Assert.Equal(["Period", "Actual", "Forecast", "80% low", "80% high", "95% low", "95% high"], rows[0]);
        Assert.Equal(["2020-01", "2024-01"], [rows[1][0], rows[49][0]]);
        Assert.Equal(Total(0), double.Parse(rows[1][1], CultureInfo.InvariantCulture), 1e-9);
        Assert.Equal(
            Total(47) + ((Total(47) - Total(0)) / 47),
            double.Parse(rows[49][2], CultureInfo.InvariantCulture),
            1e-9
        );
    }

    [Fact]
    public async Task Every_chart_and_table_of_Explore_and_Accuracy_saves_what_it_shows()
    {
        await Tab.GoAsync(
            $"{await SeedAsync(options: TestWorkspace.Quick with { AllFrequencies = true })}/explore?method=bottom-up"
        );
        var (charts, tables) = (0, 0);
        foreach (var screen in new[] { "Explore", "Accuracy" })
        {
            await Tab.ShowAsync(screen);
            foreach (var view in await Tab.ViewsAsync())
            {
                await Tab.ShowViewAsync(view);
                foreach (var card in await Page.Locator(".chart-card").AllAsync())
                {
                    Assert.Superset(
                        new HashSet<string> { await card.Locator("h2").InnerTextAsync(), Source },
                        Charts.TextsOf((await SaveAsync(card, "SVG")).Content).ToHashSet()
                    );
                    charts++;
                }

                foreach (var card in await Page.Locator(".card:has(table)").AllAsync())
                {
                    var rows = RowsOf(
                        (
                            await Tab.DownloadAsync(() =>
                                card.GetByRole(AriaRole.Button, new() { Name = "CSV of" }).ClickAsync()
                            )
                        ).Content
                    );
                    Assert.Equal(
                        (await card.Locator("tbody tr").CountAsync(), await card.Locator("th[scope=col]").CountAsync()),
                        (rows.Count - 1, rows[^1].Length)
                    );
                    tables++;
                }
            }
        }

        Assert.Equal((11, 11), (charts, tables));
    }

    [Fact]
    public async Task The_parts_of_a_series_save_as_one_zip_of_slides()
    {
        await Tab.GoAsync($"{await SeedAsync(options: TestWorkspace.Quick)}/explore?tab=parts");

        var files = FilesOf((await Tab.DownloadAsync(() => Tab.ChooseAsync("Save all", "Zip of PNG slides"))).Content);

        Assert.Equal(["001 Group 1.png", "002 Group 2.png"], files.Keys);
        foreach (var png in files.Values)
            await Tab.AssertSlideAsync(png);
    }

    [Fact]
    public async Task Markup_and_formulas_in_labels_stay_text_on_screen_and_in_files()
    {
        string[] labels =
        [
            "<b>Bold</b> &amp; co",
            "<a href=\"/\">Link</a>",
            "=SUM(A1:A2)",
            "+Plus",
            "-Minus",
            "@At",
            "../%{y}, \"R&D;\"",
        ];
        var rows = TestWorkspace
            .Generated(labels.Length)
            .Actuals.Rows.Zip(labels, (row, label) => new ActualsRow([label], row.Values));
        await Tab.GoAsync(
            $"{await SeedAsync(new NewVersion(new Actuals(["Line"], Period.Month(2020, 1), [.. rows]), Structure.Parse("Line")), TestWorkspace.Quick)}/explore"
        );
        var all = labels.ToHashSet();

        await Expect(Page.GetByRole(AriaRole.Treeitem)).ToHaveCountAsync(labels.Length + 1);
        Assert.Superset(all, (await Page.Locator("[role=treeitem] .label").AllInnerTextsAsync()).ToHashSet());
        var stack = Tab.Chart("Total by");
        Assert.Empty(labels.Except(Charts.TextsOf((await SaveAsync(stack, "SVG")).Content)));
        Assert.Equal(
            labels.Select(label => label[0] is '<' or '.' ? label : $"'{label}").Order(),
            RowsOf((await SaveAsync(stack, "Numbers as CSV")).Content)[0][1..].Order()
        );

        using var csv = new MemoryStream(
            (await Tab.DownloadAsync(() => Tab.ChooseAsync("Export", "Every forecast as CSV"))).Content
        );
        Assert.Superset(
            all,
            DataFile
                .Read(csv, "forecast.csv", new ReadOptions { Value = "forecast" })
                .Hierarchy.Series.Select(series => series.Name)
                .ToHashSet()
        );

        await Tab.ShowViewAsync("Parts");
        await Expect(Tab.Chart("size and growth").Locator(".slicetext a")).ToHaveCountAsync(0);
        var files = FilesOf((await Tab.DownloadAsync(() => Tab.ChooseAsync("Save all", "Zip of SVG charts"))).Content);
        Assert.All(files.Keys, name => Assert.Matches(@"^\d{3} [\w ()&+-]+\.svg$", name));
        Assert.Equal(
            labels.Select(label => $"{label}: monthly, actual and forecast").Order(),
            files.Values.Select(svg => Charts.TextsOf(svg).Single(text => text.Contains(": monthly"))).Order()
        );

        foreach (var label in new[] { labels[0], labels[2], labels[^1] })
        {
            await Tab.Role(AriaRole.Treeitem, label).ClickAsync();
            await Expect(Tab.Heading).ToHaveTextAsync(label);
        }
    }

    private static List<string[]> RowsOf(byte[] csv)
    {
        using var parser = new CsvParser(
            new StreamReader(new MemoryStream(csv), Encoding.UTF8),
            CultureInfo.InvariantCulture
        );
        List<string[]> rows = [];
        while (parser.Read())
            rows.Add(parser.Record);
        return rows;
    }

    private static Dictionary<string, byte[]> FilesOf(byte[] zip)
    {
        using var archive = new ZipArchive(new MemoryStream(zip));
        return archive.Entries.ToDictionary(
            entry => entry.FullName,
            entry =>
            {
                using var reader = new BinaryReader(entry.Open());
                return reader.ReadBytes((int)entry.Length);
            }
        );
    }

    private Task<(string Name, byte[] Content)> SaveAsync(ILocator chart, string entry) =>
        Tab.DownloadAsync(() => Tab.ChooseAsync("Save", entry, chart));
}
