using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Files.Targets;

namespace ForecastDashboard.Files.Writing;

/// <summary>Adds a plan's memo lines and named rates to a table of <see cref="ResultTables.Forecasts"/>.</summary>
internal static class MemoTable
{
    /// <summary>
    /// They follow the series, under the first line column. Data with none gains the key column "Measure". Their base
    /// is their value in the untouched forecast.
    /// </summary>
    public static OutputTable WithMemos(
        this OutputTable table,
        ScenarioForecast planned,
        MemoLines memos,
        Frequency? rollUp
    )
    {
        if (memos.All.Count == 0)
            return table;

        var hierarchy = planned.Forecast.Hierarchy;
        var column = RateRows.ColumnOf(hierarchy);
        var keys = hierarchy.Columns.ToList();
        if (!keys.Contains(column))
        {
            var at = keys.Count;
            keys.Add(column);
            table = new OutputTable(
                [.. keys, .. table.Header.Skip(at)],
                table.Rows.Select(IReadOnlyList<object?> (row) => [.. row.Take(at), Series.All, .. row.Skip(at)])
            );
        }

        IEnumerable<IReadOnlyList<object?>> RowsOf(MemoLine memo)
        {
            var slices = memos.SlicesOf(memo);
            foreach (var (slice, points) in slices.Zip(memos.Outlooks(memo, slices, rollUp ?? hierarchy.Frequency)))
            {
                var labels = keys.ConvertAll(key => key == column ? memo.Name : slice.LabelIn(key) ?? Series.All);
                foreach (var point in points.Where(point => point.IsForecast))
                {
                    var untouched = memos.ValueIn(memo, slice, point.Period, planned.Untouched);
                    object?[] row = [.. labels, .. CellsOf(memo, point, untouched)];
                    yield return [.. row, .. new object?[table.Header.Count - row.Length]];
                }
            }
        }

        return table with
        {
            Rows = table.Rows.Concat(memos.All.SelectMany(RowsOf)),
        };
    }

    private static object?[] CellsOf(MemoLine memo, MeasurePoint point, double untouched)
    {
        var inner = point.Interval(0.80);
        var outer = point.Interval(0.95);
        var level = memo.IsRate ? "Rate" : "Memo";
        return [level, point.Period, point.Value, inner?.Low, inner?.High, outer?.Low, outer?.High, untouched, "Rule"];
    }
}
