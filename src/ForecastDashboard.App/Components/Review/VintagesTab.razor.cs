using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.App.Components.Plan;
using ForecastDashboard.Files.Writing;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Review;

public sealed partial class VintagesTab
{
    private const int MostOthers = 4;

    private Content? _content;

    [Inject]
    private Preferences Preferences { get; set; } = null!;

    [Inject]
    private Downloads Downloads { get; set; } = null!;

    protected override Task BuildAsync() => PrepareAsync<Content>(MakeAsync, content => _content = content);

    private async Task<Content> MakeAsync(DataSetView view)
    {
        var shelf = Shelf;
        if (shelf.All.Count == 0)
            return new(
                null,
                PlanCharts.Against(
                    view,
                    $"{view.Series.Name}: the forecast, not published yet",
                    ("Forecast", view.Forecast),
                    view.RollUp
                ),
                null!,
                view.Source
            );

        var chosen = shelf.Named(view.State["vintage"]) ?? shelf.All[^1];
        var vintage = await shelf.ReadAsync(chosen, view);
        var others = await shelf.ReadAsync(shelf.All.TakeWhile(one => one != chosen).TakeLast(MostOthers), view);
        return new(
            vintage,
            VintageViews.Chart(view, vintage, others),
            VintageViews.Recipe(view, vintage),
            $"Source: {view.Info.Name}, as published in {vintage.Name}. Forecast Dashboard."
        );
    }

    private TableView Listed(Vintage shown) =>
        new(
            "Published versions",
            [
                new("Version"),
                new("Published"),
                new("By"),
                new("Forecast of"),
                new("Scenario"),
                new("Adjustments", count => View.Numbers.Plain(count)),
                new("Note"),
            ],
            [
                .. Shelf
                    .All.Reverse()
                    .Select(one => new TableRow([
                        one.Name,
                        Preferences.Time(one.PublishedAt),
                        one.Author,
                        $"{one.Summary.First.Label()} to {(one.Summary.First + (one.Summary.Horizon - 1)).Label()}",
                        PlanBook.TitleOf(one.Summary.Scenario),
                        one.Summary.Adjustments,
                        one.Summary.Note,
                    ])
                    {
                        Link = View.State.With("vintage", one.Name).Url,
                        IsStrong = one.Name == shown.Name,
                    }),
            ]
        );

    private async Task SaveAsync(Vintage vintage)
    {
        var name = $"{View.Info.Name} {vintage.Name}";
        var rollUp = View.RollUp;
        await Downloads.SaveAsync(name, "csv", await Task.Run(() => VintageViews.Forecasts(vintage, rollUp).ToCsv()));
    }

    private sealed record Content(Vintage? Vintage, Figure? Chart, TableView Recipe, string Source);
}
