using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>
/// Finds the identities among the nodes of one axis, from the surest signs to the weakest, and sets aside what belongs
/// in no total.
/// </summary>
internal sealed class TotalSearch(Axis axis, StatedLines stated, ReadContext context)
{
    private const string Ratio = "is a ratio or a figure per unit, and belongs to no total";
    private const double MaxPercentage = 1000;
    private const int MaxNamed = 200;

    private readonly Layout _layout = stated.Layout;

    /// <summary>The nodes that are left: headings, parts and totals.</summary>
    public List<Node> Nodes { get; } = [.. axis.Nodes];

    /// <summary>The lines that were set aside, each with a finding.</summary>
    public List<Line> SetAsideLines { get; } = [];

    /// <summary>The parts of totals that were taken out earlier, which must stay whatever their labels say.</summary>
    public HashSet<Line> Needed { get; init; } = [];

    /// <summary>The sums to remember for the next file.</summary>
    public List<KnownTotal> Totals { get; } = [];

    /// <summary>Whether the file gives a tree by indents, numbering or parents.</summary>
    public bool HasOutline => Nodes.Exists(node => node.Under is not null);

    public bool FoundAny => Nodes.Exists(node => node.IsDefined);

    private List<Node> Rows => Nodes.FindAll(node => !node.IsHeading);

    public void Run()
    {
        var isCertain = axis.IsParentAndChild || Hints.LinkByNumbering(Nodes);
        if (_layout.Kind == TableLayout.Across && Nodes.Count <= AlgebraSearch.MaxLines * 10)
            SetAside(Rows.FindAll(node => Lexicon.IsTimeline(node.Label)), "describes the periods", isWarning: false);
        var needed = NeededRatios(isCertain);
        SetAsideRatios(node => !needed.Contains(node));
        if (Rows.Count < 2)
            return;

        Hints.FromFormulas(Rows, _layout);
        Hints.FromParents(Nodes, isCertain);
        var known = isCertain ? [] : context.Options.Totals ?? [];
        if (known.Count > 0)
            KnownTotals.Adopt(Rows, known);
        bool IsMemo(Node node) =>
            node.Uses == 0 && (Lexicon.IsMemo(node.Label) || (_layout.IsOutline && Lexicon.IsMemo(node.Section)));
        SetAside(Rows.FindAll(IsMemo), "is a memorandum of another line", isWarning: false);
        SetAsideBalancesAmongFlows();

        var rows = Rows;
        Search(rows.Count > AlgebraSearch.MaxLines * 10 ? rows : WithoutShareCounts(rows), isCertain, known);
        Evidence.Check(rows);
        if (!isCertain)
            Totals.AddRange(KnownTotals.Of(rows));
        SetAsideStrays(rows);
        foreach (var node in rows.Where(node => node is { IsUnlabelled: true, IsDefined: true }))
            node.Label = "Total";
    }

    /// <summary>Ratios are kept only where there is next to nothing else.</summary>
    public void SetAsideRatios(Predicate<Node> mayGo)
    {
        var ratios = Rows.FindAll(node => node.Lines.TrueForAll(line => line.IsPercent) || IsRatio(node));
        if (ratios.Count < 0.9 * Rows.Count)
            SetAside(ratios.FindAll(mayGo), Ratio, isWarning: false);
    }

    private static List<Node> WithoutShareCounts(List<Node> rows)
    {
        var money = rows.FindAll(node => !node.IsLoose || !Lexicon.IsShareCount(node.Label));
        return money.Count * 2 > rows.Count ? money : rows;
    }

    /// <summary>
    /// Two totals that are always equal and share no part are one amount split two ways, as the sides of a balance
    /// sheet are.
    /// </summary>
    private static void TieEqualTotals(List<Node> rows)
    {
        var totals = rows.FindAll(node => node is { IsDefined: true, Size: > 0 }).OrderBy(node => node.Size).ToList();
        foreach (var (one, other) in totals.Zip(totals.Skip(1)))
        {
            var isOneFirst =
                (one.Uses, one.Cell.Row, one.Cell.Column).CompareTo((other.Uses, other.Cell.Row, other.Cell.Column))
                <= 0;
            var tie = isOneFirst ? Identity.Sum(one, [other]) : Identity.Sum(other, [one]);
            if (tie.Head.Uses > 0 || Agreement.Of(tie) is not { Share: 1, Bits: > 12 } || tie.IsCircular())
                continue;
            if (
                Arrangement.LeavesOf(one) is { } own
                && Arrangement.LeavesOf(other) is { } others
                && !own.Overlaps(others)
            )
                tie.Adopt();
        }
    }

    /// <summary>
    /// However many rows there are and wherever it stands, the total of all the others is the largest.
    /// </summary>
    private static void FindGrandTotal(List<Node> rows)
    {
        var open = rows.FindAll(node => node.Uses == 0);
        if (open.Count < 3 || open.MaxBy(node => node.Size) is not { IsDefined: false } largest)
            return;
        var identity = Identity.Sum(largest, open.Where(node => node != largest));
        if (Agreement.Of(identity).Supports(identity, 0))
            identity.Adopt();
    }

