using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>Finds the identities among the nodes of one axis, from the surest signs to the weakest, and sets aside what belongs in no total.</summary>
internal sealed class TotalSearch(Axis axis, Layout layout, ReadContext context)
{
    private const string Ratio = "is a ratio or a figure per unit, and belongs to no total";

    /// <summary>The nodes that are left: headings, parts and totals.</summary>
    public List<Node> Nodes { get; } = [.. axis.Nodes];

    /// <summary>The sums to remember for the next file.</summary>
    public List<KnownTotal> Totals { get; } = [];

    /// <summary>Whether the file gives a tree by indents, numbering or parents.</summary>
    public bool HasOutline => Nodes.Exists(node => node.Under is not null);

    public bool FoundAny => Nodes.Exists(node => node.Definitions.Count > 0);

    public void Run()
    {
        var isCertain = axis.IsParentAndChild || Hints.LinkByNumbering(Nodes);
        if (layout.Kind == TableLayout.Across)
            SetAside(
                Nodes.FindAll(node => !node.IsHeading && Lexicon.IsTimeline(node.Label)),
                "describes the periods",
                isWarning: false
            );
        var needed = NeededRatios(isCertain);
        SetAsideRatios(node => !needed.Contains(node));
        var rows = Nodes.FindAll(node => !node.IsHeading);
        if (rows.Count < 2)
            return;

        var isOrdered =
            !axis.IsParentAndChild
            && (
                layout.Kind != TableLayout.Long
                || rows.Count + 3 > rows[0].Values.Length
                || rows.Count > AlgebraSearch.MostLines
            );
        Hints.FromFormulas(rows, layout);
        Hints.FromParents(Nodes, isCertain);
        var known = isCertain || context.Options.Totals is not { Count: > 0 } totals ? null : totals;
        if (known is not null)
            KnownTotals.Adopt(rows, known);
        SetAside(
            rows.FindAll(node => node.Uses == 0 && (Lexicon.IsMemo(node.Label) || Lexicon.IsMemo(node.Section))),
            "is a memorandum of another line",
            isWarning: false
        );
        rows = Nodes.FindAll(node => !node.IsHeading);
        if (isOrdered)
            RunSearch.Run(rows, context.Cancellation);
        if (isOrdered)
            Hints.FromParents(Nodes, isCertain: false);
        if (HasOutline && !isCertain)
            Hints.Unconfirmed(Nodes, isOrdered);
        if (rows.Count(node => node.Uses == 0) > 1)
            AlgebraSearch.Run(rows, context.Cancellation);
        if (known is not null)
            KnownTotals.AdoptTheRest(rows, known);
        FindGrandTotal(rows);
        Hints.Unconfirmed(Nodes, isOrdered);
        TieEqualTotals(rows);
        if (!isCertain)
            Totals.AddRange(KnownTotals.Of(rows));
        SetAsideStrays(rows);
        foreach (var node in rows.Where(node => node is { IsUnlabelled: true, Definitions.Count: > 0 }))
            node.Label = "Total";
    }

    /// <summary>Ratios are kept only where there is next to nothing else.</summary>
    public void SetAsideRatios(Func<Node, bool> mayGo)
    {
        var ratios = Nodes.FindAll(node =>
            !node.IsHeading && (node.Lines.TrueForAll(line => line.IsPercent) || IsRatioLabel(node))
        );
        if (ratios.Count < 0.9 * Nodes.Count(node => !node.IsHeading))
            SetAside(ratios.FindAll(node => mayGo(node)), Ratio, isWarning: false);
    }

    /// <summary>The lines that are labelled like ratios, but without which some total would not add up. The trial leaves no trace.</summary>
    private HashSet<Node> NeededRatios(bool isCertain)
    {
        var rows = Nodes.FindAll(node => !node.IsHeading && !node.Lines.TrueForAll(line => line.IsPercent));
        var suspects = rows.FindAll(IsRatioLabel);
        if (suspects.Count == 0)
            return [];

        Hints.FromParents(Nodes, isCertain);
        RunSearch.Run(rows, context.Cancellation);
        FindGrandTotal(rows);
        var identities = rows.SelectMany(node => node.Definitions).ToList();
        bool Needs(Identity identity, Node node) =>
            identity.Terms.Any(term => term.Node == node)
            && !IsRatioLabel(identity.Head)
            && Agreement.Of(identity).Share >= 0.75
            && Agreement.Of(identity with { Terms = [.. identity.Terms.Where(term => term.Node != node)] }).Share
                < Agreement.Of(identity).Share - 0.25;
        var needed = suspects.Where(node => identities.Exists(identity => Needs(identity, node))).ToHashSet();
        identities.ForEach(identity => identity.Abandon());
        return needed;
    }

