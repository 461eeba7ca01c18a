using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>The way from another version's bottom line to the outlook's, line by line.</summary>
internal sealed class BridgePage(PackFacts facts)
{
    private const int MaxParts = 7;

    /// <summary>Over the longest span that both have; null where there is none, or nothing differs.</summary>
    /// <param name="name">The page's name.</param>
    /// <param name="version">Where it starts.</param>
    public PackPage? From(string name, VersionFigures? version)
    {
        if (version is null)
            return null;

        var source = facts.Source;
        foreach (var span in source.Periods.Distinct.Reverse())
        {
            if (
                source.Waterfall(version, source.Current, facts.KeyLines.BottomLine, source.Periods[span]) is { } bridge
            )
                return StepsOf(bridge) is [_, ..] steps ? Page(name, version, span, bridge, steps) : null;
        }

        return null;
    }

    /// <summary>A statement's lines keep their order. A tree's run from the largest rise to the largest fall.</summary>
    private IReadOnlyList<WaterfallStep> StepsOf(Waterfall bridge)
    {
        var steps = bridge.Steps(MaxParts);
        if (facts.Hierarchy.Structure.HasLines)
            return steps;
        var named = steps.Where(step => step.Series is not null).OrderByDescending(step => step.Change);
        return [.. named, .. steps.Where(step => step.Series is null)];
    }

    private PackPage Page(
        string name,
        VersionFigures version,
        StatementSpan span,
        Waterfall bridge,
        IReadOnlyList<WaterfallStep> steps
    )
    {
        var end = facts.Source.Periods.IsActual(span) ? "Actual" : "Outlook";
        var amounts = facts.Money;
        ChartStep Total(double amount, Tone tone) =>
            new(amounts.Scaled(amount), amounts.Amount(amount).Text, tone, IsTotal: true);
        ChartStep Step(WaterfallStep step)
        {
            var tone = PackAmounts.ToneOf(bridge.Favour * step.Change) ?? Tone.Grey;
            return new(amounts.Scaled(step.Change), amounts.Step(step.Change), tone);
        }

        string[] labels = [bridge.From, .. steps.Select(step => step.Label), end];
        var line = bridge.Series.Name;
        var chart = facts.Chart($"{line}, {facts.Over(span)}", amounts, labels) with
        {
            Steps = [Total(bridge.Before, Tone.Grey), .. steps.Select(Step), Total(bridge.After, Tone.Accent)],
        };

        var comparison = facts.Compared(bridge.After, bridge.Before, version);
        var lead =
            $"For {facts.Over(span)}, {line} {facts.VerbFor(span)} {facts.Say(bridge.After)}, which is {comparison}.";
        var currency = bridge.Parts.Any(part => part.Currency != 0)
            ? " Lines are at constant exchange rates, and Currency is what the rates themselves did."
            : "";
        return new(name, $"From {facts.NameOf(version)} to the {end.ToLowerInvariant()}", lead + Largest(bridge, steps))
        {
            Charts = [chart],
            Data = TableOf(labels, bridge, steps, amounts),
            Notes = [$"Each bar is an effect on {line}: green where favourable, and red where adverse.{currency}"],
        };
    }

    /// <summary>Names the largest step each way.</summary>
    private string Largest(Waterfall bridge, IReadOnlyList<WaterfallStep> steps)
    {
        string? LargestIn(int direction, string kind)
        {
            var named = steps.Where(step => step.Series is not null && direction * bridge.Favour * step.Change > 0);
            var largest = named.MaxBy(step => Math.Abs(step.Change));
            return largest is null
                ? null
                : $" The largest {kind} effect is {largest.Label}, at {facts.Say(Math.Abs(largest.Change))}.";
        }

        var adverse = LargestIn(-1, "adverse");
        var favourable = LargestIn(1, "favourable");
        if (steps.Count < 2)
            return "";
        return bridge.Favour * (bridge.After - bridge.Before) < 0 ? adverse + favourable : favourable + adverse;
    }

    private static PackTable TableOf(
        string[] labels,
        Waterfall bridge,
        IReadOnlyList<WaterfallStep> steps,
        PackAmounts amounts
    )
    {
        var above = Enumerable.Range(0, steps.Count + 1).Select(row => new CellTerm(row, Column: 1));
        return new(
            [new(amounts.Units.Capitalised()) { IsText = true }, new(bridge.Series.Name)],
            [
                new([new(labels[0]), amounts.Amount(bridge.Before)]),
                .. steps.Select(step => new PackRow([new(step.Label), amounts.Amount(step.Change)]) { Indent = 1 }),
                new([new(labels[^1]), amounts.Amount(bridge.After).Summing(above)], RowStyle.Total),
            ]
        );
    }
}
