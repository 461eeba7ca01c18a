using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Files.Writing;

internal enum Breakdown
{
    Level,
    Horizon,
    Series,
}

/// <summary>The tables that the commands print. Scripts depend on their columns: add to the end, and change none.</summary>
internal static class ResultTables
{
    private static readonly Measure[] Measures = Enum.GetValues<Measure>();

    /// <summary>Keys, level, period, forecast, the bands, base and model. A roll-up adds the actuals that a period under way includes.</summary>
    public static OutputTable Forecasts(Forecast forecast, Frequency? rollUp = null)
    {
        var periods = Outlook.Periods(forecast, rollUp ?? forecast.Hierarchy.Frequency);
        return new(
            [
                .. forecast.Shape.Columns,
                "level",
                "period",
                "forecast",
                "lo80",
                "hi80",
                "lo95",
                "hi95",
                "base",
                "model",
                .. rollUp is null ? (string[])[] : ["actual_to_date"],
            ],
            forecast.Shape.Series.SelectMany(series =>
                periods.Select(bucket =>
                {
                    var point = Outlook.PointIn(forecast, series, bucket);
                    var (inner, outer) = (point.Interval(0.80), point.Interval(0.95));
                    object?[] row =
                    [
                        .. series.Cells,
                        series.Level,
                        point.Period,
                        point.Mean,
                        inner.Low,
                        inner.High,
                        outer.Low,
                        outer.High,
                        point.Base,
                        forecast.Base.Fits[series.Index].Model,
                    ];
                    return rollUp is null ? row : [.. row, point.ActualSoFar];
                })
            )
        );
    }

    /// <summary>Keys, level, period, forecast and base, for forecasts made elsewhere.</summary>
    public static OutputTable Reconciled(Forecast forecast) =>
        new(
            [.. forecast.Shape.Columns, "level", "period", "forecast", "base"],
            forecast.Shape.Series.SelectMany(series =>
                Enumerable
                    .Range(0, forecast.Horizon)
                    .Select(h =>
                        (object?[])
                            [
                                .. series.Cells,
                                series.Level,
                                forecast.First + h,
                                forecast.Mean[series.Index, h],
                                forecast.Base.Mean[series.Index, h],
                            ]
                    )
            )
        );

    /// <summary>Keys, period, forecast and base, for forecasts tied to longer periods.</summary>
    public static OutputTable Tied(Actuals fine, IReadOnlyList<double[]> tied) =>
        new(
            [.. fine.Columns, "period", "forecast", "base"],
            fine.Rows.Zip(tied)
                .OrderBy(pair => pair.First.Labels, Comparer<IReadOnlyList<string>>.Create(LabelOrder.Compare))
                .SelectMany(pair =>
                    pair.First.Values.Index()
                        .Where(value => !double.IsNaN(value.Item))
                        .Select(value =>
                            (object?[])
                                [.. pair.First.Labels, fine.First + value.Index, pair.Second[value.Index], value.Item]
                        )
                )
        );

    /// <summary>Method, level and the measures, with the horizon or the keys where it is broken down by them.</summary>
    public static OutputTable Backtest(Hierarchy hierarchy, IReadOnlyList<Accuracy> results, Breakdown by)
    {
        string[] place = by switch
        {
            Breakdown.Horizon => ["level", "horizon"],
            Breakdown.Series => [.. hierarchy.Shape.Columns, "level"],
            _ => ["level"],
        };
        IEnumerable<(object?[] Place, Scores Scores)> Rows(Accuracy accuracy) =>
            by switch
            {
                Breakdown.Horizon => accuracy.ByHorizon.Select(row =>
                    (new object?[] { row.Level, row.Horizon }, row.Scores)
                ),
                Breakdown.Series => accuracy.BySeries.Select(row =>
                    ((object?[])[.. row.Series.Cells, row.Series.Level], row.Scores)
                ),
                _ => accuracy.ByLevel.Select(row => (new object?[] { row.Level }, row.Scores)),
            };

        return new(
            ["method", .. place, .. Measures.Select(ColumnOf)],
            results.SelectMany(accuracy =>
                Rows(accuracy)
                    .Select(row =>
                        (object?[])
                            [accuracy.Method.Name, .. row.Place, .. Measures.Select(measure => row.Scores[measure])]
                    )
            )
        );
    }

    public static string ColumnOf(Measure measure) => measure.ToString().ToLowerInvariant();
}
