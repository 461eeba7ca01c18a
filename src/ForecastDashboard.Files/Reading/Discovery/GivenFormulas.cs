using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>The user's formulas, and the axis of a file whose labels they use.</summary>
internal sealed record GivenFormulas(Axis Axis, IReadOnlyList<Formula> Formulas)
{
    /// <summary>Reads the formulas over the first axis that they fit.</summary>
    /// <exception cref="FormulaException">
    /// They fit none. The errors are those over the axis that has fewest.
    /// </exception>
    public static GivenFormulas Over(List<Axis> axes, string text)
    {
        static IEnumerable<string> LabelsOf(Axis axis) =>
            axis.Nodes.Where(node => !node.IsHeading).Select(node => node.Label);

        axes.ForEach(candidate => Arrangement.NameApart(candidate.Nodes));
        var readings = axes.Select(candidate =>
            (Axis: candidate, Parsed: FormulaParser.Parse(text, LabelsOf(candidate)))
        );
        var (axis, parsed) = readings.MinBy(reading => reading.Parsed.Errors.Count);
        return parsed.Errors.Count == 0 ? new(axis, parsed.Formulas) : throw new FormulaException(parsed.Errors);
    }

    /// <summary>Defines the totals among a search's nodes, and checks those that the file states.</summary>
    /// <returns>The nodes, with any that take up a difference, and an identity for each formula.</returns>
    public (List<Node> Nodes, List<Identity> Identities) Impose(TotalSearch search, Mismatches mismatches)
    {
        var byLabel = search.Nodes.Where(node => !node.IsHeading).ToDictionary(node => node.Label);
        Node NodeOf(string label) =>
            byLabel.TryGetValue(label, out var node) ? node : byLabel[label] = new Node(label, Axis.Nodes[0].Cell, []);
        Term TermOf(FormulaTerm term) => new(NodeOf(term.Label), term.IsSubtracted ? -1 : 1);
        foreach (var formula in Formulas)
            new Identity(NodeOf(formula.Total), [.. formula.Terms.Select(TermOf)]).Adopt();
        search.SetAsideRatios(node => node.Uses == 0 && !node.IsDefined);

        var nodes = search.Nodes;
        mismatches.Check([.. nodes.Union(byLabel.Values)], Axis);
        var parts = byLabel.Values.SelectMany(node => node.Definitions).SelectMany(identity => identity.Parts);
        foreach (var added in parts.Except(byLabel.Values).ToList())
        {
            added.Label = Labels.Distinguish([.. byLabel.Keys, $"{added.Section}: {added.Label}"])[^1];
            nodes.Add(added);
        }

        var waiting = byLabel.Values.ToDictionary(node => node.Label, node => new Queue<Identity>(node.Definitions));
        return (nodes, [.. Formulas.Select(formula => waiting[formula.Total].Dequeue())]);
    }
}