    private void Search(List<Node> rows, bool isCertain, IReadOnlyList<KnownTotal> known)
    {
        // The order of a long table's rows may mean nothing, so it is used only where the numbers alone cannot tell.
        var needsOrder = rows.Count + 3 > rows[0].Values.Length || rows.Count > AlgebraSearch.MaxLines;
        var isOrdered = !axis.IsParentAndChild && (_layout.Kind != TableLayout.Long || needsOrder);
        var hasSides =
            rows.Exists(row => row.IsAnnounced && row.Side == Side.Assets)
            && rows.Exists(row => row.IsAnnounced && row.Side == Side.Liabilities);
        var isStatement = hasSides || rows.Exists(row => row.IsResult);
        List<Node> WithoutCopies() => [.. rows.Except(Evidence.Copies(rows, isOrdered))];

        if (isOrdered)
        {
            new RunSearch(rows, context.Cancellation).Run();
            Hints.FromParents(Nodes, isCertain: false);
        }

        if (HasOutline && !isCertain)
            Hints.FromUnconfirmedIndents(Nodes, isStatement);
        if (isOrdered && rows.Exists(row => row is { IsAnnounced: true, IsDefined: false }))
            new RunSearch(WithoutCopies(), context.Cancellation).RunPastMemoLines();
        if (rows.Count(node => node.Uses == 0) > 1)
            AlgebraSearch.Run(
                WithoutCopies(),
                hasLayout: isOrdered && rows.Exists(row => row.IsDefined),
                context.Cancellation
            );
        if (known.Count > 0)
            KnownTotals.AdoptTheRest(rows, known);
        FindGrandTotal(rows);
        AnnouncedTotals.Adopt(rows, isOrdered, isStatement);
        TieEqualTotals(rows);
    }

    /// <summary>
    /// The lines that are labelled like ratios, but without which some total would not add up. The trial leaves no
    /// trace.
    /// </summary>
    private HashSet<Node> NeededRatios(bool isCertain)
    {
        var rows = Rows.FindAll(node => !node.Lines.TrueForAll(line => line.IsPercent));
        var suspects = rows.FindAll(IsRatio);
        if (suspects.Count == 0)
            return [];

        Hints.FromParents(Nodes, isCertain);
        new RunSearch(rows, context.Cancellation).Run();
        FindGrandTotal(rows);
        var identities = Nodes.SelectMany(node => node.Definitions).ToList();
        bool Needs(Identity identity, Node node)
        {
            if (!identity.Parts.Contains(node) || IsRatio(identity.Head))
                return false;
            var with = Agreement.Of(identity);
            var without = Agreement.Of(identity with { Terms = [.. identity.Terms.Where(term => term.Node != node)] });
            return with.MostlyHolds && without.Share < with.Share - 0.25;
        }

        var needed = suspects.Where(node => identities.Exists(identity => Needs(identity, node))).ToHashSet();
        identities.ForEach(identity => identity.Abandon());
        return needed;
    }

    /// <summary>
    /// "VAT 20%" is an amount, and so is "Percentage rent" where its numbers are too large for percentages.
    /// </summary>
    private bool IsRatio(Node node)
    {
        bool SaysRatio(string text)
        {
            var isSmall =
                node.Size
                < MaxPercentage * node.Values.Count(value => value is not (0 or double.NaN)) * node.Lines.Count;
            if (!isSmall && _layout.Kind == TableLayout.Long && Nodes.Count > MaxNamed)
                return false;
            var namesARate = text.Contains('%') && text.Any(char.IsAsciiDigit);
            return isSmall
                ? Lexicon.IsRatio(text) && !namesARate && Labels.Plain(text) != "discount"
                : Lexicon.IsPerUnit(text);
        }

        var isOneOfTwoColumns = _layout.Kind == TableLayout.Down && Nodes.Count <= 2;
        return !isOneOfTwoColumns
            && (SaysRatio(node.Label) || (node.Under is { IsHeading: true } && SaysRatio(node.Section)));
    }

    /// <summary>
    /// A data set has one kind, so among flows an opening or a closing balance would be added up over time.
    /// </summary>
    private void SetAsideBalancesAmongFlows()
    {
        if (stated.Kind != SeriesKind.Flow || context.IsFirstEdition || Nodes.Count > AlgebraSearch.MaxLines * 10)
            return;
        var opening = Rows.FindAll(node => Lexicon.IsOpeningBalance(node.Label));
        var closing = Rows.FindAll(node => Lexicon.IsClosingBalance(node.Label));
        if (opening.Count == 0 || closing.Count == 0)
            return;
        SetAside(
            [.. opening.Union(closing)],
            "is a balance, which must not be added up over time as the other lines are",
            isWarning: true
        );
        var left = Nodes.ToHashSet();
        var identities = axis.Nodes.SelectMany(node => node.Definitions).ToList();
        identities
            .FindAll(identity => !left.Contains(identity.Head) || !identity.Parts.All(left.Contains))
            .ForEach(identity => identity.Abandon());
    }

