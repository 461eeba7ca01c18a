using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Budgets;

namespace ForecastDashboard.Workspace.Wording;

/// <summary>
/// The outlook in words: where a series will land, how sure that is, and which parts drive the change. More spending
/// is "up", whichever sign a cost is stored with.
/// </summary>
internal sealed class Story(Hierarchy hierarchy, CostSense sense, Numbers numbers)
{
    /// <summary>How the change in a part is written.</summary>
    public Func<double, string> Say { get; init; } = numbers.Amount;

    /// <summary>Which parts drive the change; null where that says nothing.</summary>
    public string? DriversOf(Outlook outlook, Split? split) =>
        split is null ? null : Drivers(new(outlook.Headline, sense.SignOf(outlook.Series)), PartsOf(outlook, split));

    public string Of(Outlook outlook, Split? split)
    {
        var headline = new ReadHeadline(outlook.Headline, sense.SignOf(outlook.Series));
        var landing = Landing(outlook.Series.Name, headline);
        var drivers = DriversOf(outlook, split);
        return drivers is null ? landing : $"{landing} {drivers}";
    }

    /// <summary>"up 7.0% on 2022"; null where the earlier period is not known.</summary>
    public string? ChangeOnPrior(ReadHeadline headline)
    {
        if (headline.Change is not { } change)
            return null;
        if (ChangeStory.IsFlat(headline.Stored))
            return $"level with {headline.PriorPeriod.Label()}";
        return $"{Move(change, headline.Growth, preferShare: headline.StaysPositive)} on "
            + $"{headline.PriorPeriod.Label()}";
    }

    /// <summary>The terms of a formula may be mere subtotals.</summary>
    private IReadOnlyList<Contribution> PartsOf(Outlook outlook, Split split) =>
        hierarchy.FormulasOf(outlook.Series).Contains(split)
            ? outlook.BehindSubtotals(hierarchy, split)
            : outlook.Contributions(split);

    private string Landing(string name, ReadHeadline headline)
    {
        var period = headline.Period.Label();
        var change = ChangeOnPrior(headline);
        if (numbers.Hidden)
            return change is null
                ? $"{name} is forecast for {period}, with amounts hidden."
                : $"In {period}, {name} is forecast to be {change}.";

        var sentence = $"{name} is forecast at {numbers.Amount(headline.Value)} for {period}";
        if (change is not null)
            sentence += $", {change}";
        var range = headline.Range(0.80);
        var low = numbers.Amount(range.Low);
        var high = numbers.Amount(range.High);
        if (low != high)
            sentence += $", with an 80% chance of landing between {low} and {high}";
        return $"{sentence}.";
    }

    private string? Drivers(ReadHeadline headline, IReadOnlyList<Contribution> contributions)
    {
        if (ChangeStory.Of(headline.Stored, contributions) is not { } story)
            return null;
        string Named(Contribution stored)
        {
            var part = stored.AsRead(sense.SignOf(stored.Part.Series), headline.Sign);
            return $"{part.Part.Label} ({Move(part.OwnChange(), part.Growth(), preferShare: false)})";
        }

        var direction = headline.Change > 0 ? "rise" : "fall";
        var verb = story.AreMost ? "comes mostly from" : "is widely spread, led by";
        var sentence = $"The {direction} {verb} {story.Drivers.Select(Named).ToList().InWords()}";
        return story.Offset is { } offset ? $"{sentence}, partly offset by {Named(offset)}." : $"{sentence}.";
    }

    private string Move(double change, double? growth, bool preferShare)
    {
        var direction = change > 0 ? "up" : "down";
        if (growth is { } share && (preferShare || numbers.Hidden))
            return $"{direction} {numbers.Percent(Math.Abs(share))}";
        return numbers.Hidden ? direction : $"{direction} {Say(Math.Abs(change))}";
    }
}
