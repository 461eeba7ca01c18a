using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>The identities that a file gives by its cell formulas, numbering, indents and parents.</summary>
internal static class Hints
{
    /// <summary>
    /// How far a subtotal that never agrees may be out, for the rows beside it to be taken as its parts all the same.
    /// </summary>
    public const double Near = 0.25;

    private const int FamiliesSampled = 50;

    /// <summary>Adopts the formulas of cells that add up other cells of their own period.</summary>
    public static void FromFormulas(List<Node> nodes, Layout layout)
    {
        var sums = layout.Grid.Markup.Sums;
        if (sums.Count == 0 || layout.Kind == TableLayout.Long || nodes.Exists(node => node.Lines.Count > 1))
            return;
        (int Line, int Period) Place(int row, int column) =>
            layout.Kind == TableLayout.Across ? (row, column) : (column, row);
        var onSheet = nodes.Where(node => node.Cell.Sheet == layout.Grid.Name);
        var byPlace = onSheet.ToLookup(node => Place(node.Cell.Row, node.Cell.Column).Line);
        Node? NodeAt(int row, int column) => byPlace[Place(row, column).Line].ToList() is [var only] ? only : null;

        foreach (var ((row, column), cells) in sums.OrderByDescending(sum => sum.Key))
        {
            var period = Place(row, column).Period;
            if (
                NodeAt(row, column) is not { IsDefined: false } head
                || cells.Any(cell => Place(cell.Row, cell.Column).Period != period)
            )
                continue;
            var terms = cells.Select(cell => new Term(NodeAt(cell.Row, cell.Column)!, cell.Sign));
            var identity = new Identity(head, [.. terms.Where(term => term.Node is not null)]) { IsStated = true };
            var isPlain =
                identity.Terms.Count > (head.SaysTotal ? 0 : 1)
                && identity.Parts.Distinct().Count() == identity.Terms.Count;
            if (isPlain && !identity.IsCircular() && Agreement.Of(identity) is { Share: >= 0.5 } or { Tested: 0 })
                identity.Adopt();
        }
    }

    /// <summary>
    /// Puts each numbered row under the row whose number starts its own: 1.1.01 under 1.1, or 411 under 41 or 400.
    /// </summary>
    /// <returns>Whether the labels are numbered so.</returns>
    public static bool LinkByNumbering(List<Node> nodes)
    {
        var coded = nodes
            .ConvertAll(node => (Node: node, Code: Outline.CodeOf(node.Label)!))
            .FindAll(entry => entry.Code is not null);
        if (coded.Count * 2 < nodes.Count)
            return false;
        var isDotted = coded.Exists(entry => entry.Code.Contains('.'));
        if (!isDotted && coded.TrueForAll(entry => entry.Code.Length == coded[0].Code.Length))
            coded = coded.ConvertAll(entry => (entry.Node, entry.Code.TrimEnd('0')));

        var byCode = coded.DistinctBy(entry => entry.Code).ToDictionary(entry => entry.Code, entry => entry.Node);
        Node? Parent(string code)
        {
            for (var end = code.Length - 1; end > 0; end--)
            {
                if ((!isDotted || code[end] == '.') && byCode.TryGetValue(code[..end], out var parent))
                    return parent;
            }

            return null;
        }

        // 1, 2 ... 10, 11 are no outline, and nor are sizes such as "1 litre" and "1.5 litres".
        bool IsBorneOut(IGrouping<Node, Node> family)
        {
            if (family.Key.IsHeading || family.Any(node => node.IsHeading))
                return true;
            var agreement = SignSearch.Best(family.Key, [.. family]).Agreement;
            return family.Count() > 1 && (agreement.Share >= 0.5 || (isDotted && agreement.Error < Near));
        }

        var links = coded.ConvertAll(entry => (entry.Node, Parent: Parent(entry.Code)));
        var families = links.Where(link => link.Parent is not null).GroupBy(link => link.Parent!, link => link.Node);
        var sampled = families.Take(FamiliesSampled).ToList();
        if (sampled.Count(IsBorneOut) < Math.Max(1, isDotted ? 1 : sampled.Count / 2.0))
            return false;
        foreach (var (node, parent) in links)
        {
            node.Under = parent;
            node.Section = parent?.Label ?? "";
        }

        return true;
    }

