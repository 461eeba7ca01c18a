namespace ForecastDashboard.Analysis.Insights;

/// <summary>Which parts explain the change in a total's headline.</summary>
/// <param name="Drivers">The fewest parts, three at most, that make up most of the movement in the total's direction.</param>
/// <param name="AreMost">Whether they do make up most of it, and are not just the largest of many.</param>
/// <param name="Offset">The largest part that moves the other way, if it is worth a mention.</param>
internal sealed record ChangeStory(IReadOnlyList<Contribution> Drivers, bool AreMost, Contribution? Offset)
{
    private const double Most = 0.6;
    private const double Notable = 0.2;

    /// <summary>Changes under this share of the prior value print as 0.0%.</summary>
    private const double Flat = 0.0005;

    public static bool IsFlat(Headline headline) => headline.Change == 0 || Math.Abs(headline.Growth ?? 1) < Flat;

    /// <summary>From contributions with the largest first. Null where there is no change to explain, or only one part.</summary>
    public static ChangeStory? Of(Headline headline, IReadOnlyList<Contribution> contributions)
    {
        if (headline.Change is not { } change || IsFlat(headline) || contributions.Count < 2)
            return null;
        var with = contributions.Where(part => part.Change * change > 0).ToList();
        if (with.Count == 0)
            return null;

        var (enough, taken, count) = (Most * with.Sum(part => Math.Abs(part.Change)), 0.0, 0);
        while (count < Math.Min(3, with.Count) && taken < enough)
            taken += Math.Abs(with[count++].Change);
        return new ChangeStory(
            with[..count],
            taken >= enough,
            contributions.FirstOrDefault(part =>
                part.Change * change < 0 && Math.Abs(part.Change) >= Notable * Math.Abs(change)
            )
        );
    }
}
