namespace ForecastDashboard.Analysis.Insights;

/// <summary>A note of the models or the method, with the series that carry it.</summary>
internal sealed record SharedNote(string Text, IReadOnlyList<Series> Series)
{
    /// <summary>Every note of a forecast once, the commonest first.</summary>
    public static IReadOnlyList<SharedNote> Of(Forecast forecast) =>
        [
            .. forecast
                .Hierarchy.Series.SelectMany(
                    series => forecast.NotesOn(series.Index).Distinct(),
                    (series, note) => (series, note)
                )
                .GroupBy(pair => pair.note, pair => pair.series, (note, series) => new SharedNote(note, [.. series]))
                .OrderByDescending(note => note.Series.Count),
        ];
}
