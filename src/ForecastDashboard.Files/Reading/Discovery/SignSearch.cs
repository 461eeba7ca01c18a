using System.Numerics;

namespace ForecastDashboard.Files;

/// <summary>Finds the signs with which given parts make up a head.</summary>
internal static class SignSearch
{
    public const int MostFreeSigns = 12;

    /// <summary>A few periods to try a candidate on before all are checked: where the head is largest, so that a hit means something.</summary>
    public static int[] Probes(Node head)
    {
        int[] stated = [.. Enumerable.Range(0, head.Values.Length).Where(t => head.At(t) != 0)];
        return stated.Length <= 3 ? stated : [.. stated.Chunk((stated.Length + 2) / 3).Select(third => third.MaxBy(t => Math.Abs(head.Values[t])))];
    }

    /// <summary>The signs under which the identity holds in most periods; all plus where no others do better.</summary>
    public static (Identity Identity, Agreement Agreement) Best(Node head, IReadOnlyList<Node> parts)
    {
        var sum = Identity.Sum(head, parts);
        var best = (Identity: sum, Agreement: Agreement.Of(sum));
        if (best.Agreement.Held == best.Agreement.Tested) return best;

        foreach (var candidate in Candidates(head, parts).Take(64))
        {
            if (Agreement.Of(candidate) is var agreement && agreement.Held > best.Agreement.Held) best = (candidate, agreement);
        }

        return best;
    }

    /// <summary>The signings that hit a probe. A part that is always 0 takes the sign of the one before it.</summary>
    public static IEnumerable<Identity> Candidates(Node head, IReadOnlyList<Node> parts)
    {
        Identity Signed(Func<Node, bool> isMinus)
        {
            var sign = 1;
            return new(head, [.. parts.Select(part => new Term(part, sign = part.Size == 0 ? sign : isMinus(part) ? -1 : 1))]);
        }

        var free = parts.Where(part => part.Size > 0).ToList();
        if (free.Count > MostFreeSigns)
        {
            for (var added = 1; added <= 3; added++) yield return Signed(part => free.IndexOf(part) >= added);
            yield break;
        }

        var probes = Probes(head);
        double[] rests = [.. probes.Select(t => head.At(t) - free.Sum(part => part.At(t)))];
        double[] tolerances = [.. probes.Select(t => Agreement.Tolerance(head.Unit, free.Count, Math.Abs(head.At(t)) + free.Sum(part => Math.Abs(part.At(t)))))];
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
                if (Math.Abs(rests[p]) <= tolerances[p]) hits++;
            }

            if (hits * 2 >= probes.Length && hits > 0) yield return Signed(part => (minus >> free.IndexOf(part) & 1) == 1);
        }
    }
}
