namespace ForecastDashboard.Analysis.Review;

/// <summary>Published vintages against today's actuals.</summary>
internal sealed class TrackRecord(IEnumerable<Vintage> vintages, Hierarchy hierarchy, Frequency frequency)
{
    public IReadOnlyList<Outcome> Outcomes { get; } =
    [.. vintages.SelectMany(vintage => Outcome.Of(vintage, hierarchy, frequency))];

    /// <summary>From the top level down.</summary>
    public IReadOnlyList<(string Level, TrackScore Score)> ByLevel =>
        field ??= Scored(Outcomes.GroupBy(outcome => outcome.Series.Level).OrderBy(PositionOfLevel));

    public static IReadOnlyList<(int Ahead, TrackScore Score)> ByHorizon(IEnumerable<Outcome> outcomes) =>
        Scored(outcomes.GroupBy(outcome => outcome.Ahead).OrderBy(group => group.Key));

    public IReadOnlyList<(int Ahead, TrackScore Score)> ByHorizon(string level) =>
        ByHorizon(Outcomes.Where(outcome => outcome.Series.Level == level));

    private static int PositionOfLevel(IEnumerable<Outcome> level) => level.Min(outcome => outcome.Series.Index);

    private static List<(TKey, TrackScore)> Scored<TKey>(IEnumerable<IGrouping<TKey, Outcome>> groups) =>
        [.. groups.Select(group => (group.Key, new TrackScore([.. group])))];
}
