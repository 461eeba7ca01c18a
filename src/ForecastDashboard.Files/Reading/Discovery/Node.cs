using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>A label of the dimension that is searched for totals: a row of an outline, or a heading with no values of its own.</summary>
internal sealed class Node
{
    private double? _unit;

    public Node(string label, CellAddress cell, List<Line> lines)
    {
        (Label, Cell, Lines) = (label, cell, lines);
        Values = lines.Count switch
        {
            0 => [],
            1 => lines[0].Values,
            _ => Sums.Of(lines.OrderBy(line => line.Name, StringComparer.Ordinal), lines[0].Values.Length),
        };
        Size = Values.Sum(value => double.IsNaN(value) ? 0 : Math.Abs(value));
        SaysTotal = Lexicon.IsTotal(label);
        ResultRank = Lexicon.ResultRank(label);
    }

    public string Label { get; set; }

    public CellAddress Cell { get; }

    /// <summary>Its lines: one for each combination of the other keys, and none for a heading.</summary>
    public List<Line> Lines { get; }

    /// <summary>The sum of its lines.</summary>
    public double[] Values { get; }

    public double Size { get; }

    /// <summary>Printed statements leave their subtotals without a label.</summary>
    public bool IsUnlabelled { get; init; }

    public bool SaysTotal
    {
        get => field || IsUnlabelled;
    }

    public int ResultRank { get; }

    public bool IsHeading => Lines.Count == 0;

    /// <summary>How far a value can be out through rounding, doubled.</summary>
    public double Unit =>
        _unit ??=
            Lines.Count == 0 ? 0 : Lines.Take(20).Min(line => Rounding.Unit(line.Values)) * Math.Sqrt(Lines.Count);

    public int Indent { get; init; }

    /// <summary>The node that it stands under, by its indent or in a column of parents.</summary>
    public Node? Under { get; set; }

    /// <summary>The label of the heading or outer key that it stands under.</summary>
    public string Section { get; set; } = "";

    /// <summary>The identities that define it, the main one first.</summary>
    public List<Identity> Definitions { get; } = [];

    /// <summary>How many identities have it as a term.</summary>
    public int Uses { get; set; }

    public double At(int period) => double.IsNaN(Values[period]) ? 0 : Values[period];
}

internal readonly record struct Term(Node Node, int Sign);

/// <summary>A total and its signed parts.</summary>
internal sealed record Identity(Node Head, IReadOnlyList<Term> Terms)
{
    /// <summary>Whether it was found by taking the rows under the head as its parts, with no other sign that they are.</summary>
    public bool IsFromAbove { get; init; }

    public bool IsSum => Terms.All(term => term.Sign > 0);

    public static Identity Sum(Node head, IEnumerable<Node> parts) =>
        new(head, [.. parts.Select(part => new Term(part, 1))]);

    public void Adopt()
    {
        Head.Definitions.Add(this);
        foreach (var term in Terms)
            term.Node.Uses++;
    }

    public void Abandon()
    {
        Head.Definitions.Remove(this);
        foreach (var term in Terms)
            term.Node.Uses--;
    }

    /// <summary>Whether a term is defined, at any depth, by the head.</summary>
    public bool IsCircular()
    {
        var seen = new HashSet<Node>();
        var waiting = new Stack<Node>(Terms.Select(term => term.Node));
        while (waiting.TryPop(out var node))
        {
            if (node == Head)
                return true;
            if (!seen.Add(node))
                continue;
            foreach (var term in node.Definitions.SelectMany(definition => definition.Terms))
                waiting.Push(term.Node);
        }

        return false;
    }

    /// <summary>The same equation, solved for one of its terms. What is added comes first.</summary>
    public Identity SolvedFor(Node node)
    {
        if (node == Head)
            return this;
        var sign = Terms.First(term => term.Node == node).Sign;
        return new(
            node,
            [
                .. Terms
                    .Where(term => term.Node != node)
                    .Select(term => term with { Sign = -term.Sign * sign })
                    .Prepend(new(Head, sign))
                    .OrderByDescending(term => term.Sign),
            ]
        );
    }
}
