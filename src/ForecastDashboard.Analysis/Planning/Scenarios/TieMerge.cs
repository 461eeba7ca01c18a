using ForecastDashboard.Analysis.Ties;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>Joins two people's edits of one series' tie.</summary>
internal static class TieMerge
{
    /// <summary>
    /// My tie with the totals that they have set or cleared since I saw it. Null where we have both changed one total,
    /// or where the ties are of different kinds.
    /// </summary>
    public static Tie? Of(Tie? seen, Tie mine, Tie theirs)
    {
        var areAlike = mine.Frequency == theirs.Frequency && mine.Settings == theirs.Settings;
        if (!areAlike || mine.Totals.Count == 0 || theirs.Totals.Count == 0)
            return null;

        List<Target> totals = [];
        var cells = mine.Totals.Concat(theirs.Totals).Select(total => (total.Series, total.Period)).Distinct();
        foreach (var (series, period) in cells.OrderBy(cell => cell.Period))
        {
            double? ValueIn(Tie? tie) =>
                tie?.Totals.FirstOrDefault(total => total.Series.Equals(series) && total.Period == period)?.Value;

            var before = ValueIn(seen);
            var own = ValueIn(mine);
            var other = ValueIn(theirs);
            if (own != before && other != before && own != other)
                return null;
            if ((own == before ? other : own) is { } value)
                totals.Add(new Target(series, period, value));
        }

        return totals.Count == 0 ? null : mine with { Totals = totals };
    }
}
