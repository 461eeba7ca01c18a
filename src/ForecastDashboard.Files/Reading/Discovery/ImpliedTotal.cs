using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>
/// Decides whether lines may be added to a total that the file does not state. No total is better than a false one.
/// </summary>
internal static class ImpliedTotal
{
    private const int MaxLinesSearched = 300;

    /// <summary>Why the lines at the top must not be added together; null where nothing speaks against it.</summary>
    public static string? Objection(List<Node> nodes, Layout layout)
    {
        var tops = nodes.FindAll(node => node is { IsHeading: false, Uses: 0, Size: > 0 });
        if (tops.Count < 2)
            return null;
        if (KindGuess.AreRates(layout) || tops.TrueForAll(top => top.Lines[0].IsPercent))
            return "they are rates or ratios";
        if (tops.Count > MaxLinesSearched)
            return null;

        var labels = tops.ConvertAll(top => top.Label);
        if (tops.Find(IsUnexplainedTotal) is { } total)
            return $"{Words.Quote(total.Label)} may hold others of them";
        if (
            labels.Exists(Lexicon.IsAllIncome) || layout.Kind == TableLayout.Down
                ? Lexicon.HaveDifferentUnits(labels) && labels.Count <= 30
                : HasCount(tops)
        )
            return "they are ratios, or are in different units";
        if (layout.Kind == TableLayout.Down && tops.TrueForAll(LooksLikeChange))
            return "they look like rates of change";
        if (labels.Exists(Lexicon.IsOpeningBalance) && labels.Exists(Lexicon.IsClosingBalance))
            return "they hold opening and closing balances";
        if (AreVersions(labels))
            return "they are versions of the same figures";
        return AreSides(tops) || FollowTheTotal(tops) || tops.Exists(top => top.IsUnconfirmedDetail)
            ? "they look like lines of a statement, and no formula was found that ties them"
            : null;

        bool IsUnexplainedTotal(Node top) =>
            !top.IsDefined
            && (
                Lexicon.IsCountryGroup(top.Label)
                || (
                    top.SaysTotal
                    && (Lexicon.IsBareTotal(top.Label) || tops.TrueForAll(other => other.Size <= top.Size))
                )
            );
    }

    public static void Explain(string reason, string column, CellAddress cell, FindingList findings) =>
        findings.Warn(
            FindingKind.Assumption,
            cell,
            $"the series are not added to a total, since {reason}.",
            Advice.ToSet($"To add them, give the structure {Words.Quote(column)}", nameof(ReadOptions.Structure)),
            new("Add them up", options => options with { Structure = column })
        );

    private static bool HasCount(List<Node> tops) =>
        tops.Exists(top => Lexicon.IsShareCount(top.Label))
        || Lexicon.IsAmountAndCounts(tops.ConvertAll(top => top.Label));

    private static bool LooksLikeChange(Node top) =>
        top.Values.Any(value => value < 0)
        && top.Values.Any(value => value > 0)
        && !top.Values.Any(value => Math.Abs(value) >= 100);

    /// <summary>"Sales" beside "Sales budget", or "Actual" beside "Forecast".</summary>
    private static bool AreVersions(List<string> labels) =>
        labels.GroupBy(Lexicon.WithoutScenario, Labels.Plain).Any(versions => versions.Distinct().Count() > 1);

    /// <summary>
    /// Whether a result stands among income or costs, or the groups are on different sides and none is negative.
    /// </summary>
    private static bool AreSides(List<Node> tops)
    {
        if (tops.Exists(top => top.Rank > ResultRank.NetRevenue) && tops.Count(top => top.Side != Side.Unknown) > 1)
            return true;
        bool IsPositive(Node top) => Sums.NetOf(top.Values) > 0;
        var hasIncome = tops.Exists(top =>
            (top.Side == Side.Income || top.Rank == ResultRank.NetRevenue) && IsPositive(top)
        );
        var hasAllCosts = tops.Exists(top => Lexicon.IsAllCosts(top.Label) && IsPositive(top));
        var groups = tops.FindAll(top => top.IsDefined || top.SaysTotal || top.Under is { IsHeading: true });
        var sides = groups
            .Select(top => top.IsDefined && top.Side != Side.Unknown ? top.Side : Lexicon.SideOf(top.Section))
            .ToHashSet();
        sides.Remove(Side.Unknown);
        return (hasIncome && hasAllCosts && tops.Count(IsPositive) * 4 > tops.Count * 3)
            || (sides.Count > 1 && tops.TrueForAll(IsPositive));
    }

    /// <summary>
    /// Whether lines such as a headcount follow the one total, which by its label has all the revenue or all the costs.
    /// </summary>
    private static bool FollowTheTotal(List<Node> tops) =>
        tops[0] is { SaysTotal: true, IsDefined: true, Side: not Side.Unknown } total
        && !Lexicon.WithoutTotal(total.Label).Contains(' ')
        && tops.Skip(1).All(node => !node.IsDefined && node.Side != total.Side);
}
