using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Kit.Charts;

/// <summary>
/// One period of a fan. A past period has only an actual; a period under way has its actuals so far and a forecast of
/// the whole.
/// </summary>
internal readonly record struct FanPoint(Period Period, double Actual)
{
    public static Interval NoRange { get; } = new(double.NaN, double.NaN);

    public double Forecast { get; init; } = double.NaN;

    public Interval Range80 { get; init; } = NoRange;

    public Interval Range95 { get; init; } = NoRange;

    public bool IsForecast => !double.IsNaN(Forecast);

    public bool IsPartlyActual => IsForecast && !double.IsNaN(Actual);

    /// <summary>The period's name, starred where it is partly actual.</summary>
    public string Label => Period.Label() + (IsPartlyActual ? "*" : "");
}

/// <summary>Builds fan charts. Add overlays with <c>figure with { Marks = [.. figure.Marks, more] }</c>.</summary>
internal static class Fan
{
    public const string PartlyActualNote = "* part actual, part forecast";

    /// <summary>An outlook's periods, with at most <paramref name="history"/> past ones.</summary>
    public static FanPoint[] PointsOf(Outlook outlook, int history = int.MaxValue, bool withRanges = true) =>
        [
            .. outlook.Past.TakeLast(history).Select(point => new FanPoint(point.Period, point.Actual ?? double.NaN)),
            .. outlook.Future.Select(point => new FanPoint(point.Period, point.ActualSoFar ?? double.NaN)
            {
                Forecast = point.Mean,
                Range80 = withRanges ? point.Interval(0.80) : FanPoint.NoRange,
                Range95 = withRanges ? point.Interval(0.95) : FanPoint.NoRange,
            }),
        ];

    /// <summary>The points are as stored, and <paramref name="sign"/> is the <see cref="Figure.Sign"/>.</summary>
    public static Figure Of(string title, IReadOnlyList<FanPoint> points, Ink ink, Numbers numbers, int sign = 1)
    {
        double[] Column(Func<FanPoint, double> value) => [.. points.Select(value)];
        var anchor = AnchorOf(points);
        var partly = points.Any(point => point.IsPartlyActual);
        List<Mark> marks =
        [
            new BandMark(
                "95% range",
                Column(point => point.Range95.Low),
                Column(point => point.Range95.High),
                ink,
                0.14
            )
            {
                Anchor = anchor,
            },
            new BandMark(
                "80% range",
                Column(point => point.Range80.Low),
                Column(point => point.Range80.High),
                ink,
                0.24
            )
            {
                Anchor = anchor,
            },
            new LineMark("Actual", Column(point => point.IsForecast ? double.NaN : point.Actual), Ink.Text)
            {
                Width = 1.8,
            },
            new LineMark("Forecast", Column(point => point.Forecast), ink)
            {
                Width = 2.5,
                Anchor = anchor,
                Notes = partly
                    ?
                    [
                        .. points.Select(point =>
                            point.IsPartlyActual ? $"{numbers.Exact(sign * point.Actual)} actual so far" : null
                        ),
                    ]
                    : null,
            },
        ];
        return Over(title, points, marks, numbers) with { Sign = sign, Table = () => Table(title, points, numbers) };
    }

    /// <summary>Any marks over the same periods, with the line between actual and forecast.</summary>
    public static Figure Over(
        string title,
        IReadOnlyList<FanPoint> points,
        IReadOnlyList<Mark> marks,
        Numbers numbers
    ) =>
        new(title, [.. points.Select(point => point.Label)], marks, numbers)
        {
            Subtitle = points.Any(point => point.IsPartlyActual) ? PartlyActualNote : null,
            ForecastFrom = points.Any(point => point.IsForecast)
                ? points.TakeWhile(point => !point.IsForecast).Count()
                : null,
            Ticks = Ticks([.. points.Select(point => point.Period)]),
        };

    /// <summary>The last actual, from which forecast lines set out.</summary>
    public static (int At, double Value)? AnchorOf(IReadOnlyList<FanPoint> points)
    {
        var last = points.TakeWhile(point => !point.IsForecast).Count() - 1;
        return last >= 0 && double.IsFinite(points[last].Actual) ? (last, points[last].Actual) : null;
    }

    /// <summary>A dozen labels at most, a round number of periods apart.</summary>
    public static int[] Ticks(IReadOnlyList<Period> periods)
    {
        if (periods.Count == 0)
            return [];
        int[] steps = periods[0].Frequency switch
        {
            Frequency.Year => [1, 2, 5, 10, 20, 50],
            Frequency.FourWeeks => [1, 13, 26, 65],
            Frequency.HalfYear or Frequency.Quarter => [1, 2, 4, 8, 20, 40],
            Frequency.Month => [1, 3, 6, 12, 24, 60],
            Frequency.Week => [1, 4, 13, 26, 52, 104],
            _ => [1, 7, 14, 28, 91, 364],
        };
        var step = steps.FirstOrDefault(step => periods.Count <= 12 * step, (periods.Count / 12) + 1);
        return [.. Enumerable.Range(0, periods.Count).Where(i => periods[i].Ordinal % step == 0)];
    }

    public static TableView Table(string title, IReadOnlyList<FanPoint> points, Numbers numbers)
    {
        var scale = numbers.For(
            points.SelectMany(point => new[] { point.Actual, point.Forecast, point.Range95.Low, point.Range95.High })
        );
        string[] headings = ["Actual", "Forecast", "80% low", "80% high", "95% low", "95% high"];
        return new TableView(
            title,
            [new TableColumn("Period"), .. headings.Select(heading => new TableColumn(heading, scale.Cell))],
            [
                .. points.Select(point => new TableRow([
                    new TableCell(point.Label) { Stored = point.Period.ToString() },
                    point.Actual,
                    point.Forecast,
                    point.Range80.Low,
                    point.Range80.High,
                    point.Range95.Low,
                    point.Range95.High,
                ])
                {
                    IsForecast = point.IsForecast,
                }),
            ]
        )
        {
            Units = scale.Units,
        };
    }
}
