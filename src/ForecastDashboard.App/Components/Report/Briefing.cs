using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Files;

namespace ForecastDashboard.App.Components.Report;

/// <summary>What the report and the deck say about the chosen series. Both are drawn from this, so they cannot disagree.</summary>
internal sealed class Briefing
{
    public Briefing(DataSetView view, IReadOnlyList<Series> chosen)
    {
        var (forecast, export) = (view.Forecast, view.ToExport());
        (Title, Source) = (view.Info.Name, view.Source);
        Subtitle =
        [
            $"Forecast for {forecast.First.Label()} to {(forecast.First + (forecast.Horizon - 1)).Label()}",
            $"Actuals to {view.Hierarchy.Last.Label()}{(view.Shown.Scenario.Name is { } name ? $" · {name}" : "")}",
        ];
        Sections = [.. chosen.Select(series => new BriefingSection(series == view.Series ? view : view.Showing(view.State.At(series.Key), view.Numbers)))];
        Summary = Sections.Count < 2 ? null : Summarise(view.Numbers);
        (var accuracy, AccuracyNote) = export.Backtest();
        Accuracy = accuracy is null ? null : Scored(accuracy, view.Numbers);
        Assumptions = new("Assumptions", [new("Subject"), new("Assumption")], [.. export.Assumptions().Select(assumption => new TableRow([assumption.Name, assumption.Value]))]);
    }

    public string Title { get; }

    public IReadOnlyList<string> Subtitle { get; }

    public string Source { get; }

    /// <summary>Each series' headline; null where there is only one.</summary>
    public TableView? Summary { get; }

    public IReadOnlyList<BriefingSection> Sections { get; }

    /// <summary>Null where there is no backtest, and <see cref="AccuracyNote"/> then says why.</summary>
    public TableView? Accuracy { get; }

    public string AccuracyNote { get; }

    public TableView Assumptions { get; }

    private static TableView Scored(Accuracy accuracy, Numbers numbers)
    {
        var scale = numbers.For(accuracy.ByLevel.Select(row => row.Scores[Measure.Mae] ?? 0));
        return new(
            "How past forecasts did",
            [
                new("Level"), new("Average miss", scale.Cell) { Term = "MAE" }, new("Miss in percent", percent => scale.Percent(percent / 100)) { Term = "MAPE" },
                new("Bias", percent => scale.Growth(percent / 100)) { Term = "MPE" }, new("In 80% range", share => scale.Percent(share, 0)) { Term = "Coverage" },
            ],
            [.. accuracy.ByLevel.SkipLast(1).Select(row => new TableRow([row.Level, row.Scores[Measure.Mae], row.Scores[Measure.Mape], row.Scores[Measure.Mpe], row.Scores[Measure.Coverage80]]))])
        { Units = scale.Units };
    }

    private TableView Summarise(Numbers numbers)
    {
        var (first, scale) = (Sections[0].Headline, numbers.For(Sections.SelectMany(section => new[] { section.Headline.Point.Mean, section.Headline.Prior ?? 0 })));
        return new(
            $"Outlook for {first.Point.Period.Label()}",
            [
                new("Series"), new(first.PriorPeriod.Label(), scale.Cell), new(first.Point.Period.Label(), scale.Cell) { IsForecast = true }, new("Change", scale.Cell), new("Growth", scale.Growth),
                new("80% low", scale.Cell) { Term = "80% range" }, new("80% high", scale.Cell) { Term = "80% range" },
            ],
            [.. Sections.Select(section => (section.Name, section.Headline, Range: section.Headline.Point.Interval(0.80))).Select(row => new TableRow(
                [row.Name, row.Headline.Prior, row.Headline.Point.Mean, row.Headline.Change, row.Headline.Growth, row.Range.Low, row.Range.High]))])
        { Units = scale.Units };
    }
}
