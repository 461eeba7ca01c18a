namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>
/// Finds totals by their position. Going through the rows, it keeps those that are not yet part of anything, and asks of
/// each new row whether the last few of them make it up.
/// </summary>
internal static class RunSearch
{
    private const int LongestUnlabelledRun = 250;
    private const int MostRowsForSigns = 1000;
    private const int LongestSignedRun = 60;
    private const int LongestRunToAResult = 300;

    public static void Run(List<Node> rows, CancellationToken cancellation)
    {
        var known = rows.SelectMany(row => row.Definitions).ToHashSet();
        List<Identity> Found() =>
            [.. rows.SelectMany(row => row.Definitions).Where(identity => !known.Contains(identity))];
        var twins = rows.Zip(rows.Skip(1)).Where(pair => AreTwins(pair.First, pair.Second)).ToList();
        Passes(rows, cancellation);

        // Where groups have unlabelled totals, a row that repeats its neighbour is the total of a group of one.
        var groups = Found()
            .FindAll(identity =>
                identity is { IsSum: true, Terms.Count: > 1, Head: { SaysTotal: false, ResultRank: 0 } }
            );
        twins.RemoveAll(pair =>
            groups.Count == 0
            || Found()
                .Exists(identity =>
                    identity.Terms.Count(term => term.Node == pair.First || term.Node == pair.Second) == 2
                )
        );
        if (twins.Count > 0)
        {
            var isAbove = groups.Count(identity => identity.IsFromAbove) * 2 >= groups.Count;
            Found().ForEach(identity => identity.Abandon());
            twins.ForEach(pair =>
                (isAbove ? Identity.Sum(pair.First, [pair.Second]) : Identity.Sum(pair.Second, [pair.First])).Adopt()
            );
            Passes(rows, cancellation);
        }

        foreach (var top in rows.Where(row => row.Uses == 0 && Cascade(row) >= 3).ToList())
            TurnRound(top);
    }

    private static bool AreTwins(Node first, Node second) =>
        first.Size == second.Size
        && first.Indent == second.Indent
        && first.Values.SequenceEqual(second.Values)
        && new[] { first, second }.All(node =>
            node is { Definitions.Count: 0, Uses: 0, SaysTotal: false, ResultRank: 0 }
        )
        && Agreement.Of(Identity.Sum(first, [second])).Bits > 12;

    /// <summary>How many totals in a row have the next as their last part and only subtotal. That is a statement, read from the wrong end.</summary>
    private static int Cascade(Node row) =>
        row is { SaysTotal: false, Definitions: [{ IsFromAbove: true, Terms: [.., var last] terms }] }
        && last.Node.Indent <= row.Indent
        && terms.SkipLast(1).All(term => term.Node.Definitions.Count == 0)
            ? 1 + Cascade(last.Node)
            : 0;

    private static void Passes(List<Node> rows, CancellationToken cancellation)
    {
        var signs = rows.Count <= MostRowsForSigns;
        Pass(
            rows,
            (row, open) =>
                row is { SaysTotal: true, Definitions.Count: 0 }
                && Sum(row, open) is { } sum
                && Agreement.Of(sum).Share == 1
                    ? sum
                    : null,
            cancellation
        );
        Pass(
            rows,
            (row, open) =>
                row.Definitions.Count > 0
                    ? null
                    : Better(
                        Sum(row, open),
                        signs
                            ? Difference(row, open, first =>
                                first.Definitions.Count > 0 && first.Cell.Row + first.Cell.Column > Start(first)
                                || row.ResultRank > 0
                                || row.SaysTotal
                            )
                            : null
                    ),
            cancellation
        );
        Pass(
            [.. rows.AsEnumerable().Reverse()],
            (row, open) =>
                row.Definitions.Count > 0
                || Sum(row, open) is not { } found
                || found.Terms.Any(term => term.Node.ResultRank > row.ResultRank)
                    ? null
                    : new Identity(row, [.. found.Terms.Reverse()]) { IsFromAbove = true },
            cancellation
        );
        Pass(
            rows,
            (row, open) =>
                row.Definitions.Exists(definition => !definition.IsFromAbove)
                    ? null
                    : Better(
                        row.Definitions.Count == 0 ? Sum(row, open) : null,
                        signs ? Difference(row, open, _ => true) : null
                    ),
            cancellation
        );
    }

    /// <summary>Where a total's first part is, on the scale of row plus column, which grows along an outline either way.</summary>
    private static int Start(Node total) =>
        total.Definitions[0].Terms.Min(term => term.Node.Cell.Row + term.Node.Cell.Column);

