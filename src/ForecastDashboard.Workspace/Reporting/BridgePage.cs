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

    /// <summary>Income and costs keep their order. Other parts run from the largest rise to the largest fall.</summary>
    private List<WaterfallStep> StepsOf(Waterfall bridge)
    {
        var steps = BridgeBars.Of(bridge.Steps(MaxParts), facts.Money.Shows);
        var startsWithRevenue = facts.KeyLines.Headlines.Count > 1;
        if (facts.Hierarchy.Structure.HasLines || startsWithRevenue)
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
        var line = bridge.Series.Mention();
        var comparison = facts.Compared(bridge.After, bridge.Before, version);
        var lead =
            $"For {facts.Over(span)}, {line} {facts.VerbFor(span)} {facts.Say(bridge.After)}, which is {comparison}.";
        var currency = bridge.Parts.Any(part => part.Currency != 0)
            ? " Lines are at constant exchange rates, and Currency is what the rates themselves did."
            : "";
        return new(name, $"From {facts.NameOf(version)} to the {end.ToLowerInvariant()}", lead + Largest(bridge, steps))
        {
            Charts = [ChartOf(bridge, BridgeBars.Drawn(steps, facts.Money.Shows), span, end)],
            Data = TableOf(bridge, steps, end),
            Notes =
            [
                $"Each bar is an effect on {line}: green is favourable, and red is adverse.{currency}",
                .. Causes(steps),
            ],
        };
    }

    private PackChart ChartOf(Waterfall bridge, IReadOnlyList<WaterfallStep> steps, StatementSpan span, string end)
    {
        var amounts = facts.Money;
        ChartStep Total(double amount, Tone tone) =>
            new(amounts.Scaled(amount), amounts.Amount(amount).Text, tone, IsTotal: true);
        ChartStep Step(WaterfallStep step)
        {
            var tone = PackAmounts.ToneOf(bridge.Favour * step.Change) ?? Tone.Grey;
            return new(amounts.Scaled(step.Change), amounts.Step(step.Change), tone);
        }

        string[] labels = [bridge.From, .. steps.Select(step => step.Label), end];
        return facts.Chart($"{bridge.Series.Name}, {facts.Over(span)}", amounts, labels) with
        {
            Steps = [Total(bridge.Before, Tone.Grey), .. steps.Select(Step), Total(bridge.After, Tone.Accent)],
        };
    }

    /// <summary>Of the lines that have a bar, names the one with the largest effect each way.</summary>
    private string Largest(Waterfall bridge, IReadOnlyList<WaterfallStep> steps)
    {
        var drawn = steps.Select(step => step.Series).OfType<Series>().ToHashSet();
        var wholeLines = bridge.Steps(int.MaxValue, rateAndVolume: false);
        var lines = wholeLines.Where(step => step.Series is { } line && drawn.Contains(line)).ToList();
        string? LargestIn(int direction)
        {
            var largest = lines.MaxBy(step => direction * bridge.Favour * step.Change);
            if (
                largest is null
                || direction * bridge.Favour * largest.Change <= 0
                || !facts.Money.Shows(largest.Change)
            )
                return null;
            var kind = direction > 0 ? "favourable" : "adverse";
            return $" The largest {kind} effect is {largest.Label}, at {facts.Say(Math.Abs(largest.Change))}.";
        }

        var overall = bridge.Favour * (bridge.After - bridge.Before) < 0 ? -1 : 1;
        return lines.Count < 2 ? "" : LargestIn(overall) + LargestIn(-overall);
    }

    /// <summary>Says what volume is, for each line that has a bar for a cause.</summary>
    private IEnumerable<string> Causes(IReadOnlyList<WaterfallStep> steps)
    {
        string Drivers(Series line) =>
            $"{facts.Source.DriversUnder(line).InWords()} for {facts.Hierarchy.LabelOf(line)}";
        var lines = steps.Where(step => step.Line is not null).Select(step => step.Series!).Distinct().ToList();
        if (lines.Count > 0)
            yield return $"Volume is what a line's driver explains ({string.Join("; ", lines.Select(Drivers))}). "
                + "Rate is the change for each unit of it.";
    }

    private PackTable TableOf(Waterfall bridge, IReadOnlyList<WaterfallStep> steps, string end)
    {
        var amounts = facts.Money;
        var above = Enumerable.Range(0, steps.Count + 1).Select(row => new CellTerm(row, Column: 1));
        return new(
            [new(amounts.Units.Capitalised()) { IsText = true }, new(bridge.Series.Name)],
            [
                new([new(bridge.From), amounts.Amount(bridge.Before)]),
                .. steps.Select(step => new PackRow([new(step.Label), amounts.Amount(step.Change)]) { Indent = 1 }),
                new([new(end), amounts.Amount(bridge.After).Summing(above)], RowStyle.Total),
            ]
        );
    }
}
