using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Explore;

/// <summary>
/// The outlook in words: where a series will land, how sure that is, and which parts drive the change.
/// </summary>
internal static class Story
{
    public static string Of(Outlook outlook, Split? split, Numbers numbers)
    {
        var landing = Landing(outlook, numbers);
        var drivers = split is null ? null : Drivers(outlook.Headline, PartsOf(outlook, split), numbers);
        return drivers is null ? landing : $"{landing} {drivers}";
    }

    /// <summary>Under a formula, the parts are lines of the same key column, and may be mere subtotals.</summary>
    private static IReadOnlyList<Contribution> PartsOf(Outlook outlook, Split split) =>
        split.Parts[0].Series.Key.Parts.Count == outlook.Series.Key.Parts.Count
            ? outlook.BehindSubtotals(split)
            : outlook.Contributions(split);

    private static string Landing(Outlook outlook, Numbers numbers)
    {
        var name = outlook.Series.Name;
        var point = outlook.Headline.Point;
        var period = point.Period.Label();
        var change = ChangeOnPrior(outlook.Headline, numbers);
        if (numbers.Hidden)
            return change is null
                ? $"{name} is forecast for {period}, with amounts hidden."
                : $"In {period}, {name} is forecast to be {change}.";

        var sentence = $"{name} is forecast at {numbers.Amount(point.Mean)} for {period}";
        if (change is not null)
            sentence += $", {change}";
        var range = point.Interval(0.80);
        var low = numbers.Amount(range.Low);
        var high = numbers.Amount(range.High);
        if (low != high)
            sentence += $", with an 80% chance of landing between {low} and {high}";
        return $"{sentence}.";
    }

    private static string? ChangeOnPrior(Headline headline, Numbers numbers)
    {
        if (headline.Change is not { } change)
            return null;
        if (ChangeStory.IsFlat(headline))
            return $"level with {headline.PriorPeriod.Label()}";
        var staysPositive = headline.Prior > 0 && headline.Point.Mean >= 0;
        return $"{Move(change, headline.Growth, numbers, preferShare: staysPositive)} on "
            + $"{headline.PriorPeriod.Label()}";
    }

    private static string? Drivers(Headline headline, IReadOnlyList<Contribution> contributions, Numbers numbers)
    {
        if (ChangeStory.Of(headline, contributions) is not { } story)
            return null;
        string Named(Contribution part) =>
            $"{part.Part.Label} ({Move(part.OwnChange(), part.Growth(), numbers, preferShare: false)})";
        var direction = headline.Change > 0 ? "rise" : "fall";
        var verb = story.AreMost ? "comes mostly from" : "is widely spread, led by";
        var sentence = $"The {direction} {verb} {story.Drivers.Select(Named).ToList().InWords()}";
        return story.Offset is { } offset ? $"{sentence}, partly offset by {Named(offset)}." : $"{sentence}.";
    }

    private static string Move(double change, double? growth, Numbers numbers, bool preferShare)
    {
        var direction = change > 0 ? "up" : "down";
        if (growth is { } share && (preferShare || numbers.Hidden))
            return $"{direction} {numbers.Percent(Math.Abs(share))}";
        return numbers.Hidden ? direction : $"{direction} {numbers.Amount(Math.Abs(change))}";
    }
}
