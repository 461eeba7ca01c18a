using System.Numerics;
using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>Finds the signs with which given parts make up a head.</summary>
internal static class SignSearch
{
    /// <summary>Up to this many parts, every combination of signs is tried.</summary>
    public const int MaxFreeSigns = 12;

    public const int MaxCandidates = 64;

    /// <summary>
    /// A few periods to try a candidate on before all are checked: where the head is largest, so that a hit means
    /// something.
    /// </summary>
    public static int[] Probes(Node head)
    {
        int[] stated = [.. Enumerable.Range(0, head.Values.Length).Where(t => head.At(t) != 0)];
        return stated.Length <= 3
            ? stated
            : [.. stated.Chunk((stated.Length + 2) / 3).Select(third => third.MaxBy(t => Math.Abs(head.Values[t])))];
    }

    /// <summary>The signs under which the identity holds in most periods; all plus where no others do better.</summary>
    public static (Identity Identity, Agreement Agreement) Best(Node head, IReadOnlyList<Node> parts)
    {
        var sum = Identity.Sum(head, parts);
        var best = (Identity: sum, Agreement: Agreement.Of(sum));
        if (best.Agreement.Held == best.Agreement.Tested)
            return best;

        foreach (var candidate in Candidates(head, parts).Take(MaxCandidates))
        {
            var agreement = Agreement.Of(candidate);
            if (agreement.Held > best.Agreement.Held)
                best = (candidate, agreement);
        }

        return best;
    }

    /// <summary>The signings that hit a probe. A part that is always 0 takes the sign of the one before it.</summary>
    public static IEnumerable<Identity> Candidates(Node head, IReadOnlyList<Node> parts)
    {
        Identity Signed(Func<Node, bool> isMinus)
        {
            var terms = new List<Term>();
            var sign = 1;
            foreach (var part in parts)
            {
                if (part.Size > 0)
                    sign = isMinus(part) ? -1 : 1;
                terms.Add(new(part, sign));
            }

            return new(head, terms);
        }

        var free = parts.Where(part => part.Size > 0).ToList();
        var probes = Probes(head);
        double[] rests = [.. probes.Select(t => head.At(t) - free.Sum(part => part.At(t)))];
        double[] tolerances =
        [
            .. probes.Select(t =>
                Rounding.Tolerance(head.Unit, free.Count, Math.Abs(head.At(t)) + free.Sum(part => Math.Abs(part.At(t))))
            ),
        ];
        if (free.Count > MaxFreeSigns)
        {
            foreach (var subtracted in UsualSigns(free, probes, rests, tolerances, head.IsResult))
                yield return Signed(subtracted.Contains);
            yield break;
        }

        var minus = 0;
        for (var step = 1; step < 1 << free.Count; step++)
        {
            // A Gray code: each step turns one sign.
            var turned = BitOperations.TrailingZeroCount(step);
            minus ^= 1 << turned;
            var hits = 0;
            for (var p = 0; p < probes.Length; p++)
            {
                rests[p] += ((minus >> turned & 1) == 1 ? 2 : -2) * free[turned].At(probes[p]);
                if (Math.Abs(rests[p]) <= tolerances[p])
                    hits++;
            }

            if (hits * 2 >= probes.Length && hits > 0)
                yield return Signed(part => (minus >> free.IndexOf(part) & 1) == 1);
        }
    }

    /// <summary>
    /// Among many parts, the first few are added and the rest subtracted, but for one or two that stand among the
    /// others.
    /// </summary>
    private static IEnumerable<HashSet<Node>> UsualSigns(
        List<Node> parts,
        int[] probes,
        double[] rests,
        double[] tolerances,
        bool triesExceptions
    )
    {
        bool Hits(int[] exceptions)
        {
            var misses = probes.Select((t, p) => rests[p] - exceptions.Sum(place => 2 * parts[place].At(t)));
            var hits = misses.Where((miss, p) => Math.Abs(miss) <= tolerances[p]).Count();
            return hits > 0 && hits * 2 >= probes.Length;
        }

        for (var added = parts.Count - 1; added > 0; added--)
        {
            for (var p = 0; p < probes.Length; p++)
                rests[p] += 2 * parts[added].At(probes[p]);
            var choices = triesExceptions
                ? Exceptions(added, parts.Count)
                :
                [
                    [],
                ];
            foreach (var exceptions in choices.Where(Hits))
                yield return [.. parts.Where((_, place) => place >= added && !exceptions.Contains(place))];
        }
    }

    /// <summary>
    /// The places of the later parts that may be added too. The fewer the first ones, the more are tried.
    /// </summary>
    private static IEnumerable<int[]> Exceptions(int added, int count)
    {
        yield return [];
        for (var first = added; first < count && added <= 10; first++)
        {
            yield return [first];
            for (var second = first + 1; second < count && added <= 3 && count <= 40; second++)
                yield return [first, second];
        }
    }
}
