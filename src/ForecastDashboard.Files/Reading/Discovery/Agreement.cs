namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>How well the numbers bear an identity out.</summary>
/// <param name="Tested">The periods in which the head is stated, and it or some term is not 0.</param>
/// <param name="Held">Those in which it holds, allowing for rounding.</param>
/// <param name="Bits">Minus the base-2 logarithm of the chance that so many different values of the head would be hit.</param>
/// <param name="Error">The summed size of the differences, as a share of the head's.</param>
internal readonly record struct Agreement(int Tested, int Held, double Bits, double Error)
{
    /// <summary>Floating-point noise, and the digits lost when a spreadsheet's values are pasted or saved.</summary>
    private const double Noise = 2e-9;

    /// <summary>An identity with no other sign is taken only if chance would give it less than once in a million searches.</summary>
    private const double BitsBeyondChance = 20;

    public double Share => Tested == 0 ? 0 : (double)Held / Tested;

    /// <summary>Each number may be out by half a unit. Over many terms the errors mostly cancel.</summary>
    public static double Tolerance(double unit, int terms, double size) =>
        (unit * Math.Min((terms + 1) * 0.5, 1.5 * Math.Sqrt(terms + 1)) * 1.001) + (Noise * size);

    public static double UnitOf(Identity identity) =>
        identity
            .Terms.Select(term => term.Node)
            .Append(identity.Head)
            .Where(node => node.Size > 0)
            .Select(node => node.Unit)
            .DefaultIfEmpty()
            .Min();

    public static Agreement Of(Identity identity)
    {
        var (head, unit) = (identity.Head, UnitOf(identity));
        var seen = new HashSet<double>();
        int tested = 0,
            held = 0;
        double bits = 0,
            error = 0;
        for (var t = 0; t < head.Values.Length; t++)
        {
            double rest = head.Values[t],
                size = Math.Abs(rest);
            foreach (var (node, sign) in identity.Terms)
                (rest, size) = (rest - (sign * node.At(t)), size + Math.Abs(node.At(t)));
            if (!(size > 0))
                continue;

            tested++;
            error += Math.Abs(rest);
            var tolerance = Tolerance(unit, identity.Terms.Count, size);
            if (Math.Abs(rest) > tolerance || (Math.Abs(rest) > Noise * size && Math.Abs(rest) > 0.05 * size))
                continue;
            held++;
            if (seen.Add(head.Values[t]))
                bits += Math.Clamp(
                    Math.Log2(
                        Math.Abs(head.Values[t])
                            / (Math.Abs(rest) <= Noise * size ? Math.Max(unit, Noise * size) : 2 * tolerance)
                    ) - 2,
                    0,
                    10
                );
        }

        return new(
            tested,
            held,
            bits,
            head.Size > 0 ? error / head.Size
                : error > 0 ? double.PositiveInfinity
                : 0
        );
    }

    /// <summary>Whether an identity that a search came upon should be believed. A label that says it is a total lowers the bar.</summary>
    /// <param name="identity">What was found.</param>
    /// <param name="searched">The base-2 logarithm of the number of identities that the search could have found.</param>
    public bool Supports(Identity identity, double searched)
    {
        var head = identity.Head;
        if (head.SaysTotal || head.ResultRank > 0)
            return Share >= 0.5 && (Bits >= searched + 2 || (Share == 1 && identity.IsSum && searched < 10));
        return identity.Terms.Count(term => term.Node.Size > 0) > 1
            && Share >= 0.75
            && Bits >= searched + BitsBeyondChance
            && !IsTooRegular(identity);
    }

    /// <summary>
    /// Straight lines, and lines that are multiples of one pattern, add up to one another by accident: 100, 200 and 300
    /// times a seasonal index do so in every period. So some term must bend differently from the head.
    /// </summary>
    private static bool IsTooRegular(Identity identity)
    {
        double[] Bends(Node node) =>
            [
                .. Enumerable
                    .Range(2, Math.Max(0, node.Values.Length - 2))
                    .Select(t => node.At(t) - (2 * node.At(t - 1)) + node.At(t - 2)),
            ];
        var noise = (2 * UnitOf(identity)) + (Noise * identity.Head.Size);
        bool IsMultiple(double[] of, double[] values)
        {
            var factor = of.Zip(values, (a, b) => a * b).Sum() / Math.Max(of.Sum(a => a * a), double.Epsilon);
            return of.Zip(values)
                .All(pair => Math.Abs(pair.Second - (factor * pair.First)) <= noise * (1 + Math.Abs(factor)));
        }

        double[] Levels(Node node) => [.. Enumerable.Range(0, node.Values.Length).Select(node.At)];
        var bends = Bends(identity.Head);
        if (bends.All(bend => Math.Abs(bend) <= noise))
            return true;
        return identity.Terms.All(term => IsMultiple(bends, Bends(term.Node)))
            && (!identity.IsSum || identity.Terms.All(term => IsMultiple(Levels(identity.Head), Levels(term.Node))));
    }
}
