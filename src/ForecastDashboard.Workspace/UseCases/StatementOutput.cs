using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>
/// A statement as a long table. Amounts have the sign that they are stored with, as in every other CSV.
/// </summary>
internal static class StatementOutput
{
    private static readonly Dictionary<StatementSpan, string> SpanNames = new()
    {
        [StatementSpan.Period] = "period",
        [StatementSpan.YearToDate] = "ytd",
        [StatementSpan.Year] = "year",
    };

    /// <summary>Three rows for each series, slice by slice in statement order, or for those of one slice.</summary>
    public static OutputTable Of(StatementSource source, SeriesKey? slice = null)
    {
        var hierarchy = source.Hierarchy;
        var needsMeasure = !hierarchy.Structure.HasLines && source.Memos.Count > 0;
        string[] keys = [.. needsMeasure ? hierarchy.Columns.Union([StatementTable.MeasureColumn]) : hierarchy.Columns];
        return new(
            [.. keys, "span", "value", "against", "variance", "last_year", "last_forecast", "comment"],
            source.EveryRow(slice).SelectMany(row => SpanNames.Select(span => CellsOf(row, keys, span.Key, span.Value)))
        );
    }

    private static object?[] CellsOf(StatementRow row, string[] keys, StatementSpan span, string spanName)
    {
        var figures = row[span];
        string LabelIn(string column, int place) =>
            row.Key.LabelIn(column) ?? row.Series?.Cells.ElementAtOrDefault(place) ?? Series.All;

        // Adding 0 clears the sign of a negative zero.
        double Stored(double shown) => (row.Sign * shown) + 0.0;
        return
        [
            .. keys.Select(LabelIn),
            spanName,
            Stored(figures.Value),
            Stored(figures.Against),
            figures.Variance + 0.0,
            Stored(figures.LastYear),
            Stored(figures.LastForecast),
            span == StatementSpan.Period ? row.Comment?.Text : null,
        ];
    }
}