    /// <summary>
    /// Adopts each row as the total of the rows under it, where the numbers agree or where the structure is certain.
    /// </summary>
    public static void FromParents(List<Node> nodes, bool isCertain)
    {
        foreach (var (parent, parts) in Families(nodes))
        {
            var (identity, agreement) = SignSearch.Best(parent, parts);
            var holds = isCertain ? agreement is { Share: >= 0.5 } or { Tested: 0 } : agreement.MostlyHolds;
            var areSignsSure = identity.IsSum || agreement.Bits > Math.Min(parts.Count, SignSearch.MaxFreeSigns) + 4;

            // Some statements indent their results deeper than the lines that lead to them.
            var isUpsideDown = parts.Exists(part =>
                (part.SaysTotal && !part.IsDefined)
                || (part.Rank > parent.Rank && parts.Count > 1 && !part.IsDefined && !identity.IsSum)
            );
            if (holds && areSignsSure && (isCertain || !isUpsideDown))
                (identity with { IsStated = true }).Adopt();
            else if (
                isCertain
                && !parts.TrueForAll(part => Lexicon.IsMemo(part.Label))
                && !parts.Exists(part => part.SaysTotal)
            )
                (Identity.Sum(parent, parts) with { IsStated = true }).Adopt();
        }
    }

    /// <summary>
    /// Settles the rows that are indented under a row which they do not add up to. In a list they are a partial
    /// breakdown.
    /// In a statement they must mostly add up, or else stand alone.
    /// </summary>
    public static void FromUnconfirmedIndents(List<Node> nodes, bool isStatement)
    {
        foreach (var (parent, parts) in Families(nodes))
        {
            if (parts.Exists(part => (part.IsAnnounced && !part.IsDefined) || Lexicon.IsMemo(part.Label)))
                continue;
            if (
                parts.Exists(part =>
                    part.Definitions.Exists(known => known.Parts.Any(inner => inner.Indent <= parent.Indent))
                )
            )
                continue;
            var size = Sums.SizeOf(Sums.Of(parts.SelectMany(part => part.Lines), parent.Values.Length));
            var (best, agreement) = SignSearch.Best(parent, parts);
            if (isStatement && agreement is { Share: >= 0.5, Error: < 0.05 })
                (best with { IsStated = true }).Adopt();
            else if (isStatement)
                parts.ForEach(part => part.IsUnconfirmedDetail = true);
            else if (parent.Size == 0 || size <= parent.Size * (1 + Near))
                (Identity.Sum(parent, parts) with { IsStated = true }).Adopt();
        }
    }

    /// <summary>
    /// Each undefined row with the open rows under it, the deepest first. A heading passes its rows on to the row above
    /// it.
    /// </summary>
    private static IEnumerable<(Node Parent, List<Node> Parts)> Families(List<Node> nodes)
    {
        static Node? Parent(Node node) => node.Under is { IsHeading: true } heading ? Parent(heading) : node.Under;
        static int Depth(Node node) => node.Under is null ? 0 : 1 + Depth(node.Under);
        var present = nodes.ToHashSet();
        var children = nodes.Where(node => !node.IsHeading && Parent(node) is { } parent && present.Contains(parent));
        foreach (var family in children.GroupBy(node => Parent(node)!).OrderByDescending(family => Depth(family.Key)))
        {
            var parts = family.Where(node => node.Uses == 0).ToList();
            if (!family.Key.IsDefined && parts.Count > 0 && !Identity.Sum(family.Key, parts).IsCircular())
                yield return (family.Key, parts);
        }
    }
}
