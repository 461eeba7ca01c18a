namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>One way in which a line divides: a formula, or the accounts beneath it.</summary>
/// <param name="Name">The formula, or the key column of the accounts.</param>
/// <param name="Terms">The parts, each with +1 or -1.</param>
internal sealed record Definition(string Name, IReadOnlyList<(LineNode Node, int Sign)> Terms);

/// <summary>A subtotal, a line, a group of accounts or an account, in no slice in particular.</summary>
/// <param name="label">Its own label.</param>
/// <param name="cells">What it shows in each line column; null where it is summed over it.</param>
internal sealed class LineNode(string label, string?[] cells)
{
    public string Label => label;

    public string?[] Cells => cells;

    /// <summary>Its place in <see cref="LineGraph.Nodes"/>.</summary>
    public int Index { get; set; }

    /// <summary>How deep its level lies. No part lies higher than its total.</summary>
    public int Depth { get; init; }

    /// <summary>What its level is called; empty for the one line of a tree.</summary>
    public string Level { get; init; } = "";

    /// <summary>The same for all lines that formulas connect.</summary>
    public int Statement { get; init; }

    /// <summary>None for a line that is posted to.</summary>
    public List<Definition> Definitions { get; } = [];

    /// <summary>The lines that have it among their terms.</summary>
    public List<LineNode> Totals { get; } = [];

    public void Define(string name, IReadOnlyList<(LineNode Node, int Sign)> terms)
    {
        Definitions.Add(new Definition(name, terms));
        foreach (var term in terms)
            term.Node.Totals.Add(this);
    }

    /// <summary>Itself, and every total that it is part of by any definition.</summary>
    public HashSet<LineNode> AndAbove()
    {
        HashSet<LineNode> found = [this];
        var waiting = new Stack<LineNode>(found);
        while (waiting.TryPop(out var node))
        {
            foreach (var total in node.Totals.Where(found.Add))
                waiting.Push(total);
        }

        return found;
    }
}
