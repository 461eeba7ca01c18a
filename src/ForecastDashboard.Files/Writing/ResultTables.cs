using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Files.Writing;

internal enum Breakdown
{
    Level,
    Horizon,
    Series,
}

/// <summary>
/// The tables that the commands print. Scripts depend on their columns: add to the end, and change none.
/// </summary>
internal static class ResultTables
{
    private static readonly Measure[] Measures = Enum.GetValues<Measure>();

    /// <summary>
    /// Keys, level, period, forecast, the bands, base and model. A roll-up adds the actuals that a period under way
    /// includes.
    /// </summary>
    public static OutputTable Forecasts(Forecast forecast, Frequency? rollUp = null)
    {
        var periods = Outlook.Periods(forecast, rollUp ?? forecast.Hierarchy.Frequency);
        object?[] Row(Series series, Bucket bucket)
        {
            var point = Outlook.PointIn(forecast, series, bucket);
            var inner = point.Interval(0.80);
            var outer = point.Interval(0.95);
            var model = forecast.Base.Fits[series.Index].Model;
            object?[] amounts = [point.Mean, inner.Low, inner.High, outer.Low, outer.High, point.Base];
            object?[] row = [.. series.Cells, series.Level, point.Period, .. amounts, model];
            return rollUp is null ? row : [.. row, point.ActualSoFar];
        }

        string[] amountColumns = ["forecast", "lo80", "hi80", "lo95", "hi95", "base"];
        List<string> header = [.. forecast.Shape.Columns, "level", "period", .. amountColumns, "model"];
        if (rollUp is not null)
            header.Add("actual_to_date");
        return new(header, forecast.Shape.Series.SelectMany(_ => periods, Row));
    }

    /// <summary>Keys, level, period, forecast and base, for forecasts made elsewhere.</summary>
    public static OutputTable Reconciled(Forecast forecast)
    {
        object?[] Row(Series series, int h)
        {
            var mean = forecast.Mean[series.Index, h];
            var baseMean = forecast.Base.Mean[series.Index, h];
            return [.. series.Cells, series.Level, forecast.First + h, mean, baseMean];
        }

        var rows = forecast.Shape.Series.SelectMany(_ => Enumerable.Range(0, forecast.Horizon), Row);
        return new([.. forecast.Shape.Columns, "level", "period", "forecast", "base"], rows);
    }

    /// <summary>Keys, period, forecast and base, for forecasts tied to longer periods.</summary>
    public static OutputTable Tied(Actuals fine, IReadOnlyList<double[]> tied) =>
        new([.. fine.Columns, "period", "forecast", "base"], TiedRows(fine, tied));

    /// <summary>Method, level and the measures, with the horizon or the keys where it is broken down by them.</summary>
    public static OutputTable Backtest(Hierarchy hierarchy, IReadOnlyList<Accuracy> results, Breakdown by)
    {
        string[] place = by switch
        {
            Breakdown.Horizon => ["level", "horizon"],
            Breakdown.Series => [.. hierarchy.Shape.Columns, "level"],
            _ => ["level"],
        };
        var rows = results.SelectMany(accuracy => BacktestRows(accuracy, by));
        return new(["method", .. place, .. Measures.Select(ColumnOf)], rows);
    }

    public static string ColumnOf(Measure measure) => measure.ToString().ToLowerInvariant();

    private static IEnumerable<object?[]> TiedRows(Actuals fine, IReadOnlyList<double[]> tied)
    {
        var labelOrder = Comparer<IReadOnlyList<string>>.Create(LabelOrder.Compare);
        foreach (var (row, tiedValues) in fine.Rows.Zip(tied).OrderBy(pair => pair.First.Labels, labelOrder))
        {
            for (var t = 0; t < row.Values.Length; t++)
            {
                if (!double.IsNaN(row.Values[t]))
                    yield return [.. row.Labels, fine.First + t, tiedValues[t], row.Values[t]];
            }
        }
    }

    private static IEnumerable<object?[]> BacktestRows(Accuracy accuracy, Breakdown by)
    {
        object?[] Row(object?[] place, Scores scores) =>
            [accuracy.Method.Name, .. place, .. Measures.Select(measure => scores[measure])];

        return by switch
        {
            Breakdown.Horizon => accuracy.ByHorizon.Select(row => Row([row.Level, row.Horizon], row.Scores)),
            Breakdown.Series => accuracy.BySeries.Select(row =>
                Row([.. row.Series.Cells, row.Series.Level], row.Scores)
            ),
            _ => accuracy.ByLevel.Select(row => Row([row.Level], row.Scores)),
        };
    }
}
