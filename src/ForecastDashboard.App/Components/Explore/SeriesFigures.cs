using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Explore;

/// <summary>The charts of one series and of its parts.</summary>
internal static class SeriesFigures
{
    /// <summary>
    /// How many past periods a fan shows unless all are asked for: enough for the season to be seen, and for the
    /// forecast to stay wide.
    /// </summary>
    public static int RecentHistory(this Outlook outlook) =>
        Math.Max(
            3 * outlook.Future.Count,
            outlook.Frequency switch
            {
                Frequency.Day => 140,
                Frequency.Week => 104,
                _ => 48,
            }
        );

    /// <summary>A series' fan from its first actual, with its outliers and the scenario's breaks marked.</summary>
    public static Figure FanOf(this DataSetView view, Outlook outlook, int history)
    {
        FanPoint[] points =
        [
            .. Fan.PointsOf(outlook, history).SkipWhile(point => !point.IsForecast && double.IsNaN(point.Actual)),
        ];
        int PlaceOf(Period period) =>
            points.Length == 0 ? -1 : period.Within(outlook.Frequency, view.Hierarchy.Calendar) - points[0].Period;
        var fan = Fan.Of(
            $"{outlook.Series.Name}: {view.Subject(outlook)}, actual and forecast",
            points,
            view.InkOf(outlook.Series),
            view.Numbers,
            view.SignOf(outlook.Series)
        ) with
        {
            Dividers =
            [
                .. view
                    .Shown.Scenario.Breaks.Select(period =>
                        (Before: PlaceOf(period), Label: $"Break, {period.Label()}")
                    )
                    .Where(divider => divider.Before > 0 && divider.Before < points.Length),
            ],
        };

        var outliers = view.Fitted.OutliersOf(outlook.Series).ToLookup(outlier => PlaceOf(outlier.Period));
        double[] marked =
        [
            .. points.Select((point, i) => outliers.Contains(i) && !point.IsForecast ? point.Actual : double.NaN),
        ];
        return !marked.Any(double.IsFinite)
            ? fan
            : fan.With(
                new DotMark("Outlier", marked, Ink.Fall)
                {
                    Hollow = true,
                    Notes = [.. points.Select((_, i) => string.Join("; ", outliers[i].Select(Describe)))],
                }
            );
    }

    /// <summary>The selected series' forecast and ranges, after its latest actuals.</summary>
    public static TableView FanTable(this DataSetView view, int history)
    {
        var sign = view.SignOf(view.Series);
        var points = Fan.PointsOf(view.Outlook, history);
        var stored = Fan.Table($"{view.Series.Name}: the numbers", points, view.Numbers);
        TableRow AsRead(TableRow row, FanPoint point) =>
            row with
            {
                Cells =
                [
                    row.Cells[0],
                    ReadViews.Showing(sign * point.Actual, point.Actual),
                    ReadViews.Showing(sign * point.Forecast, point.Forecast),
                    .. ReadViews.EndsOf(point.Range80, sign),
                    .. ReadViews.EndsOf(point.Range95, sign),
                ],
            };

        return stored with
        {
            Rows = [.. stored.Rows.Zip(points, AsRead)],
        };
    }

    /// <summary>A line for the forecast periods of a fan, setting out from its last actual.</summary>
    public static LineMark Overlay(this Figure fan, Outlook shown, string name, IEnumerable<double> future, Ink ink) =>
        new(name, [.. Enumerable.Repeat(double.NaN, fan.Categories.Count - shown.Future.Count), .. future], ink)
        {
            Stroke = Stroke.Dashed,
            Width = 1.8,
            Anchor = fan
                .Marks.OfType<LineMark>()
                .Select(line => line.Anchor)
                .FirstOrDefault(anchor => anchor is not null),
        };

    /// <summary>The parts of the selected series standing on one another, under its own line.</summary>
    public static Figure StackOf(this DataSetView view, Split split)
    {
        var grid = new PeriodGrid(view.Forecast, view.RollUp, Math.Max(12, Math.Min(view.Outlook.Future.Count, 36)));
        var parts = view.Colours.Largest(split);
        List<Mark> marks =
        [
            .. parts.Shown.Select(part => new BarMark(part.Signed(), grid.Of(part), view.InkOf(part.Series))
            {
                Link = view.LinkTo(part),
            }),
        ];
        if (parts.Tail.Count > 0)
            marks.Add(
                new BarMark(view.Other(parts.Tail.Count), grid.OfTail(view.Series, parts), Ink.Other)
                {
                    Link = (view.State with { Tab = ExplorePage.PartsTab }).Url,
                }
            );

        // The top of the stack is the total, unless some parts point down.
        var sign = view.SignOf(view.Series);
        if (marks.Exists(mark => mark.Values.Any(value => sign * value < 0)))
            marks.Add(new LineMark(view.Series.Name, grid.Of(view.Series), Ink.Text) { Width = 1.8 });
        return new Figure($"{view.Series.Name} by {view.PartNoun}", grid.Labels(), marks, view.Numbers)
        {
            Subtitle = grid.Note(),
            Sign = sign,
            Stacked = true,
            FromZero = true,
            ForecastFrom = grid.Past < grid.Count ? grid.Past : null,
            Ticks = Fan.Ticks([.. Enumerable.Range(0, grid.Count).Select(i => grid[i])]),
        };
    }

    public static string[] Labels(this PeriodGrid grid) =>
        [.. Enumerable.Range(0, grid.Count).Select(i => grid[i].Label() + (grid.IsUnderWay(i) ? "*" : ""))];

    public static string? Note(this PeriodGrid grid) =>
        Enumerable.Range(0, grid.Count).Any(grid.IsUnderWay) ? Fan.PartlyActualNote : null;

    public static string Other(this DataSetView view, int count) => $"Other ({view.Numbers.Plain(count)})";

    /// <summary>"monthly", or "quarter-end balance".</summary>
    private static string Subject(this DataSetView view, Outlook outlook) =>
        view.Hierarchy.KindOf(outlook.Series) == SeriesKind.Balance
            ? $"{outlook.Frequency.Noun()}-end balance"
            : outlook.Frequency.Adjective().ToLowerInvariant();

    private static string Describe(Outlier outlier)
    {
        var kind = outlier.Kind switch
        {
            OutlierKind.OneOff => "a one-off",
            OutlierKind.Fading => "a shock that fades",
            _ => "a shift in level",
        };
        return $"{outlier.Period.Label()}: {kind}{(outlier.Discounted ? ", discounted" : "")}";
    }
}
