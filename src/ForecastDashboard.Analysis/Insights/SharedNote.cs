namespace ForecastDashboard.Analysis.Insights;

/// <summary>A note of the models or the method, with the series that carry it.</summary>
internal sealed record SharedNote(string Text, IReadOnlyList<Series> Series)
{
    /// <summary>Every note of a forecast once, the commonest first.</summary>
    public static IReadOnlyList<SharedNote> Of(Forecast forecast)
    {
        var notes =
            from series in forecast.Hierarchy.Series
            from text in forecast.NotesOn(series.Index).Distinct()
            group series by text into carriers
            select new SharedNote(carriers.Key, [.. carriers]);
        return [.. notes.OrderByDescending(note => note.Series.Count)];
    }
}
