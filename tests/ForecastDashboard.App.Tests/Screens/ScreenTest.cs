using System.Text.Json.Nodes;
using AngleSharp.Dom;
using Bunit;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.App.Tests.Screens;

/// <summary>A data set's screens, by default over straight lines whose forecasts can be worked out by hand.</summary>
public abstract class ScreenTest : PageTest
{
    private protected DataSetInfo DataSet { get; private set; }

    protected string Query => Uri.UnescapeDataString(Url.Split('?').ElementAtOrDefault(1) ?? "");

    protected string[] Figures =>
        [.. App.FindAll(".figure").Select(figure => string.Join(" | ", figure.Children.Select(TextOf)))];

    /// <summary>Fourteen quarters to 2023-Q2, counted by t from 0. The total is 430 + 9t.</summary>
    private protected static NewVersion Shop(SeriesKind kind = SeriesKind.Flow, FiscalCalendar calendar = default) =>
        new(
            new Actuals(
                ["Region", "Product"],
                Period.Quarter(2020, 1, calendar),
                [
                    Line("North/Tea", 100, 10),
                    Line("North/Coffee", 200, -2),
                    Line("South/Tea", 50, 1),
                    Line("South/Coffee", 80, 0),
                ]
            )
            {
                Kind = kind,
                Calendar = calendar,
            },
            Structure.Parse("Region * Product")
        );

    protected static ActualsRow Line(string labels, double start, double slope) =>
        new(labels.Split('/'), [.. Enumerable.Range(0, 14).Select(t => start + (slope * t))]);

    private protected async Task StartAsync(string screen, NewVersion version = null, RunOptions options = null)
    {
        DataSet = await Test.ForecastAsync("Shop", version ?? Shop(), options ?? TestWorkspace.Quick);
        await ShowAsync(screen);
    }

    protected Task ShowAsync(string screen) => OpenAsync($"data/{DataSet.Id}/{screen}");

    protected IElement Card(string title) =>
        App.FindAll(".card").First(card => card.QuerySelector("h2")?.TextContent.Contains(title) == true);

    /// <summary>The rows of a card's table, with a bar between cells.</summary>
    protected string[] Rows(string title) =>
        [.. Card(title).QuerySelectorAll("tbody tr").Select(row => string.Join(" | ", row.Children.Select(TextOf)))];

    protected string[] Legend(string title) => [.. Card(title).QuerySelectorAll(".legend li").Select(TextOf)];

    protected JsonNode Chart(string title) =>
        JsonNode.Parse(Card(title).QuerySelector("plotly-figure").GetAttribute("figure"));

    protected JsonNode Trace(string title, string name) =>
        Chart(title)["traces"].AsArray().First(trace => (string)trace["name"] == name);
}
