using System.Globalization;
using Bunit;
using DocumentFormat.OpenXml.Packaging;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Report;
using ForecastDashboard.Workspace;
using ForecastDashboard.Workspace.Reporting;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using Microsoft.Extensions.DependencyInjection;
using MudBlazor;
using Charts = DocumentFormat.OpenXml.Drawing.Charts;

namespace ForecastDashboard.App.Tests.Report;

public sealed class ReportPageTests : PageTest
{
    private static readonly RunOptions Quick = new()
    {
        Horizon = 12,
        Fit = new() { Model = Model.Find("snaive") },
    };

    private DataSetInfo _dataSet;

    private IEnumerable<string> Titles => App.FindAll(".pack-page h2").Select(TextOf);

    private IEnumerable<string> Fans =>
        App.FindAll(".pack-page")
            .Where(page => TextOf(page).Contains("how sure it is"))
            .SelectMany(page => page.QuerySelectorAll("figcaption strong").Select(TextOf));

    [Fact]
    public async Task A_section_with_no_data_is_left_out_and_is_marked_so()
    {
        await StartAsync("report");

        Assert.Equal(
            [
                "Outlook for 2024",
                "Statement for Dec 2023",
                "2023 by month",
                "From last year to the actual",
                "The largest variances for Dec 2023",
                "Year by year",
                "The forecast to Dec 2024, and how sure it is",
                "What the forecast assumes",
                "How past forecasts did",
            ],
            Titles
        );
        Assert.Contains("Bridge from budget (no data)", App.FindAll(".side label").Select(TextOf));
    }

    [Fact]
    public async Task Sections_their_order_and_the_fans_are_kept_on_leaving_and_make_the_deck_of_another_screen()
    {
        await StartAsync("report");
        Assert.Equal(["Total", "Group 1", "Group 2"], Fans);

        await ToggleAsync("Outlook");
        await ClickAsync("Move down: Statement");
        await ToggleAsync("Group 1");
        await ToggleAsync("Group 2 / Item 4");
        await OpenAsync($"data/{_dataSet.Id}/explore");
        await ChooseAsync("Export", "PowerPoint deck");
        await OpenAsync($"data/{_dataSet.Id}/report");

        Assert.Equal(["2023 by month", "Statement for Dec 2023"], Titles.Take(2));
        Assert.Equal(["Total", "Group 2", "Group 2 / Item 4"], Fans);
        using var deck = PresentationDocument.Open(new MemoryStream(Assert.Single(Saved).Content), false);
        Assert.StartsWith("2023 by month", deck.PresentationPart.SlideParts.ElementAt(1).Slide.InnerText);
    }

    [Fact]
    public async Task A_bookmark_names_the_fans_even_with_the_address_s_own_signs_and_one_that_has_gone_is_named()
    {
        string[] labels = [@"a|b", "none", "x&z"];
        var rows = TestWorkspace
            .Generated(leaves: 3)
            .Actuals.Rows.Zip(labels, (row, label) => new ActualsRow([label], row.Values));
        var included = Uri.EscapeDataString(@"Item=a\|b|Item=x&z|Item=Closed");

        await StartAsync(
            $"report?include={included}",
            new(new(["Item"], Period.Month(2020, 1), [.. rows]), Structure.Parse("Item"))
        );

        Assert.Equal(["a|b", "x&z"], Fans);
        Assert.Contains("no longer has Item=Closed", Text("[role=alert]"));
    }

    [Fact]
    public async Task An_empty_pack_says_what_to_do()
    {
        await StartAsync("explore");
        await new Packs(Workspace).ChangeAsync(_dataSet.Id, settings =>
            settings with
            {
                Sections = [PackSection.Scenarios],
            }
        );

        await OpenAsync($"data/{_dataSet.Id}/report");

        Assert.Contains("Tick the sections", Text(".desk"));
        Assert.True(Control("Print or save as PDF").HasAttribute("disabled"));
    }

    [Fact]
    public async Task A_template_is_kept_until_it_is_removed_and_a_bad_one_changes_nothing()
    {
        await StartAsync("report");
        await ClickAsync("Save as PowerPoint");

        Upload(Saved[0].Content, "house.pptx");
        await UntilAsync(() => Assert.Contains("house.pptx", Text(".side")));
        await UntilAsync(() => Control("Remove the template"));
        Upload("a,b"u8.ToArray(), "figures.csv");

        await UntilAsync(() => Assert.Contains("\"figures.csv\" cannot be the template", Text("[role=alert]")));
        Assert.Equal("house.pptx", (await new Packs(Workspace).SettingsAsync(_dataSet.Id)).Template);
        await ClickAsync("Save as PowerPoint");
        Office.AssertValidDeck(Saved[1].Content);
        await ClickAsync("Remove the template");
        await UntilAsync(() => Assert.DoesNotContain("house.pptx", Text(".side")));
    }

    [Fact]
    public async Task Presentation_mode_hides_the_pack_s_amounts_and_warns_that_files_have_them()
    {
        await StartAsync("report");
        var outlook = Text(".pack-value");

        await ClickAsync("Hide amounts");

        await UntilAsync(() => Assert.DoesNotContain(outlook, Text(".pack")));
        Assert.DoesNotMatch(@"\d,\d{3}", Text(".pack"));
        Assert.Contains("Saved files show the amounts", Text(".side"));
    }

