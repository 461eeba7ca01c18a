using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Report;

/// <summary>
/// What the report and the deck say about the chosen series. Both are drawn from this, so they cannot disagree.
/// </summary>
internal sealed class Briefing
{
    private const int PastYears = 3;
    private const int MostYears = 9;

    public Briefing(DataSetView view, IReadOnlyList<Series> chosen)
    {
        var forecast = view.Forecast;
        var export = view.ToExport();
        Title = view.Info.Name;
        Source = view.Source;
        Subtitle =
        [
            $"Forecast for {forecast.First.Label()} to {(forecast.First + (forecast.Horizon - 1)).Label()}",
            $"Actuals to {view.Hierarchy.Last.Label()}{(view.Shown.Scenario.Name is { } name ? $" · {name}" : "")}",
            .. new[] { view.Shown.OutOfDateNotice }.OfType<string>(),
        ];
        Sections =
        [
            .. chosen.Select(series => new BriefingSection(
                series == view.Series ? view : view.Showing(view.State.At(series.Key), view.Numbers)
            )),
        ];
        Summary = Sections.Count < 2 ? null : Summarise(view.Numbers, IsTop(chosen[0], chosen));
        Years = ByYear(view, chosen);
        (var accuracy, AccuracyNote) = export.Backtest();
        Accuracy = accuracy is null ? null : Scored(accuracy, view.Numbers);
        Assumptions = new(
            "Assumptions",
            [new("Subject"), new("Assumption")],
            [
                .. export
                    .Assumptions(period => period.Label())
                    .Select(assumption => new TableRow([assumption.Name, assumption.Value])),
            ]
        );
    }

    public string Title { get; }

    public IReadOnlyList<string> Subtitle { get; }

    public string Source { get; }

    /// <summary>Each series' headline; null where there is only one.</summary>
    public TableView? Summary { get; }

    /// <summary>
    /// The latest years and those ahead; null where the forecast finishes no year, or more than a page can hold.
    /// </summary>
    public TableView? Years { get; }

    public IReadOnlyList<BriefingSection> Sections { get; }

    /// <summary>Null where there is no backtest, and <see cref="AccuracyNote"/> then says why.</summary>
    public TableView? Accuracy { get; }

    public string AccuracyNote { get; }

    public TableView Assumptions { get; }

    private static TableView? ByYear(DataSetView view, IReadOnlyList<Series> chosen)
    {
        var grid = new PeriodGrid(view.Forecast, Frequency.Year, PastYears);
        if (chosen.Count == 0 || grid.Count == grid.Past || grid.Count > MostYears)
            return null;

        var scale = view.Numbers.For(chosen.SelectMany(grid.Of));
        string State(int year)
        {
            if (year < grid.Past)
                return "actual";
            return grid.IsUnderWay(year) ? "outlook" : "forecast";
        }

        return new(
            "Year by year",
            [
                new("Series"),
                .. Enumerable
                    .Range(0, grid.Count)
                    .Select(year => new TableColumn($"{grid[year].Label()} {State(year)}", scale.Cell)
                    {
                        IsForecast = year >= grid.Past,
                    }),
            ],
            [
                .. chosen.Select(series => new TableRow([
                    series.Name,
                    .. grid.Of(series).Select(value => (TableCell)value),
                ])
                {
                    IsStrong = IsTop(series, chosen),
                }),
            ]
        )
        {
            Units = scale.Units,
        };
    }

    /// <summary>Whether a series is the first of a list, and some of its parts follow it.</summary>
    private static bool IsTop(Series series, IReadOnlyList<Series> chosen) =>
        series == chosen[0] && series.Splits.Any(split => split.Parts.Any(part => chosen.Contains(part.Series)));

    private static TableView Scored(Accuracy accuracy, Numbers numbers)
    {
        var scale = numbers.For(accuracy.ByLevel.Select(row => row.Scores[Measure.Mae] ?? 0));
        return new(
            "How past forecasts did",
            [
                new("Level"),
                new("Average miss", scale.Cell) { Term = "MAE" },
                new("Miss in percent", percent => scale.Percent(percent / 100)) { Term = "MAPE" },
                new("Bias", percent => scale.Growth(percent / 100)) { Term = "MPE" },
                new("In 80% range", share => scale.Percent(share, 0)) { Term = "Coverage" },
            ],
            [
                .. accuracy
                    .ByLevel.SkipLast(1)
                    .Select(row => new TableRow([
                        row.Level,
                        row.Scores[Measure.Mae],
                        row.Scores[Measure.Mape],
                        row.Scores[Measure.Mpe],
                        row.Scores[Measure.Coverage80],
                    ])),
            ]
        )
        {
            Units = scale.Units,
        };
    }

    private TableView Summarise(Numbers numbers, bool firstIsTotal)
    {
        var first = Sections[0].Headline;
        var scale = numbers.For(
            Sections.SelectMany(section => new[] { section.Headline.Point.Mean, section.Headline.Prior ?? 0 })
        );
        return new(
            $"Outlook for {first.Point.Period.Label()}",
            [
                new("Series"),
                new(first.PriorPeriod.Label(), scale.Cell),
                new(first.Point.Period.Label(), scale.Cell) { IsForecast = true },
                new("Change", scale.Cell),
                new("Growth", scale.Growth),
                new("80% low", scale.Cell) { Term = "80% range" },
                new("80% high", scale.Cell) { Term = "80% range" },
            ],
            [
                .. Sections
                    .Select(section => (section.Name, section.Headline, Range: section.Headline.Point.Interval(0.80)))
                    .Select(
                        (row, i) =>
                            new TableRow([
                                row.Name,
                                row.Headline.Prior,
                                row.Headline.Point.Mean,
                                row.Headline.Change,
                                row.Headline.Growth,
                                row.Range.Low,
                                row.Range.High,
                            ])
                            {
                                IsStrong = i == 0 && firstIsTotal,
                            }
                    ),
            ]
        )
        {
            Units = scale.Units,
        };
    }
}