    private void SetAside(List<Node> nodes, string reason, bool isWarning)
    {
        static string Name(Node node) =>
            node.Under is { IsHeading: true } ? $"{node.Section}: {node.Label}" : node.Label;
        var gone = nodes.Where(node => !context.Includes(node.Label) && !context.Includes(Name(node))).ToHashSet();
        gone.RemoveWhere(node => node.Lines.Exists(Needed.Contains));
        if (gone.Count == 0 || Rows.TrueForAll(gone.Contains))
            return;

        var largest = gone.OrderByDescending(node => node.Size).Take(MaxNamed).ToList();
        var names = largest.ConvertAll(Name);
        var others = gone.Count > 1 ? $" The same goes for {Words.List(names.Skip(1), 3)}." : "";
        context.Findings.Add(
            new(
                FindingKind.SetAside,
                $"{Words.Quote(names[0])} {reason}, so it was set aside.{others}",
                largest[0].Cell,
                isWarning
            )
            {
                Remedy = Advice.ToSet("To keep it, name it", nameof(ReadOptions.Include)),
                Fix = Answer.Keep(names),
                Stake = gone.Sum(node => node.Size),
                Count = gone.Count,
            }
        );
        SetAsideLines.AddRange(gone.SelectMany(node => node.Lines));
        Nodes.RemoveAll(gone.Contains);
    }

    /// <summary>
    /// Deals with totals whose parts were not found, and with lines that the file's own grand total leaves out.
    /// </summary>
    private void SetAsideStrays(List<Node> rows)
    {
        var open = rows.FindAll(node => node.Uses == 0);
        var loose = open.FindAll(node => !node.IsDefined);
        var tops = open.FindAll(node => node.IsDefined);
        var scale = tops.Max(node => (double?)node.Size) ?? 0;
        bool LooksLikeRatio(Node node) =>
            node.Size > 0
            && node.Size * 1000 < scale
            && node.Unit < 0.01
            && !node.Values.Any(value => Math.Abs(value) > 2);
        SetAside(loose.FindAll(LooksLikeRatio), Ratio, isWarning: false);
        if (!rows.Exists(node => node is { IsResult: true, IsDefined: true }))
            ReportUnexplainedTotals(loose.FindAll(node => node.SaysTotal), open);

        var isGrand =
            tops is [{ Section: "" } top]
            && Lexicon.IsBareTotal(top.Label)
            && !Labels.Plain(top.Label).StartsWith("sub", StringComparison.Ordinal);
        var outside = loose.Intersect(Nodes).ToList();
        if (!isGrand || outside.Count(node => node.Size > 0) >= tops[0].Definitions[0].Terms.Count)
            return;
        foreach (var alike in outside.GroupBy(node => node.Size > 0))
            SetAside([.. alike], $"is not part of {Words.Quote(tops[0].Label)}", isWarning: alike.Key);
    }

    /// <summary>
    /// Under one key such a line can stand alone. Crossed with others it would be added to its parts, so it must go.
    /// </summary>
    private void ReportUnexplainedTotals(List<Node> suspects, List<Node> open)
    {
        const string Reason = "looks like a subtotal, but no lines were found that add up to it";
        var largest = open.Except(suspects).Max(node => (double?)node.Size) ?? double.MaxValue;
        var canStandAlone = open[0].Lines[0].Labels.Length == 1 && context.Options.Structure is null;
        var gone = suspects.FindAll(node =>
            node.Size == 0
                ? Lexicon.IsBareTotal(node.Label)
                : !canStandAlone && (Lexicon.IsBareTotal(node.Label) || node.Size > largest)
        );
        SetAside(gone, Reason, isWarning: gone.Exists(node => node.Size > 0));
        if (
            suspects.Except(gone).Where(node => node.Size > 0).OrderByDescending(node => node.Size).ToList()
            is not [var first, ..] kept
        )
            return;

        var names = kept.ConvertAll(node => node.Label);
        var others = kept.Count > 1 ? $" The same goes for {Words.List(names.Skip(1), 3)}." : "";
        context.Findings.Add(
            new(
                FindingKind.Mismatch,
                $"{Words.Quote(first.Label)} {Reason}, so it counts as a line of its own.{others}",
                first.Cell
            )
            {
                Remedy = Advice.ToSet("If it is one, leave it out", nameof(ReadOptions.Exclude)),
                Fix = Answer.LeaveOut(names),
                Stake = kept.Sum(node => node.Size),
                Count = kept.Count,
            }
        );
    }
}
