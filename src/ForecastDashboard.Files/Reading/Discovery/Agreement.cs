using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>How well the numbers bear an identity out.</summary>
/// <param name="Tested">The periods in which the head is stated, and it or some term is not 0.</param>
/// <param name="Held">Those in which it holds, allowing for rounding.</param>
/// <param name="Unsplit">Those that come before any term has a value.</param>
/// <param name="Bits">Minus the base-2 logarithm of the chance that so many different values of the head would be
/// hit.</param>
/// <param name="Error">The summed size of the differences, as a share of the head's.</param>
internal readonly record struct Agreement(int Tested, int Held, int Unsplit, double Bits, double Error)
{
    /// <summary>
    /// An identity with no other sign is taken only if chance would give it less than once in a million searches.
    /// </summary>
    private const double BitsBeyondChance = 20;

    private const double MaxBitsOfAPeriod = 10;
    private const double MinShareIfAnnounced = 0.75;
    private const double MinShareUnannounced = 0.9;

    /// <summary>Rounding excuses no more than this share, or 1 + 1 would be 3.</summary>
    private const double MaxRoundingShare = 0.05;

    private const int MinPeriodsToShowBends = 5;

    /// <summary>The share of the periods in which it holds, from the first in which the head is split.</summary>
    public double Share => Tested == Unsplit ? 0 : (double)Held / (Tested - Unsplit);

    /// <summary>Enough for a total that its label or its indent announces.</summary>
    public bool MostlyHolds => Share >= MinShareIfAnnounced || (Held >= 2 && Tested - Unsplit - Held <= 1);

    public bool NearlyAlwaysHolds =>
        Held > 0 && (Held >= MinShareUnannounced * Tested || (Held >= 5 && Tested - Held <= 1));

    public static double UnitOf(Identity identity)
    {
        var nonZero = identity.Parts.Append(identity.Head).Where(node => node.Size > 0);
        return nonZero.Min(node => (double?)node.Unit) ?? 0;
    }

    public static Agreement Of(Identity identity)
    {
        var head = identity.Head;
        var unit = UnitOf(identity);
        var hitValues = new HashSet<double>();
        var (tested, held, unsplit) = (0, 0, 0);
        var (bits, error) = (0.0, 0.0);
        var isSplit = false;
        for (var t = 0; t < head.Values.Length; t++)
        {
            var rest = head.Values[t];
            var size = Math.Abs(rest);
            foreach (var (node, sign) in identity.Terms)
            {
                rest -= sign * node.At(t);
                size += Math.Abs(node.At(t));
                isSplit |= !double.IsNaN(node.Values[t]);
            }

            if (size is double.NaN or 0)
                continue;
            var miss = Math.Abs(rest);
            var tolerance = Rounding.Tolerance(unit, identity.Terms.Count, size);
            tested++;
            unsplit += isSplit ? 0 : 1;
            error += miss;
            if (miss > Math.Min(tolerance, MaxRoundingShare * size))
                continue;

            held++;
            var noise = Rounding.Noise * size;
            var target = miss <= noise ? Math.Max(unit, noise) : 2 * tolerance;
            if (hitValues.Add(head.Values[t]))
                bits += Math.Clamp(Math.Log2(Math.Abs(head.Values[t]) / target) - 2, 0, MaxBitsOfAPeriod);
        }

        return new(tested, held, unsplit, bits, error == 0 ? 0 : error / head.Size);
    }

    /// <summary>
    /// Whether an identity that a search came upon should be believed. A label that announces it lowers the bar.
    /// </summary>
    /// <param name="identity">What was found.</param>
    /// <param name="searched">The base-2 logarithm of the number of identities that the search could have
    /// found.</param>
    public bool Supports(Identity identity, double searched)
    {
        if (identity.Head.IsAnnounced)
            return MostlyHolds && (Bits >= searched + 2 || (Held == Tested && identity.IsSum && searched < 10));
        var isMoreThanACopy = identity.Parts.Count(part => part.Size > 0) > 1;
        return isMoreThanACopy && NearlyAlwaysHolds && Bits >= searched + BitsBeyondChance && !IsTooRegular(identity);
    }

    /// <summary>
    /// Straight lines, and lines that are multiples of one pattern, add up to one another by accident: 100, 200 and 300
    /// times a seasonal index do so in every period. So some term must bend differently from the head.
    /// </summary>
    private static bool IsTooRegular(Identity identity)
    {
        var head = identity.Head;
        var noise = (2 * UnitOf(identity)) + (Rounding.Noise * head.Size);
        static double[] Levels(Node node) => Array.ConvertAll(node.Values, Sums.OrZero);
        static double[] Bends(Node node) =>
            [
                .. Enumerable
                    .Range(2, Math.Max(0, node.Values.Length - 2))
                    .Select(t => node.At(t) - (2 * node.At(t - 1)) + node.At(t - 2)),
            ];
        bool IsMultiple(double[] pattern, double[] values)
        {
            var factor = pattern.Zip(values, (a, b) => a * b).Sum() / Math.Max(pattern.Sum(a => a * a), double.Epsilon);
            return pattern
                .Zip(values)
                .All(pair => Math.Abs(pair.Second - (factor * pair.First)) <= noise * (1 + Math.Abs(factor)));
        }

        if (Bends(head).All(bend => Math.Abs(bend) <= noise))
            return true;
        var bendAlike = identity.Parts.All(part => IsMultiple(Bends(head), Bends(part)));
        var areProportional = identity.Parts.All(part => IsMultiple(Levels(head), Levels(part)));
        return bendAlike && (areProportional || (!identity.IsSum && head.Values.Length >= MinPeriodsToShowBends));
    }
}