    private static Identity? Better(Identity? sum, Identity? difference) =>
        sum is null || (difference is not null && Agreement.Of(difference).Held > Agreement.Of(sum).Held)
            ? difference
            : sum;

    private static void Pass(List<Node> rows, Func<Node, List<Node>, Identity?> find, CancellationToken cancellation)
    {
        var open = new List<Node>();
        foreach (var row in rows)
        {
            cancellation.ThrowIfCancellationRequested();
            if (open.Count > 0 && row.Size > 0 && find(row, open) is { } identity && !identity.IsCircular())
            {
                TurnRound(row);
                identity.Adopt();
                open.RemoveRange(open.Count - identity.Terms.Count, identity.Terms.Count);
            }

            if (row.Uses == 0)
                open.Add(row);
        }
    }

    /// <summary>A row that the rows above it define is no total of those below: margin = costs + profit becomes profit = margin - costs.</summary>
    private static void TurnRound(Node row)
    {
        if (row.Definitions is not [{ IsFromAbove: true } downward])
            return;
        var last = downward.Terms[^1].Node;
        downward.Abandon();
        TurnRound(last);
        downward.SolvedFor(last).Adopt();
    }

    /// <summary>The run of the last open rows whose plain sum fits best.</summary>
    private static Identity? Sum(Node head, List<Node> open)
    {
        var probes = SignSearch.Probes(head);
        Span<double> sums = stackalloc double[probes.Length];
        (Identity? Identity, int Held, int Tries) best = default;
        var longest = head.SaysTotal ? open.Count : Math.Min(open.Count, LongestUnlabelledRun);
        for (var length = 1; length <= longest && best.Tries < 20; length++)
        {
            int hits = 0,
                over = 0;
            for (var p = 0; p < probes.Length; p++)
            {
                var value = head.Values[probes[p]];
                sums[p] += open[^length].At(probes[p]);
                if (
                    Math.Abs(sums[p] - value) is var miss
                    && miss <= 0.1 * Math.Abs(value)
                    && miss <= Agreement.Tolerance(head.Unit, length, 4 * Math.Abs(value))
                )
                    hits++;
                if (sums[p] / value > 50)
                    over++;
            }

            if (over == probes.Length && length > SignSearch.MostFreeSigns)
                break;
            if (hits == 0 || (hits * 2 < probes.Length && !head.SaysTotal) || open[^length].Size == 0)
                continue;

            var identity = Identity.Sum(head, open[^WithZeros(open, length)..]);
            var agreement = Agreement.Of(identity);
            best.Tries++;
            if (agreement.Held > best.Held && agreement.Supports(identity, Math.Log2(longest)))
                (best.Identity, best.Held) = (identity, agreement.Held);
            if (best.Held == agreement.Tested)
                break;
        }

        return best.Identity;
    }

    /// <summary>A run takes in the rows of zeros that start its section.</summary>
    private static int WithZeros(List<Node> open, int length)
    {
        while (
            length < open.Count
            && open[^(length + 1)] is { Size: 0, Definitions.Count: 0 } zero
            && zero.Section == open[^length].Section
            && (zero.Indent == open[^length].Indent || open[^length].Definitions.Count > 0)
        )
            length++;
        return length;
    }

    /// <summary>The run of the last open rows that fits best with some of them taken away.</summary>
    private static Identity? Difference(Node head, List<Node> open, Func<Node, bool> mayStart)
    {
        (Identity? Identity, int Held) best = default;
        for (
            var length = head.ResultRank > 0 ? 1 : 2;
            length <= Math.Min(open.Count, head.ResultRank > 0 ? LongestRunToAResult : LongestSignedRun);
            length++
        )
        {
            if (
                open[^length].Size == 0
                || !mayStart(open[^length])
                || (length > 6 && open[^length].Definitions.Count == 0 && head.ResultRank == 0 && !head.SaysTotal)
            )
                continue;
            foreach (var identity in SignSearch.Candidates(head, open[^length..]).Take(64))
            {
                var agreement = Agreement.Of(identity);
                if (head.ResultRank == 0 && identity.Terms.All(term => term.Sign < 0))
                    continue;
                if (
                    agreement.Held > best.Held
                    && agreement.Supports(identity, Math.Min(length, SignSearch.MostFreeSigns + 1))
                )
                    best = (identity, agreement.Held);
                if (best.Held == agreement.Tested)
                    return best.Identity;
            }
        }

        return best.Identity;
    }
}
