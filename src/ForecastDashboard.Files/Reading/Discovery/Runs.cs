using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>Fits a row by the last few of the rows that are not yet part of anything.</summary>
internal static class Runs
{
    private const int MaxUnlabelledRun = 250;
    private const int MaxSignedRun = 60;
    private const int MaxRunToAResult = 300;
    private const int MaxUnlabelledSignedRun = 6;
    private const int MaxTries = 20;
    private const int MaxSmallRows = 3;

    /// <summary>Once a run is this many times its head, a longer one will not fit.</summary>
    private const double MaxOvershoot = 50;

    /// <summary>The run whose plain sum fits best.</summary>
    /// <param name="head">The row that may be a total.</param>
    /// <param name="open">The rows, with the nearest last.</param>
    /// <param name="mustAlwaysHold">Asks only that it holds in every period, however likely that is by chance.</param>
    public static Identity? Sum(Node head, List<Node> open, bool mustAlwaysHold = false)
    {
        var probes = SignSearch.Probes(head);
        Span<double> sums = stackalloc double[probes.Length];
        Identity? best = null;
        var (bestHeld, tries) = (0, 0);
        var maxLength = head.SaysTotal ? open.Count : Math.Min(open.Count, MaxUnlabelledRun);
        for (var length = 1; length <= maxLength && tries < MaxTries; length++)
        {
            var (hits, overshoots) = (0, 0);
            for (var p = 0; p < probes.Length; p++)
            {
                sums[p] += open[^length].At(probes[p]);
                hits += IsHit(head, probes[p], sums[p], length) ? 1 : 0;
                overshoots += sums[p] / head.Values[probes[p]] > MaxOvershoot ? 1 : 0;
            }

            if (overshoots == probes.Length && length > SignSearch.MaxFreeSigns)
                break;
            if (hits == 0 || (hits * 2 < probes.Length && !head.SaysTotal) || open[^length].Size == 0)
                continue;

            var identity = Identity.Sum(head, open[^WithZeros(open, length)..]);
            var agreement = Agreement.Of(identity);
            var holdsAlways = agreement.Held == agreement.Tested;
            var isBelieved = mustAlwaysHold
                ? holdsAlways && (head.SaysTotal || length > 1)
                : agreement.Supports(identity, Math.Log2(maxLength));
            tries++;
            if (isBelieved && holdsAlways)
                return WithSmallRows(identity, open);
            if (isBelieved && agreement.Held > bestHeld)
                (best, bestHeld) = (identity, agreement.Held);
        }

        return best;
    }

    /// <summary>The run that fits best with some of its rows taken away.</summary>
    public static Identity? Difference(Node head, List<Node> open, Func<Node, bool> mayStart)
    {
        Identity? best = null;
        var bestHeld = 0;
        var maxLength = Math.Min(open.Count, head.IsResult ? MaxRunToAResult : MaxSignedRun);
        for (var length = head.IsResult ? 1 : 2; length <= maxLength; length++)
        {
            var first = open[^length];
            var isTooLong = length > MaxUnlabelledSignedRun && !first.IsDefined && !head.IsAnnounced;
            if (first.Size == 0 || isTooLong || !mayStart(first))
                continue;
            foreach (var identity in SignSearch.Candidates(head, open[^length..]).Take(SignSearch.MaxCandidates))
            {
                // Lines that add up to nothing, as those of a trial balance do, are all parts.
                var agreement = Agreement.Of(identity);
                var isNil = !head.IsResult && identity.Terms.All(term => term.Sign < 0);
                if (
                    isNil
                    || agreement.Held <= bestHeld
                    || !agreement.Supports(identity, Math.Min(length, SignSearch.MaxFreeSigns + 1))
                )
                    continue;
                if (agreement.Held == agreement.Tested)
                    return identity;
                (best, bestHeld) = (identity, agreement.Held);
            }
        }

        return best;
    }

    /// <summary>
    /// Rounding can hide a small row at the far end of a run. It belongs to the run if the sum is nearer with it.
    /// </summary>
    private static Identity WithSmallRows(Identity sum, List<Node> open)
    {
        static double Miss(Identity identity) =>
            identity
                .Head.Values.Select((value, t) => Math.Abs(Sums.OrZero(value - identity.Parts.Sum(part => part.At(t)))))
                .Sum();
        var (best, bestMiss) = (sum, Miss(sum));
        if (bestMiss <= Rounding.Noise * sum.Head.Size)
            return sum;
        for (var length = sum.Terms.Count + 1; length <= Math.Min(open.Count, sum.Terms.Count + MaxSmallRows); length++)
        {
            var longer = Identity.Sum(sum.Head, open[^length..]);
            if (
                Miss(longer) < 0.9 * bestMiss
                && Agreement.Of(longer) is var agreement
                && agreement.Held == agreement.Tested
            )
                (best, bestMiss) = (longer, Miss(longer));
        }

        return best;
    }

    private static bool IsHit(Node head, int period, double sum, int terms)
    {
        var size = Math.Abs(head.Values[period]);
        var miss = Math.Abs(sum - head.Values[period]);
        return miss <= 0.1 * size && miss <= Rounding.Tolerance(head.Unit, terms, 4 * size);
    }

    /// <summary>A run takes in the rows of zeros that start its section.</summary>
    private static int WithZeros(List<Node> open, int length)
    {
        static bool Precedes(Node zero, Node first) =>
            zero is { Size: 0, IsDefined: false, SaysTotal: false }
            && zero.Section == first.Section
            && (zero.Indent == first.Indent || first.IsDefined);
        while (length < open.Count && Precedes(open[^(length + 1)], open[^length]))
            length++;
        return length;
    }
}
