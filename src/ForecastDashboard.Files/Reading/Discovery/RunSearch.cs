using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>
/// Finds totals by their position. Going through the rows, it keeps those that are not yet part of anything, and asks
/// of each new row whether the last few of them make it up.
/// </summary>
internal sealed class RunSearch(List<Node> rows, CancellationToken cancellation)
{
    private const int MaxRowsForSigns = 1000;
    private const int MinCascadeOfAStatement = 3;
    private const double MinBitsOfATwin = 12;
    private const int MaxRowsBackToAMemo = 10;

    private readonly bool _triesSigns = rows.Count <= MaxRowsForSigns;
    private readonly HashSet<Identity> _known = [.. rows.SelectMany(row => row.Definitions)];

    public void Run()
    {
        var twins = rows.Zip(rows.Skip(1)).Where(pair => AreTwins(pair.First, pair.Second)).ToList();
        Passes();

        // Where groups have unlabelled totals, a row that repeats its neighbour is the total of a group of one.
        var found = Found();
        var groups = found.FindAll(identity => identity is { IsSum: true, Terms.Count: > 1, Head.IsAnnounced: false });
        twins.RemoveAll(pair =>
            groups.Count == 0 || found.Exists(sum => sum.Parts.Contains(pair.First) && sum.Parts.Contains(pair.Second))
        );
        if (twins.Count > 0)
        {
            var areAbove = groups.Count(identity => identity.IsFromAbove) * 2 >= groups.Count;
            found.ForEach(identity => identity.Abandon());
            foreach (var (upper, lower) in twins.Where(pair => pair.First.IsLoose && pair.Second.IsLoose))
                (areAbove ? Identity.Sum(upper, [lower]) : Identity.Sum(lower, [upper])).Adopt();
            Passes();
        }

        foreach (var top in rows.FindAll(row => row.Uses == 0 && Cascade(row) >= MinCascadeOfAStatement))
            TurnRound(top);
    }

    /// <summary>Tries each total that a label announces again, allowing for one memo line among its parts.</summary>
    public void RunPastMemoLines()
    {
        static Identity? Find(Node row, List<Node> open) =>
            Better(Runs.Sum(row, open), Runs.Difference(row, open, _ => true));
        static Identity? FindPastOne(Node row, List<Node> open)
        {
            var suspects = open.TakeLast(MaxRowsBackToAMemo).Where(memo => memo is { IsAnnounced: false, Size: > 0 });
            var trials = suspects.Select(memo =>
                Find(row, [.. open.TakeLast(MaxRowsBackToAMemo).Where(other => other != memo)])
            );
            return trials.FirstOrDefault(identity =>
                identity is { Terms.Count: > 1 } && Agreement.Of(identity) is { NearlyAlwaysHolds: true, Bits: >= 16 }
            );
        }

        if (_triesSigns)
            Pass(rows, (row, open) =>
                row is { IsAnnounced: true, IsDefined: false } ? Find(row, open) ?? FindPastOne(row, open) : null
            );
    }

    private static bool AreTwins(Node first, Node second) =>
        first.Size == second.Size
        && first.Indent == second.Indent
        && (first, second) is ({ IsLoose: true, IsAnnounced: false }, { IsLoose: true, IsAnnounced: false })
        && first.Values.SequenceEqual(second.Values)
        && Agreement.Of(Identity.Sum(first, [second])).Bits > MinBitsOfATwin;

    /// <summary>
    /// How many totals in a row have the next as their last part and only subtotal. That is a statement, read from the
    /// wrong end.
    /// </summary>
    private static int Cascade(Node row)
    {
        if (row is not { SaysTotal: false, Definitions: [{ IsFromAbove: true, Terms: [.., var last] } sum] })
            return 0;
        return last.Node.Indent <= row.Indent && !sum.Parts.SkipLast(1).Any(part => part.IsDefined)
            ? 1 + Cascade(last.Node)
            : 0;
    }

    private static Identity? Better(Identity? sum, Identity? difference) =>
        sum is null || (difference is not null && Agreement.Of(difference).Held > Agreement.Of(sum).Held)
            ? difference
            : sum;

