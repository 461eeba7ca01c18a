using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>
/// A label of the dimension that is searched for totals: a row of an outline, or a heading with no values of its own.
/// </summary>
internal sealed class Node
{
    private const int LinesSampled = 20;

    private double? _unit;
    private Side? _side;

    public Node(string label, CellAddress cell, List<Line> lines)
    {
        Label = label;
        Cell = cell;
        Lines = lines;
        Values = lines.Count switch
        {
            0 => [],
            1 => lines[0].Values,
            _ => Sums.Of(lines.OrderBy(line => line.Name, StringComparer.Ordinal), lines[0].Values.Length),
        };
        Size = Sums.SizeOf(Values);
        SaysTotal = Lexicon.IsTotal(label);
        Rank = Lexicon.RankOf(label);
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

    public bool SaysTotal => field || IsUnlabelled;

    public ResultRank Rank { get; }

    public bool IsResult => Rank != ResultRank.None;

    /// <summary>Whether its label announces a total or a result.</summary>
    public bool IsAnnounced => SaysTotal || IsResult;

    public Side Side => _side ??= Lexicon.SideOf(Label);

    public bool IsHeading => Lines.Count == 0;

    /// <summary>How far a value can be out through rounding, doubled.</summary>
    public double Unit =>
        _unit ??= IsHeading
            ? 0
            : Lines.Take(LinesSampled).Min(line => Rounding.Unit(line.Values)) * Math.Sqrt(Lines.Count);

    public int Indent { get; init; }

    /// <summary>The node that it stands under, by its indent or in a column of parents.</summary>
    public Node? Under { get; set; }

    /// <summary>The label of the heading or outer key that it stands under.</summary>
    public string Section { get; set; } = "";

    /// <summary>The identities that define it, the main one first.</summary>
    public List<Identity> Definitions { get; } = [];

    public bool IsDefined => Definitions.Count > 0;

    /// <summary>How many identities have it as a term.</summary>
    public int Uses { get; set; }

    /// <summary>Whether it is neither a total nor a part of one.</summary>
    public bool IsLoose => Uses == 0 && !IsDefined;

    /// <summary>Whether it is a detail of the line above it that does not add up to that line.</summary>
    public bool IsUnconfirmedDetail { get; set; }

    public double At(int period) => Sums.OrZero(Values[period]);
}

internal readonly record struct Term(Node Node, int Sign);

/// <summary>A total and its signed parts.</summary>
internal sealed record Identity(Node Head, IReadOnlyList<Term> Terms)
{
    /// <summary>
    /// Whether it was found by taking the rows under the head as its parts, with no other sign that they are.
    /// </summary>
    public bool IsFromAbove { get; init; }

    /// <summary>
    /// Whether the file itself gives it, by a column of parents, numbering, an indent or a cell's formula.
    /// </summary>
    public bool IsStated { get; init; }

    public bool IsSum => Terms.All(term => term.Sign > 0);

    public IEnumerable<Node> Parts => Terms.Select(term => term.Node);

    public static Identity Sum(Node head, IEnumerable<Node> parts) =>
        new(head, [.. parts.Select(part => new Term(part, 1))]);

    public void Adopt()
    {
        Head.Definitions.Add(this);
        foreach (var part in Parts)
            part.Uses++;
    }

    public void Abandon()
    {
        Head.Definitions.Remove(this);
        foreach (var part in Parts)
            part.Uses--;
    }

    /// <summary>Its terms, their terms, and so on down.</summary>
    public HashSet<Node> Descendants()
    {
        var seen = new HashSet<Node>();
        var waiting = new Stack<Node>(Parts);
        while (waiting.TryPop(out var node))
        {
            if (!seen.Add(node))
                continue;
            foreach (var part in node.Definitions.SelectMany(definition => definition.Parts))
                waiting.Push(part);
        }

        return seen;
    }

    /// <summary>Whether a term is defined, at any depth, by the head.</summary>
    public bool IsCircular() => Descendants().Contains(Head);

    /// <summary>The same equation, solved for one of its terms. What is added comes first.</summary>
    public Identity SolvedFor(Node node)
    {
        var sign = Terms.First(term => term.Node == node).Sign;
        var moved = Terms.Where(term => term.Node != node).Select(term => term with { Sign = -term.Sign * sign });
        return new(node, [.. moved.Prepend(new(Head, sign)).OrderByDescending(term => term.Sign)]);
    }
}
