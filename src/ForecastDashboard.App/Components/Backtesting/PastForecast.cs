using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Backtesting;

/// <summary>One origin's forecast of the selected series, over what then happened.</summary>
internal static class PastForecast
{
    /// <summary>The forecasts from this many origins on either side are drawn faintly behind the chosen one.</summary>
    private const int Neighbours = 3;

    public static (Figure Figure, TableView Table, string Label) Of(DataSetView view, Accuracy accuracy, int origin)
    {
        var forecast = accuracy.ForecastAt(origin);
        var made = Outlook.Of(forecast, view.Series, view.RollUp);
        var label = forecast.Hierarchy.Last.Label();
        var actuals = ActualsAround(view, accuracy, made);
        double[] Along(Outlook outlook, Func<OutlookPoint, double> value) =>
            [
                .. actuals.Select(actual =>
                    outlook.Future.FirstOrDefault(point => point.Period == actual.Period) is { } point
                        ? value(point)
                        : double.NaN
                ),
            ];

        var ink = view.InkOf(view.Series);
        var first = actuals.FindIndex(actual => actual.Period == made.Future.ElementAtOrDefault(0)?.Period);
        (int, double)? anchor = first > 0 && actuals[first - 1].Actual is { } known ? (first - 1, known) : null;
        BandMark Band(string name, double level, double opacity) =>
            new(
                name,
                Along(made, point => point.Interval(level).Low),
                Along(made, point => point.Interval(level).High),
                ink,
                opacity
            )
            {
                Anchor = anchor,
            };
        List<Mark> marks =
        [
            Band("95% range", 0.95, 0.14),
            Band("80% range", 0.80, 0.24),
            .. NeighboursOf(origin, accuracy)
                .Select(other => new LineMark(
                    $"From {other.Hierarchy.Last.Label()}",
                    Along(Outlook.Of(other, view.Series, view.RollUp), point => point.Mean),
                    Ink.Other
                )
                {
                    Width = 1.4,
                    Stroke = Stroke.Dotted,
                }),
            new LineMark("Actual", [.. actuals.Select(actual => actual.Actual ?? double.NaN)], Ink.Text)
            {
                Width = 1.8,
            },
            new LineMark($"Forecast from {label}", Along(made, point => point.Mean), ink)
            {
                Width = 2.5,
                Anchor = anchor,
            },
        ];
        var figure = new Figure(
            $"{view.Series.Name}: the forecast from {label} over the actuals",
            [.. actuals.Select(actual => actual.Period.Label())],
            marks,
            view.Numbers
        )
        {
            Ticks = Fan.Ticks([.. actuals.Select(actual => actual.Period)]),
            Sign = view.SignOf(view.Series),
            Dividers = first > 0 ? [(first, "Origin")] : [],
        };
        return (figure, Misses(view, made, label), label);
    }

    private static IEnumerable<Forecast> NeighboursOf(int origin, Accuracy accuracy)
    {
        var nearby = Enumerable.Range(origin - Neighbours, (2 * Neighbours) + 1);
        return nearby.Where(k => k >= 0 && k < accuracy.Origins && k != origin).Select(accuracy.ForecastAt);
    }

    /// <summary>The actuals that the backtest covers, and some history before them.</summary>
    private static List<ActualPoint> ActualsAround(DataSetView view, Accuracy accuracy, Outlook made)
    {
        const int LeastHistory = 8;
        var lastActual = view.Hierarchy.Last.Within(view.RollUp, view.Hierarchy.Calendar);
        var firstTested = accuracy.ForecastAt(0).First.Within(view.RollUp, view.Hierarchy.Calendar);
        var history = Math.Max(LeastHistory, 2 * made.Future.Count);
        return [.. view.Outlook.Past.TakeLast(lastActual - firstTested + history)];
    }

    private static string Where(OutlookPoint point, double actual)
    {
        if (double.IsNaN(actual))
            return "No actual";
        if (point.Interval(0.80).Contains(actual))
            return "Inside the 80% range";
        return point.Interval(0.95).Contains(actual) ? "Inside the 95% range" : "Outside both ranges";
    }

    private static TableView Misses(DataSetView view, Outlook made, string label)
    {
        var rows = made
            .Future.Join(
                view.Outlook.Past,
                point => point.Period,
                actual => actual.Period,
                (point, actual) => (Point: point, Miss: new Move(view.Series, actual.Actual ?? double.NaN, point.Mean))
            )
            .ToList();
        var scale = view.Numbers.For(rows.SelectMany(row => new[] { row.Miss.Before, row.Miss.After }));
        return new TableView(
            $"{view.Series.Name}: misses of the forecast from {label}",
            [
                new("Period"),
                new("Actual", scale.Cell),
                new("Forecast", scale.Cell),
                new("Forecast less actual", scale.Cell),
                new("Of the actual", scale.Growth),
                new("The actual fell"),
            ],
            [
                .. rows.Select(row => new TableRow([
                    row.Point.Period,
                    row.Miss.Before,
                    row.Miss.After,
                    row.Miss.Change,
                    row.Miss.Relative,
                    Where(row.Point, row.Miss.Before),
                ])),
            ]
        )
        {
            Units = scale.Units,
        }.AsRead(view.SignOf(view.Series));
    }
}
