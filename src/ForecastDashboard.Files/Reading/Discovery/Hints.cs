using ForecastDashboard.Engine.Models;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>The identities that a file suggests by its cell formulas, numbering, indents and labels.</summary>
internal static class Hints
{
    /// <summary>How far a subtotal that never agrees may be out, for the rows beside it to be taken as its parts all the same.</summary>
    private const double Near = 0.25;

    /// <summary>Adopts the formulas of cells that add up other cells of their own period.</summary>
    public static void FromFormulas(List<Node> nodes, Layout layout)
    {
        var isAcross = layout.Kind == TableLayout.Across;
        if (
            layout.Grid.Markup.Sums.Count == 0
            || nodes.Exists(node => node.Lines.Count > 1)
            || layout.Kind == TableLayout.Long
        )
            return;
        (int Line, int Period) Place(int row, int column) => isAcross ? (row, column) : (column, row);
        var byPlace = nodes
            .GroupBy(node => Place(node.Cell.Row, node.Cell.Column).Line)
            .Where(group => group.Count() == 1)
            .ToDictionary(group => group.Key, group => group.Single());
        foreach (var (cell, terms) in layout.Grid.Markup.Sums.OrderByDescending(sum => sum.Key))
        {
            var (line, period) = Place(cell.Row, cell.Column);
            if (
                byPlace.GetValueOrDefault(line) is not { Definitions.Count: 0 } head
                || terms.Any(term => Place(term.Row, term.Column).Period != period)
            )
                continue;
            var identity = new Identity(
                head,
                [
                    .. terms
                        .Select(term => new Term(
                            byPlace.GetValueOrDefault(Place(term.Row, term.Column).Line)!,
                            term.Sign
                        ))
                        .Where(term => term.Node is not null),
                ]
            );
            var isPlain =
                identity.Terms.Count > (head.SaysTotal ? 0 : 1)
                && identity.Terms.DistinctBy(term => term.Node).Count() == identity.Terms.Count;
            if (
                isPlain
                && !identity.IsCircular()
                && Agreement.Of(identity) is var agreement
                && (agreement.Share >= 0.5 || agreement.Tested == 0)
            )
                identity.Adopt();
        }
    }

    /// <summary>Puts each numbered row under the row whose number starts its own: 1.1.01 under 1.1, or 411 under 41 or 400.</summary>
    /// <returns>Whether the labels are numbered so.</returns>
    public static bool LinkByNumbering(List<Node> nodes)
    {
        var coded = nodes
            .Select(node => (Node: node, Code: Outline.CodeOf(node.Label)!))
            .Where(entry => entry.Code is not null)
            .ToList();
        if (coded.Count * 2 < nodes.Count)
            return false;
        var isDotted = coded.Exists(entry => entry.Code.Contains('.'));
        if (!isDotted && coded.TrueForAll(entry => entry.Code.Length == coded[0].Code.Length))
            coded = coded.ConvertAll(entry => (entry.Node, entry.Code.TrimEnd('0')));

        var byCode = coded.DistinctBy(entry => entry.Code).ToDictionary(entry => entry.Code, entry => entry.Node);
        Node? Parent(string code) =>
            Enumerable
                .Range(1, Math.Max(0, code.Length - 1))
                .Reverse()
                .Where(end => !isDotted || code[end] == '.')
                .Select(end => byCode.GetValueOrDefault(code[..end]))
                .FirstOrDefault(node => node is not null);
        var links = coded.Select(entry => (entry.Node, Parent: Parent(entry.Code))).ToList();
        var families = links
            .Where(link => link.Parent is not null)
            .GroupBy(link => link.Parent!, link => link.Node)
            .ToList();

        // 1, 2 ... 10, 11 are no outline, and nor are sizes such as "1 litre" and "1.5 litres".
        bool IsBorneOut(IGrouping<Node, Node> family) =>
            family.Key.IsHeading
            || family.Any(node => node.IsHeading)
            || (
                family.Count() > 1
                && SignSearch.Best(family.Key, [.. family]).Agreement is var agreement
                && (agreement.Share >= 0.5 || (isDotted && agreement.Error < Near))
            );
        if (families.Take(50).Count(IsBorneOut) * (isDotted ? 50 : 2) < Math.Max(1, Math.Min(50, families.Count)))
            return false;

        foreach (var (node, parent) in links)
            (node.Under, node.Section) = (parent, parent?.Label ?? "");
        return true;
    }

    /// <summary>Adopts each row as the total of the rows under it, where the numbers agree or where the structure is certain.</summary>
    public static void FromParents(List<Node> nodes, bool isCertain)
    {
        foreach (var (parent, parts) in Families(nodes))
        {
            var (identity, agreement) = SignSearch.Best(parent, parts);
            var holds = agreement.Share >= 0.5 || (agreement.Tested == 0 && isCertain);
            if (
                holds
                && (identity.IsSum || agreement.Bits > Math.Min(parts.Count, SignSearch.MostFreeSigns) + 4)
                && (isCertain || !parts.Exists(part => part.SaysTotal || part.ResultRank > parent.ResultRank))
            )
                identity.Adopt();
            else if (
                isCertain
                && !parts.TrueForAll(part => Lexicon.IsMemo(part.Label))
                && !parts.Exists(part => part.SaysTotal)
            )
                Identity.Sum(parent, parts).Adopt();
        }
    }

