using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Plan;

/// <summary>The charts that the Plan and Review screens share.</summary>
internal static class PlanCharts
{
    /// <summary>
    /// The selected series' forecast, after enough of its past to give it context and to show every break.
    /// It does not wait for ranges that are slow to come.
    /// </summary>
    public static FanPoint[] Points(DataSetView view, Forecast forecast, Frequency frequency)
    {
        var outlook = Outlook.Of(forecast, view.Series, frequency);
        var sinceBreak = view.Shown.Scenario.Breaks is [var first, ..]
            ? outlook.Past.Count(point => point.Period.End >= first.Start) + 4
            : 0;
        var history = Math.Max(Math.Max(8, 2 * outlook.Future.Count), sinceBreak);
        return Fan.PointsOf(outlook, history, withRanges: forecast.HasRangesAtHand());
    }

    /// <summary>A forecast's fan, with others as dashed lines. One that does not differ is left out.</summary>
    public static Figure Against(
        DataSetView view,
        string title,
        (string Name, Forecast Forecast) shown,
        Frequency frequency,
        params (string Name, Forecast Forecast)[] others
    )
    {
        var points = Points(view, shown.Forecast, frequency);
        var lines = others
            .Select(
                (other, k) =>
                    Line(other.Name, points, Outlook.Of(other.Forecast, view.Series, frequency), Ink.Muted) with
                    {
                        Stroke = k == 0 ? Stroke.Dashed : Stroke.Dotted,
                    }
            )
            .Where(line =>
                line.Values.Zip(points)
                    .Any(pair => Math.Abs(pair.First - pair.Second.Forecast) > 1e-9 * Math.Abs(pair.First))
            );
        return FanWith(view, title, shown.Name, points, [.. lines]);
    }

    /// <summary>
    /// A fan whose forecast has another name, with more marks and the breaks. Its table has a column for each.
    /// </summary>
    public static Figure FanWith(DataSetView view, string title, string name, FanPoint[] points, params Mark[] more)
    {
        var fan = Fan.Of(title, points, view.InkOf(view.Series), view.Numbers, view.SignOf(view.Series));
        return fan with
        {
            Marks =
            [
                .. fan.Marks.Select(mark => mark is LineMark { Name: "Forecast" } ? mark with { Name = name } : mark),
                .. more,
            ],
            Dividers = Dividers(view.Shown.Scenario.Breaks, [.. points.Select(point => point.Period)]),
            Table = null,
        };
    }

    public static LineMark Line(string name, FanPoint[] points, Outlook outlook, Ink ink)
    {
        var values = outlook.Future.ToDictionary(point => point.Period, point => point.Mean);
        return new LineMark(name, [.. points.Select(point => values.GetValueOrDefault(point.Period, double.NaN))], ink)
        {
            Anchor = Fan.AnchorOf(points),
        };
    }

    public static (int, string)[] Dividers(IEnumerable<Period> breaks, List<Period> periods) =>
        [
            .. breaks
                .Select(mark => periods.FindIndex(period => period.End >= mark.Start))
                .Where(at => at > 0)
                .Distinct()
                .Select(at => (at, "Break")),
        ];

    /// <summary>What a table of whole-horizon figures covers: "Jan 2025 to Dec 2025 in all".</summary>
    public static string HorizonOf(Forecast forecast, IEnumerable<Series> rows)
    {
        var last = (forecast.First + (forecast.Horizon - 1)).Label();
        var kinds = rows.Select(forecast.Hierarchy.KindOf).ToHashSet();
        if (kinds.SetEquals([SeriesKind.Balance]))
            return $"At the end of {last}";
        var balances = kinds.Contains(SeriesKind.Balance) ? ", with balances at the end" : "";
        return $"{forecast.First.Label()} to {last} in all{balances}";
    }

    /// <summary>The line under a title, with the units last.</summary>
    public static string Caption(string subtitle, Numbers scale) =>
        scale.Units == "" ? subtitle : $"{subtitle} · {scale.Units}";
}
