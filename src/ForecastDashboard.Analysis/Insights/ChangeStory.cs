namespace ForecastDashboard.Analysis.Insights;

/// <summary>Which parts explain the change in a total's headline.</summary>
/// <param name="Drivers">
/// The fewest parts, three at most, that make up most of the movement in the total's direction.
/// </param>
/// <param name="AreMost">Whether they do make up most of it, and are not just the largest of many.</param>
/// <param name="Offset">The largest part that moves the other way, if it is worth a mention.</param>
internal sealed record ChangeStory(IReadOnlyList<Contribution> Drivers, bool AreMost, Contribution? Offset)
{
    private const int MaxDrivers = 3;

    /// <summary>The share of the movement that counts as most of it.</summary>
    private const double MajorityShare = 0.6;

    /// <summary>The share of the total's change at which a move the other way is worth a mention.</summary>
    private const double NotableShare = 0.2;

    /// <summary>Changes under this share of the prior value print as 0.0%.</summary>
    private const double Flat = 0.0005;

    public static bool IsFlat(Headline headline) => headline.Change == 0 || Math.Abs(headline.Growth ?? 1) < Flat;

    /// <summary>
    /// From contributions with the largest first. Null where there is no change to explain, or only one part.
    /// </summary>
    public static ChangeStory? Of(Headline headline, IReadOnlyList<Contribution> contributions)
    {
        if (headline.Change is not { } change || IsFlat(headline) || contributions.Count < 2)
            return null;
        var aligned = contributions.Where(part => part.Change * change > 0).ToList();
        if (aligned.Count == 0)
            return null;

        var needed = MajorityShare * aligned.Sum(part => Math.Abs(part.Change));
        var explained = 0.0;
        var count = 0;
        while (count < Math.Min(MaxDrivers, aligned.Count) && explained < needed)
        {
            explained += Math.Abs(aligned[count].Change);
            count++;
        }

        var opposed = contributions.Where(part => part.Change * change < 0);
        var offset = opposed.FirstOrDefault(part => Math.Abs(part.Change) >= NotableShare * Math.Abs(change));
        return new ChangeStory(aligned[..count], AreMost: explained >= needed, offset);
    }
}
