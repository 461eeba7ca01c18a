using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>
/// Checks every identity that any search found, and drops those that say nothing or that run the wrong way.
/// </summary>
internal static class Evidence
{
    private const double MinBitsOfACopy = 12;

    public static void Check(List<Node> rows)
    {
        foreach (var identity in rows.SelectMany(row => row.Definitions).ToList())
        {
            if (IsVacuous(identity) || RevivesItsHead(identity))
                identity.Abandon();
            else if (ResultOnTheWrongSide(identity) is { } result)
                TurnRound(identity, result);
        }
    }

    /// <summary>
    /// The lines that only repeat another. The original is a total, or else a part, or else the first.
    /// </summary>
    public static HashSet<Node> Copies(List<Node> rows, bool isOrdered)
    {
        var copies = new HashSet<Node>();
        foreach (
            var alike in rows.Where(row => row.Size > 0).GroupBy(row => row.Size).Where(group => group.Count() > 1)
        )
        {
            var original = alike.MinBy(row => (row.IsLoose, isOrdered ? "" : row.Label))!;
            bool Repeats(Node row) => row != original && row.IsLoose && row.Values.SequenceEqual(original.Values);
            copies.UnionWith(
                alike.Where(row => Repeats(row) && Agreement.Of(Identity.Sum(original, [row])).Bits > MinBitsOfACopy)
            );
        }

        return copies;
    }

    /// <summary>A line of zeros that nothing needs, or a result and its copy.</summary>
    private static bool IsVacuous(Identity identity)
    {
        var head = identity.Head;
        if (head is { Size: 0, Uses: 0, IsHeading: false } && identity.Parts.All(part => part.Size == 0))
            return true;
        return identity is { IsStated: false, Terms: [{ Sign: > 0, Node: { IsResult: true } only }] }
            && only.Rank >= head.Rank
            && !Lexicon.IsBareTotal(head.Label);
    }

    /// <summary>
    /// A line that has stopped would get actuals from parts that go on. One blank may be a formula not yet copied.
    /// </summary>
    private static bool RevivesItsHead(Identity identity)
    {
        var head = identity.Head;
        if (head.Size == 0 || Lexicon.IsBareTotal(head.Label))
            return false;
        var end = head.Values.AsSpan().LastIndexOfAnyExcept(double.NaN) + 1;
        var revived = Enumerable
            .Range(end, head.Values.Length - end)
            .Count(t => identity.Terms.Sum(term => term.Sign * term.Node.At(t)) != 0);
        return revived > (head.SaysTotal ? 1 : 0);
    }

    /// <summary>
    /// A result that stands among the parts of revenue, of a cost, or of an earlier result that it comes from.
    /// </summary>
    private static Node? ResultOnTheWrongSide(Identity identity)
    {
        var head = identity.Head;
        var latest = identity.Parts.MaxBy(part => part.Rank);
        if (latest is not { Rank: > ResultRank.NetRevenue } || identity.IsStated)
            return null;
        var isInput =
            head.Rank == ResultRank.NetRevenue
            || Lexicon.IsRevenue(head.Label)
            || (head.Side == Side.Cost && !identity.IsSum);
        var isEarlier =
            head.IsResult && head.Rank < latest.Rank && (!latest.IsDefined || head.Rank == ResultRank.GrossProfit);
        return isInput || isEarlier ? latest : null;
    }

    private static void TurnRound(Identity identity, Node result)
    {
        identity.Abandon();
        var turned = identity.SolvedFor(result);
        if (!result.IsDefined && !turned.IsCircular())
            turned.Adopt();
    }
}
