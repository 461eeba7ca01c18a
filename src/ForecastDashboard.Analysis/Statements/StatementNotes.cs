namespace ForecastDashboard.Analysis.Statements;

/// <summary>Says why a statement lacks some of its figures.</summary>
internal static class StatementNotes
{
    private const int MostNamed = 5;

    public static IEnumerable<string> Of(StatementSource source)
    {
        var periods = source.Periods;
        var year = periods[StatementSpan.Year];
        if (year.Last > source.Current.LastForecast)
            yield return $"The forecast ends with {source.Current.LastForecast}, so {periods.Year} has no outlook.";
        else if (year.First < source.Hierarchy.First && source.Hierarchy.Kind == SeriesKind.Flow)
            yield return $"The actuals start with {source.Hierarchy.First}, so {periods.Year} has no total.";

        if (source.Against is PublishedFigures published && !published.Vintage.Matches(source.Hierarchy))
            yield return $"{published.Name} has another frequency, year end or kind of amount, so it has no figures.";
        if (source.Against is not LoadedFigures loaded)
            yield break;

        if (!periods.Distinct.All(source.HasAgainst))
            yield return WhyShort(loaded, source);
        if (loaded.Unused.Select(key => key.InWords()).ToList() is [_, ..] unused)
            yield return $"{loaded.Name} has lines that the data does not, which are left out: {Listed(unused)}.";
        var totals = loaded.Disagreements.Where(one => !one.HasRoom).Select(one => source.Hierarchy[one.Total.Series]);
        if (totals.Select(total => total.Name).Distinct().ToList() is [_, ..] apart)
            yield return $"{loaded.Name} states totals that its parts do not come to: {Listed(apart)}.";
    }

    /// <summary>"A; B; and 3 more", past a few.</summary>
    public static string Listed(IReadOnlyList<string> names)
    {
        var named = string.Join("; ", names.Take(MostNamed));
        return names.Count > MostNamed
            ? FormattableString.Invariant($"{named}; and {names.Count - MostNamed:N0} more")
            : named;
    }

    private static string WhyShort(LoadedFigures loaded, StatementSource source)
    {
        if (loaded.Reach is not { } reach)
            return $"{loaded.Name} has another frequency or year end than the data, so it has no figures.";

        var noun = loaded.Finest.Noun();
        if (source.HasAgainst(StatementSpan.Year) && loaded.Finest.IsLongerThan(source.Periods.Period.Frequency))
            return $"{loaded.Name} is by {noun}, so it has no figure for part of a {noun}.";
        return $"{loaded.Name} covers {reach.First} to {reach.Last}, so it has no figure for other periods.";
    }
}
