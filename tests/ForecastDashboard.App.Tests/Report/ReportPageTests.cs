using System.Globalization;
using Bunit;
using DocumentFormat.OpenXml.Packaging;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Report;
using ForecastDashboard.Workspace;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;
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

    private IEnumerable<string> Sections => App.FindAll(".series .name").Select(TextOf);

    [Fact]
    public async Task The_report_starts_with_the_selected_series_and_its_parts_and_keeps_other_choices_in_the_address()
    {
        await StartAsync("report");
        Assert.Equal(["Total", "Group 1", "Group 2"], Sections);

        await ToggleAsync("Group 1");
        await ToggleAsync("Group 2 / Item 4");
        await UntilAsync(() => Assert.Equal(["Total", "Group 2", "Group 2 / Item 4"], Sections));
        var bookmark = Url;
        await OpenAsync("");
        await OpenAsync(bookmark);

        Assert.Equal(["Total", "Group 2", "Group 2 / Item 4"], Sections);
    }

    [Fact]
    public async Task The_report_of_a_statement_reaches_down_to_its_subtotals()
    {
        string[] lines = ["Goods", "Services", "Cost", "Tax"];
        var rows = TestWorkspace
            .Generated(leaves: 4)
            .Actuals.Rows.Zip(lines, (row, line) => new ActualsRow([line], row.Values));
        var formulas = Formula.ParseAll(
            "Revenue = Goods + Services\nMargin = Revenue - Cost\nProfit = Margin - Tax",
            lines
        );

        await StartAsync(
            "report",
            new NewVersion(
                new Actuals(["Account"], Period.Month(2020, 1), [.. rows]),
                Structure.OfFormulas("Account", formulas)
            )
        );

        Assert.Equal(["Profit", "Margin", "Tax", "Revenue"], Sections);
    }

    [Fact]
    public async Task The_years_stand_side_by_side_with_the_forecast_one_marked()
    {
        var run = await StartAsync("report?include=Total&method=bottom-up");

        var years = App.Find("table[aria-label='Year by year']");
        Assert.Equal(
            ["Series", "2021 actual", "2022 actual", "2023 actual", "2024 forecast"],
            years.QuerySelectorAll("thead th").Select(TextOf)
        );
        var expected = run.Reconcile(new() { Method = Reconciler.BottomUp })[SeriesKey.Total].Mean.Sum();
        Assert.Equal(
            expected,
            double.Parse(TextOf(years.QuerySelectorAll("tbody td")[^1]), CultureInfo.InvariantCulture),
            0.5
        );
    }

    [Fact]
    public async Task A_label_with_the_address_s_own_signs_can_be_chosen()
    {
        string[] labels = [@"a|b\", "none", "x=1,y=2&z"];
        var rows = TestWorkspace
            .Generated(leaves: 3)
            .Actuals.Rows.Zip(labels, (row, label) => new ActualsRow([label], row.Values));
        await StartAsync(
            "report",
            new NewVersion(new Actuals(["Item"], Period.Month(2020, 1), [.. rows]), Structure.Parse("Item"))
        );

        await ToggleAsync("Total");

        await UntilAsync(() => Assert.Equal(labels, Sections));
    }

    [Fact]
    public async Task A_series_that_has_gone_is_named_and_an_empty_report_says_what_to_do()
    {
        await StartAsync("report?include=Group%3DClosed");

        Assert.Contains("no longer has Group=Closed", Text("[role=alert]"));
        Assert.Contains("Tick the series", Text(".desk"));
        Assert.True(Control("Print or save as PDF").HasAttribute("disabled"));
    }

    [Fact]
    public async Task Presentation_mode_hides_the_report_s_amounts_and_warns_that_files_have_them()
    {
        await StartAsync("report");
        var outlook = Text(".figure-value");
        Assert.Contains(outlook, Text(".paper"));

        await ClickAsync("Hide amounts");

        await UntilAsync(() => Assert.DoesNotContain(outlook, Text(".paper")));
        await ClickAsync("Export");
        Assert.Contains("Shows amounts", Text("[role=menu]"));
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
        var fan = deck.PresentationPart.SlideParts.SelectMany(slide => slide.ChartParts).First().ChartSpace;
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
        Assert.Equal("Sales forecast.pptx", name);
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
        var stranger = new Exports(
            new Exporting(await Test.SignInAsync("Mallory")),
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

    private Task ToggleAsync(string series) =>
        ActAsync(() =>
        {
            var box = App.FindAll(".side label").Single(label => TextOf(label) == series).QuerySelector("input");
            return box.ChangeAsync(new ChangeEventArgs { Value = !box.HasAttribute("checked") });
        });
}
