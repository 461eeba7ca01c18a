using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Explore;

/// <summary>The outlook in words: where a series will land, how sure that is, and which parts drive the change.</summary>
internal static class Story
{
    public static string Of(Outlook outlook, Split? split, Numbers numbers) =>
        $"{Landing(outlook, numbers)} {(split is null ? null : Drivers(outlook.Headline, PartsOf(outlook, split), numbers))}".TrimEnd();

    /// <summary>Under a formula, the parts are lines of the same key column, and may be mere subtotals.</summary>
    private static IReadOnlyList<Contribution> PartsOf(Outlook outlook, Split split) =>
        split.Parts[0].Series.Key.Parts.Count == outlook.Series.Key.Parts.Count
            ? outlook.BehindSubtotals(split)
            : outlook.Contributions(split);

    private static string Landing(Outlook outlook, Numbers numbers)
    {
        var (headline, point, name) = (outlook.Headline, outlook.Headline.Point, outlook.Series.Name);
        var change =
            headline.Change is not { } by ? null
            : ChangeStory.IsFlat(headline) ? $"level with {headline.PriorPeriod.Label()}"
            : $"{Move(by, headline.Growth, numbers, preferShare: headline.Prior > 0 && point.Mean >= 0)} on {headline.PriorPeriod.Label()}";
        if (numbers.Hidden)
            return change is null
                ? $"{name} is forecast for {point.Period.Label()}, with amounts hidden."
                : $"In {point.Period.Label()}, {name} is forecast to be {change}.";

        var range = point.Interval(0.80);
        var (low, high) = (numbers.Amount(range.Low), numbers.Amount(range.High));
        return $"{name} is forecast at {numbers.Amount(point.Mean)} for {point.Period.Label()}{(change is null ? "" : $", {change}")}"
            + (low == high ? "." : $", with an 80% chance of landing between {low} and {high}.");
    }

    private static string? Drivers(Headline headline, IReadOnlyList<Contribution> contributions, Numbers numbers)
    {
        if (ChangeStory.Of(headline, contributions) is not { } story)
            return null;
        string Named(Contribution part) =>
            $"{part.Part.Label} ({Move(part.OwnChange(), part.Growth(), numbers, preferShare: false)})";
        return $"The {(headline.Change > 0 ? "rise" : "fall")} {(story.AreMost ? "comes mostly from" : "is widely spread, led by")} {story.Drivers.Select(Named).ToList().InWords()}"
            + (story.Offset is { } offset ? $", partly offset by {Named(offset)}." : ".");
    }

    private static string Move(double change, double? growth, Numbers numbers, bool preferShare) =>
        (change > 0 ? "up" : "down")
        + (
            growth is { } share && (preferShare || numbers.Hidden) ? $" {numbers.Percent(Math.Abs(share))}"
            : numbers.Hidden ? ""
            : $" {numbers.Amount(Math.Abs(change))}"
        );
}