    [Fact]
    public async Task The_deck_draws_the_forecast_of_the_address_in_the_chosen_scale()
    {
        var run = await StartAsync(
            "report?include=Total&method=bottom-up&roll-up=quarter",
            display: new()
            {
                Currency = "$",
                Unit = 1e3,
                Scale = 1e6,
            }
        );

        await ClickAsync("Save as PowerPoint");

        var (name, content) = Assert.Single(Saved);
        Office.AssertValidDeck(content);
        using var deck = PresentationDocument.Open(new MemoryStream(content), false);
        var fan = deck.PresentationPart.SlideParts.SelectMany(slide => slide.ChartParts).Last().ChartSpace;
        var drawn = fan.Descendants<Charts.LineChartSeries>()
            .Single(line => line.SeriesText.InnerText.EndsWith("Forecast", StringComparison.Ordinal))
            .GetFirstChild<Charts.Values>()
            .Descendants<Charts.NumericValue>()
            .Select(value => double.Parse(value.Text, CultureInfo.InvariantCulture));
        var expected = Outlook
            .Of(
                run.Reconcile(new() { Method = Reconciler.BottomUp }),
                run.Hierarchy[SeriesKey.Total],
                Frequency.Quarter
            )
            .Future.Select(point => point.Mean / 1000);
        Assert.Equal(expected, drawn.Skip(1), (left, right) => Math.Abs(left - right) < 1e-12);
        Assert.Contains("$ millions", fan.InnerText);
        Assert.Equal("Sales pack 2023-Q4.pptx", name);
    }

    [Theory]
    [InlineData(1, 1e3, "$ thousands", ",_)")]
    [InlineData(1e6, null, "$ millions", "0_)")]
    [InlineData(1e6, 1e3, "$ millions", "0_)")]
    public async Task The_workbook_keeps_the_file_s_numbers_and_names_the_units_that_it_shows(
        double unit,
        double? scale,
        string units,
        string format
    )
    {
        var run = await StartAsync(
            "explore",
            display: new()
            {
                Currency = "$",
                Unit = unit,
                Scale = scale,
            }
        );

        await ChooseAsync("Export", "Excel workbook");

        using var workbook = new OpenedWorkbook(Assert.Single(Saved).Content);
        workbook.AssertEquals(run.Reconcile(new()));
        Assert.StartsWith($"In {units}", workbook.Outline.Cell("A2").GetText());
        Assert.Contains(format, workbook.AmountsOf("(All)|(All)")[0].Style.NumberFormat.Format);
    }

    [Fact]
    public async Task A_roll_up_that_the_forecast_does_not_finish_is_refused_and_not_saved_empty()
    {
        _dataSet = await Test.ForecastAsync(options: Quick with { Horizon = 6 });
        await OpenAsync($"data/{_dataSet.Id}/explore?roll-up=year");

        await ChooseAsync("Export", "Every forecast as CSV");

        Assert.Empty(Saved);
        await UntilAsync(() => Assert.Contains("finishes no year", Text(".mud-snackbar")));
    }

    [Fact]
    public async Task No_file_goes_to_someone_who_has_lost_the_data_set_though_the_page_still_holds_it()
    {
        var run = await StartAsync("explore");
        var view = App.FindComponent<CascadingValue<DataSetView>>().Instance.Value;
        var mallory = await Test.SignInAsync("Mallory");
        var stranger = new Exports(
            new Exporting(mallory),
            new Packs(mallory),
            Context.Services.GetRequiredService<Downloads>(),
            Context.Services.GetRequiredService<ISnackbar>()
        );

        foreach (var save in new[] { stranger.SaveWorkbookAsync, stranger.SaveDeckAsync, stranger.SaveCsvAsync })
            await App.InvokeAsync(() => save(view));

        Assert.Same(run, view.Fitted);
        Assert.Empty(Saved);
        await UntilAsync(() => Assert.Contains("is not shared with you", Text(".mud-snackbar")));
    }

    private async Task<FittedRun> StartAsync(string screen, NewVersion version = null, DisplaySettings display = null)
    {
        _dataSet = await Test.ForecastAsync(version: version, options: Quick);
        if (display is not null)
            await new DataSetSettings(Workspace).SaveDisplayAsync(_dataSet.Id, display);
        await OpenAsync($"data/{_dataSet.Id}/{screen}");
        return await Workspace.Runs.LoadAsync(_dataSet.LastRun.Id);
    }

    private void Upload(byte[] content, string name) =>
        App.FindComponent<TemplatePicker>()
            .FindComponent<InputFile>()
            .UploadFiles(InputFileContent.CreateFromBinary(content, name));

    private Task ToggleAsync(string series) =>
        ActAsync(() =>
        {
            var box = App.FindAll(".side label").Single(label => TextOf(label) == series).QuerySelector("input");
            return box.ChangeAsync(new ChangeEventArgs { Value = !box.HasAttribute("checked") });
        });
}