    /// <summary>Two totals that are always equal and share no part are one amount split two ways, as the sides of a balance sheet are.</summary>
    private static void TieEqualTotals(List<Node> rows)
    {
        var totals = rows.Where(node => node is { Definitions.Count: > 0, Size: > 0 })
            .OrderBy(node => node.Size)
            .ToList();
        foreach (
            var pair in totals.Zip(totals.Skip(1), (a, b) =>
                new[] { a, b }.OrderBy(node => (node.Uses, node.Cell.Row, node.Cell.Column)).ToList()
            )
        )
        {
            var identity = Identity.Sum(pair[0], [pair[1]]);
            if (pair[0].Uses > 0 || Agreement.Of(identity) is not { Share: 1, Bits: > 12 } || identity.IsCircular())
                continue;
            if (
                Arrangement.LeavesOf(pair[0]) is { } own
                && Arrangement.LeavesOf(pair[1]) is { } other
                && !own.Overlaps(other)
            )
                identity.Adopt();
        }
    }

    /// <summary>"VAT 20%" and "Loans at 5%" are amounts, so a label with a rate in it is not one.</summary>
    private bool IsRatioLabel(Node node) =>
        new[] { node.Label, node.Under is { IsHeading: true } ? node.Section : "" }.Any(text =>
            Lexicon.IsRatio(text)
            && !(text.Contains('%') && text.Any(char.IsAsciiDigit))
            && Labels.Plain(text) != "discount"
        ) && (layout.Kind != TableLayout.Down || Nodes.Count > 2);

    private void SetAside(List<Node> nodes, string reason, bool isWarning)
    {
        string Name(Node node) => node.Under is { IsHeading: true } ? $"{node.Section}: {node.Label}" : node.Label;
        var gone = nodes
            .Where(node =>
                context.Options.Include?.Any(label => Labels.Same(label, node.Label) || Labels.Same(label, Name(node)))
                != true
            )
            .ToHashSet();
        if (Nodes.TrueForAll(node => node.IsHeading || gone.Contains(node)))
            return;
        foreach (var node in gone)
            context.Findings.Add(
                new(
                    isWarning ? FindingKind.Mismatch : FindingKind.SetAside,
                    $"{Words.Quote(Name(node))} {reason}, so it was set aside.",
                    node.Cell,
                    isWarning
                )
                {
                    Remedy = Advice.ToSet("To keep it, name it", nameof(ReadOptions.Include)),
                    Fix = Answer.Keep(Name(node)),
                }
            );
        Nodes.RemoveAll(gone.Contains);
    }

    /// <summary>However many rows there are and wherever it stands, the total of all the others is the largest.</summary>
    private static void FindGrandTotal(List<Node> rows)
    {
        var open = rows.FindAll(node => node.Uses == 0);
        if (open.Count < 3 || open.MaxBy(node => node.Size) is not { Definitions.Count: 0 } largest)
            return;
        var identity = Identity.Sum(largest, open.Where(node => node != largest));
        if (Agreement.Of(identity).Supports(identity, 0))
            identity.Adopt();
    }

    /// <summary>Deals with totals whose parts were not found, and with lines that the file's own grand total leaves out.</summary>
    private void SetAsideStrays(List<Node> rows)
    {
        var open = rows.FindAll(node => node.Uses == 0);
        var loose = open.FindAll(node => node.Definitions.Count == 0);
        var scale = open.Where(node => node.Definitions.Count > 0).Select(node => node.Size).DefaultIfEmpty().Max();
        SetAside(
            loose.FindAll(node =>
                node.Size > 0
                && node.Size * 1000 < scale
                && node.Unit < 0.01
                && node.Values.All(value => !(Math.Abs(value) > 2))
            ),
            Ratio,
            isWarning: false
        );
        var suspects = loose.FindAll(node => node.SaysTotal);
        if (suspects.Count < open.Count)
        {
            var largest = open.Except(suspects)
                .GroupBy(node => node.Section)
                .ToDictionary(section => section.Key, section => section.Max(node => node.Size));
            var isStatement = rows.Exists(node => node.ResultRank > 0 && node.Definitions.Count > 0);
            var gone = suspects.FindAll(node =>
                Lexicon.IsBareTotal(node.Label)
                || (!isStatement && node.Size > largest.GetValueOrDefault(node.Section, double.MaxValue))
            );
            SetAside(gone, "looks like a subtotal, but no lines were found that add up to it", isWarning: true);
            foreach (var node in suspects.Except(gone).Where(_ => !isStatement))
                context.Findings.Warn(
                    FindingKind.Mismatch,
                    node.Cell,
                    $"{Words.Quote(node.Label)} looks like a subtotal, but no lines were found that add up to it, so it counts as a line of its own.",
                    Advice.ToSet("If it is one, leave it out", nameof(ReadOptions.Exclude)),
                    Answer.LeaveOut(node.Label)
                );
        }

        if (
            open.FindAll(node => node.Definitions.Count > 0) is [var grand]
            && Lexicon.IsBareTotal(grand.Label)
            && grand.Section == ""
            && !Labels.Plain(grand.Label).StartsWith("sub", StringComparison.Ordinal)
        )
        {
            var outside = loose.Intersect(Nodes).ToList();
            if (outside.Count(node => node.Size > 0) >= grand.Definitions[0].Terms.Count)
                return;
            foreach (var alike in outside.GroupBy(node => node.Size > 0))
                SetAside([.. alike], $"is not part of {Words.Quote(grand.Label)}", isWarning: alike.Key);
        }
    }
}