    /// <summary>
    /// A row that the rows above it define is no total of those below: margin = costs + profit becomes profit = margin
    /// - costs.
    /// </summary>
    private static void TurnRound(Node row)
    {
        if (row.Definitions is not [{ IsFromAbove: true } downward])
            return;
        var last = downward.Terms[^1].Node;
        downward.Abandon();
        TurnRound(last);
        var turned = downward.SolvedFor(last);
        if (!turned.IsCircular())
            turned.Adopt();
    }

    /// <summary>
    /// Whether a total comes after its parts, on the scale of row plus column, which grows along an outline either way.
    /// </summary>
    private static bool ClosesItsParts(Node total) =>
        total.IsDefined
        && total
            .Definitions[0]
            .Parts.Any(part => part.Cell.Row + part.Cell.Column < total.Cell.Row + total.Cell.Column);

    private static Identity? FromAbove(Node row, Identity? sum) =>
        sum is null || sum.Parts.Any(part => part.Rank > row.Rank)
            ? null
            : new(row, [.. sum.Terms.Reverse()]) { IsFromAbove = true };

    private List<Identity> Found() =>
        [.. rows.SelectMany(row => row.Definitions).Where(identity => !_known.Contains(identity))];

    /// <summary>
    /// From the surest to the weakest: labelled sums, sums that results need, totals below, totals above, and
    /// differences.
    /// </summary>
    private void Passes()
    {
        Pass(rows, (row, open) =>
            row is { SaysTotal: true, IsDefined: false } ? Runs.Sum(row, open, mustAlwaysHold: true) : null
        );
        if (_triesSigns && rows.Exists(row => row is { IsResult: true, IsDefined: false }))
            TryTotalsAboveForResults();
        Pass(rows, (row, open) =>
            row.IsDefined
                ? null
                : Better(Runs.Sum(row, open), Difference(row, open, first => row.IsAnnounced || ClosesItsParts(first)))
        );
        Pass([.. Enumerable.Reverse(rows)], (row, open) => row.IsDefined ? null : FromAbove(row, Runs.Sum(row, open)));
        Pass(rows, (row, open) =>
            row.Definitions.TrueForAll(known => known.IsFromAbove)
                ? Better(row.IsDefined ? null : Runs.Sum(row, open), Difference(row, open, _ => true))
                : null
        );
    }

    private Identity? Difference(Node row, List<Node> open, Func<Node, bool> mayStart) =>
        _triesSigns ? Runs.Difference(row, open, mayStart) : null;

    /// <summary>
    /// Takes every row that equals the rows under it as their total, and keeps those that then lead to a result.
    /// </summary>
    private void TryTotalsAboveForResults()
    {
        var before = Found();
        Pass([.. Enumerable.Reverse(rows)], (row, open) =>
            row.IsDefined || row.Rank > ResultRank.NetRevenue
                ? null
                : FromAbove(row, Runs.Sum(row, open, mustAlwaysHold: true))
        );
        var trials = Found().Except(before).ToList();
        if (trials.Count == 0)
            return;
        Pass(rows, (row, open) =>
            row is { IsResult: true, IsDefined: false }
                ? Better(Runs.Sum(row, open), Difference(row, open, _ => true))
                : null
        );
        var needed = Found().Except(before).Except(trials).SelectMany(result => result.Descendants()).ToHashSet();
        trials.FindAll(trial => !needed.Contains(trial.Head)).ForEach(trial => trial.Abandon());
    }

    private void Pass(List<Node> inOrder, Func<Node, List<Node>, Identity?> find)
    {
        var open = new List<Node>();
        foreach (var row in inOrder)
        {
            cancellation.ThrowIfCancellationRequested();
            if (open.Count > 0 && row.Size > 0 && find(row, open) is { } identity && !identity.IsCircular())
            {
                TurnRound(row);
                identity.Adopt();
                var start = Math.Min(
                    open.LastIndexOf(identity.Terms[0].Node),
                    open.LastIndexOf(identity.Terms[^1].Node)
                );
                open.RemoveRange(start, open.Count - start);
            }

            if (row is { Uses: 0, IsUnconfirmedDetail: false })
                open.Add(row);
        }
    }
}
