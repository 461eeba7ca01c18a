using System.Numerics;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>Finds the signs with which given parts make up a head.</summary>
internal static class SignSearch
{
    public const int MostFreeSigns = 12;

    /// <summary>A few periods to try a candidate on before all are checked: where the head is largest, so that a hit means something.</summary>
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

        foreach (var candidate in Candidates(head, parts).Take(64))
        {
            if (Agreement.Of(candidate) is var agreement && agreement.Held > best.Agreement.Held)
                best = (candidate, agreement);
        }

        return best;
    }

    /// <summary>The signings that hit a probe. A part that is always 0 takes the sign of the one before it.</summary>
    public static IEnumerable<Identity> Candidates(Node head, IReadOnlyList<Node> parts)
    {
        Identity Signed(Func<Node, bool> isMinus)
        {
            var sign = 1;
            return new(
                head,
                [
                    .. parts.Select(part => new Term(
                        part,
                        sign =
                            part.Size == 0 ? sign
                            : isMinus(part) ? -1
                            : 1
                    )),
                ]
            );
        }

        var free = parts.Where(part => part.Size > 0).ToList();
        var probes = Probes(head);
        double[] rests = [.. probes.Select(t => head.At(t) - free.Sum(part => part.At(t)))];
        double[] tolerances =
        [
            .. probes.Select(t =>
                Agreement.Tolerance(
                    head.Unit,
                    free.Count,
                    Math.Abs(head.At(t)) + free.Sum(part => Math.Abs(part.At(t)))
                )
            ),
        ];
        if (free.Count > MostFreeSigns)
        {
            foreach (var subtracted in UsualSigns(free, probes, rests, tolerances, head.ResultRank > 0))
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

    /// <summary>Among many parts, the first few are added and the rest subtracted, but for one or two that stand among the others.</summary>
    private static IEnumerable<HashSet<Node>> UsualSigns(
        List<Node> parts,
        int[] probes,
        double[] rests,
        double[] tolerances,
        bool triesExceptions
    )
    {
        for (var added = parts.Count - 1; added > 0; added--)
        {
            for (var p = 0; p < probes.Length; p++)
                rests[p] += 2 * parts[added].At(probes[p]);
            var exceptions =
                !triesExceptions ? 0
                : added <= 3 && parts.Count <= 40 ? 2
                : added <= 10 ? 1
                : 0;
            for (var i = added - 1; i < (exceptions > 0 ? parts.Count : added); i++)
            {
                for (var j = i; j < (exceptions > 1 && i >= added ? parts.Count : i + 1); j++)
                {
                    var hits = 0;
                    for (var p = 0; p < probes.Length; p++)
                        hits +=
                            Math.Abs(
                                rests[p]
                                    - (i < added ? 0 : 2 * parts[i].At(probes[p]))
                                    - (j == i ? 0 : 2 * parts[j].At(probes[p]))
                            ) <= tolerances[p]
                                ? 1
                                : 0;
                    if (hits > 0 && hits * 2 >= probes.Length)
                        yield return [.. parts.Where((_, at) => at >= added && at != i && at != j)];
                }
            }
        }
    }
}
