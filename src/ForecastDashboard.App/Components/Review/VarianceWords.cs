namespace ForecastDashboard.App.Components.Review;

/// <summary>How chances are written where versions are compared.</summary>
internal static class VarianceWords
{
    /// <summary>A range cannot vouch for its far tails, so nothing is shown as certain.</summary>
    public static string Chance(this Numbers numbers, double chance) =>
        chance switch
        {
            < 0.01 => "under 1%",
            > 0.99 => "over 99%",
            _ => numbers.Percent(chance, 0),
        };
}