    /// <summary>Adopts the totals that a label or an indent announces and the numbers did not confirm, so that they are not counted twice.</summary>
    public static void Unconfirmed(List<Node> nodes, bool isOrdered)
    {
        var rows = nodes.FindAll(node => !node.IsHeading);
        foreach (
            var (at, total) in rows.Index()
                .Where(entry => entry.Item.SaysTotal && entry.Item.Definitions.Count == 0)
                .OrderBy(entry => entry.Item.Size)
                .Take(2000)
                .ToList()
        )
        {
            bool IsOpen(Node node) => node != total && node.Uses == 0 && !Lexicon.IsMemo(node.Label);
            List<List<Node>> choices =
            [
                rows.FindAll(node =>
                    IsOpen(node) && node.Section == total.Section && node.Size <= total.Size * (1 + Near)
                ),
                rows.FindAll(node => IsOpen(node) && node.Under == total),
            ];
            if (Lexicon.IsBareTotal(total.Label))
                choices.Add(rows.FindAll(IsOpen));
            if (isOrdered)
                choices.AddRange([
                    [.. ClosestRun(total, rows.Take(at).Reverse().Where(IsOpen)).Reverse()],
                    [.. ClosestRun(total, rows.Skip(at + 1).Where(IsOpen))],
                ]);

            var best = choices
                .Where(parts => parts.Count > 0)
                .Select(parts => Identity.Sum(total, parts))
                .Where(identity => !identity.IsCircular())
                .Select(identity => (Identity: identity, Agreement: Agreement.Of(identity)))
                .DefaultIfEmpty()
                .MinBy(choice => (choice.Agreement.Share < 0.5, choice.Agreement.Error));
            var isPlausible =
                best.Identity is { Terms.Count: > 1 }
                && best.Agreement.Error
                    < (
                        Lexicon.IsBareTotal(total.Label) ? Near
                        : total.Uses == 0 || total.Section != "" ? Near / 2
                        : Near / 10
                    );
            if (best.Identity is not null && (best.Agreement.Share >= 0.5 || isPlausible))
                best.Identity.Adopt();
        }

        foreach (
            var (parent, parts) in Families(nodes)
                .Where(family =>
                    !family.Parts.Exists(part => part.SaysTotal || part.ResultRank > 0 || Lexicon.IsMemo(part.Label))
                )
        )
        {
            if (
                parent.Size > 0
                && Sums.Of(parts.SelectMany(part => part.Lines), parent.Values.Length)
                    .Where(double.IsFinite)
                    .Sum(Math.Abs)
                    > parent.Size * (1 + Near)
            )
                continue;
            if (
                Identity.Sum(parent, parts) is var identity
                && !identity.IsCircular()
                && parts.TrueForAll(part =>
                    part.Definitions.TrueForAll(known => known.Terms.All(term => term.Node.Indent > parent.Indent))
                )
            )
                identity.Adopt();
        }
    }

    /// <summary>Each undefined row with the open rows under it, the deepest first. A heading passes its rows on to the row above it.</summary>
    private static IEnumerable<(Node Parent, List<Node> Parts)> Families(List<Node> nodes)
    {
        static Node? Parent(Node node) => node.Under is { IsHeading: true } heading ? Parent(heading) : node.Under;
        static int Depth(Node node) => node.Under is null ? 0 : 1 + Depth(node.Under);
        var present = nodes.ToHashSet();
        return nodes
            .Where(node => !node.IsHeading && Parent(node) is { } parent && present.Contains(parent))
            .GroupBy(node => Parent(node)!)
            .OrderByDescending(family => Depth(family.Key))
            .Select(family => (Parent: family.Key, Parts: family.Where(node => node.Uses == 0).ToList()))
            .Where(family =>
                family.Parent.Definitions.Count == 0
                && family.Parts.Count > 0
                && !Identity.Sum(family.Parent, family.Parts).IsCircular()
            );
    }

    private static IEnumerable<Node> ClosestRun(Node total, IEnumerable<Node> beside)
    {
        var rest = Array.ConvertAll(total.Values, value => value);
        var (length, least, count) = (0, double.PositiveInfinity, 0);
        foreach (var node in beside)
        {
            var error = 0.0;
            for (var t = 0; t < rest.Length; t++)
                error += double.IsNaN(rest[t]) ? 0 : Math.Abs(rest[t] -= node.At(t));
            if (++count > 0 && error <= least)
                (length, least) = (count, error);
            if (error > 20 * total.Size)
                break;
        }

        return beside.Take(length);
    }
}
