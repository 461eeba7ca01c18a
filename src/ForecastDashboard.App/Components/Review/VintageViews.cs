using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.App.Components.Plan;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Writing;

namespace ForecastDashboard.App.Components.Review;

/// <summary>A vintage as it was published.</summary>
internal static class VintageViews
{
    /// <summary>
    /// The selected series' published fan, with other vintages and the actuals that have come since; null where it has
    /// no such series.
    /// </summary>
    public static Figure? Chart(DataSetView view, Vintage vintage, IReadOnlyList<Vintage> others)
    {
        if (vintage.Find(view.Series.Key) is not { } line)
            return null;
        var ranges = RangesOf(vintage, view.RollUp);
        var frequency = ranges.First.Frequency;
        var points = PointsOf(vintage, line, ranges);
        double[] Along(IEnumerable<(Period Period, double Value)> values)
        {
            var known = values.ToDictionary();
            return [.. points.Select(point => known.GetValueOrDefault(point.Period, double.NaN))];
        }

        List<Mark> marks =
        [
            .. from other in others.Reverse().Index()
            where other.Item.Matches(vintage.First.Frequency, vintage.Calendar, vintage.Kind)
            let same = other.Item.Find(view.Series.Key)
            where same is not null
            let theirs = other.Item.RangesBy(frequency)?.Of(same.Value) ?? []
            select new LineMark(
                other.Item.Name,
                Along(theirs.Select(point => (point.Period, point.Mean))),
                Ink.Of(other.Index + 1)
            )
            {
                Stroke = Stroke.Dashed,
            },
        ];
        if (vintage.Matches(view.Hierarchy))
        {
            var since = Outlook
                .Of(view.Forecast, view.Series, frequency)
                .Past.Where(point => point.Period >= ranges.First);
            marks.Add(
                new DotMark(
                    "Actual since",
                    Along(since.Select(point => (point.Period, point.Actual ?? double.NaN))),
                    Ink.Text
                )
            );
        }

        var fan = Fan.Of(
            $"{view.Series.Name} as published in {vintage.Name}",
            points,
            others.Count > 0 ? Ink.Of(0) : view.InkOf(view.Series),
            view.Numbers,
            view.SignOf(view.Series)
        );
        return marks
            .Where(mark => mark.Values.Any(double.IsFinite))
            .Aggregate(fan, (figure, mark) => figure.With(mark)) with
        {
            Dividers = PlanCharts.Dividers(
                vintage.Recipe.Adjustments.OfType<BreakMark>().Select(mark => mark.Period),
                [.. points.Select(point => point.Period)]
            ),
        };
    }

    public static TableView Recipe(DataSetView view, Vintage vintage)
    {
        var recipe = vintage.Recipe;
        var numbers = view.Numbers;
        var models = vintage.Lines.CountBy(line => line.Model).OrderByDescending(model => model.Value).ToList();
        (string Subject, string? Text)[] rows =
        [
            (
                "Actuals",
                $"{numbers.Plain(vintage.Lines.Count)} series, {(vintage.First - vintage.Periods).Label()} to "
                    + $"{(vintage.First - 1).Label()}"
            ),
            (
                "Models",
                string.Join(", ", models.Take(3).Select(model => $"{model.Key} for {numbers.Plain(model.Value)}"))
                    + (models.Count > 3 ? $", and {models.Count - 3} other kinds" : "")
            ),
            (
                $"Model of {view.Series.Name}",
                vintage.Lines.Count > 1 && vintage.Find(view.Series.Key) is { } line ? vintage.Lines[line].Model : null
            ),
            (
                "Drivers",
                recipe.Run.Fit.Drivers is [_, ..] drivers
                    ? string.Join(", ", drivers.Select(driver => driver.Name))
                    : null
            ),
            (
                "Method",
                recipe.Explanation.Contains(recipe.Method, StringComparison.Ordinal)
                    ? recipe.Explanation
                    : $"{recipe.Method}. {recipe.Explanation}"
            ),
            (
                "Locked series",
                recipe.Reconcile.Locks is [_, ..] locks ? string.Join(", ", locks.Select(Adjustment.NameOf)) : null
            ),
            ("Scenario", PlanBook.TitleOf(recipe.Scenario)),
            (
                "Damping",
                recipe.DampedToward is { } toward
                    ? $"{numbers.Percent(recipe.Damping, 0)} of the way back to {toward}"
                    : null
            ),
            .. recipe.Adjustments.Select(entry => (PlanWords.KindOf(entry), PlanWords.Signed(entry, view))),
        ];
        return new TableView(
            $"What made {vintage.Name}",
            [new("Subject"), new("As published")],
            [.. rows.Where(row => row.Text is not null).Select(row => new TableRow([row.Subject, row.Text!]))]
        );
    }

    /// <summary>Every series, in the columns that the forecast command prints.</summary>
    public static OutputTable Forecasts(Vintage vintage, Frequency rollUp) =>
        new(
            [.. vintage.Columns, "level", "period", "forecast", "lo80", "hi80", "lo95", "hi95", "model"],
            vintage.Lines.SelectMany(
                (line, i) =>
                    RangesOf(vintage, rollUp)
                        .Of(i)
                        .Select(point =>
                            (object?[])
                                [
                                    .. line.Cells,
                                    line.Level,
                                    point.Period,
                                    point.Mean,
                                    point.Range80.Low,
                                    point.Range80.High,
                                    point.Range95.Low,
                                    point.Range95.High,
                                    line.Model,
                                ]
                        )
            )
        );

    private static VintageRanges RangesOf(Vintage vintage, Frequency rollUp) =>
        vintage.RangesBy(rollUp) ?? vintage.Ranges[0];

    /// <summary>Some of the actuals that the vintage had, and then its forecasts.</summary>
    private static FanPoint[] PointsOf(Vintage vintage, int line, VintageRanges ranges) =>
        [
            .. vintage
                .Past(line, ranges.First.Frequency)
                .TakeLast(Math.Max(8, 2 * ranges.Count))
                .Select(point => new FanPoint(point.Period, point.Actual)),
            .. ranges
                .Of(line)
                .Select(point => new FanPoint(point.Period, double.NaN)
                {
                    Forecast = point.Mean,
                    Range80 = point.Range80,
                    Range95 = point.Range95,
                }),
        ];
}
