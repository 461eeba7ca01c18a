using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>
/// Gives each line that is labelled as a total, and that no numbers confirmed, the parts that its place shows.
/// </summary>
internal static class AnnouncedTotals
{
    private const int MaxTotals = 2000;

    public static void Adopt(List<Node> rows, bool isOrdered, bool isStatement)
    {
        var totals = rows.Index().Where(entry => entry.Item is { SaysTotal: true, IsDefined: false, Size: > 0 });
        foreach (var (place, total) in totals.OrderBy(entry => entry.Item.Size).Take(MaxTotals).ToList())
        {
            var choices = Choices(rows, place, isOrdered, isStatement).Where(parts => parts.Count > 0);
            var identities = choices
                .Select(parts => Identity.Sum(total, parts))
                .Where(identity => !identity.IsCircular());
            if (identities.MinBy(identity => Miss(Agreement.Of(identity))) is not { } best)
                continue;
            var agreement = Agreement.Of(best);
            var maxError = Lexicon.IsBareTotal(total.Label) || total.Section != "" ? Hints.Near : Hints.Near / 2;
            if (agreement.Share >= 0.5 || (best.Terms.Count > 1 && agreement.Error < maxError))
                best.Adopt();
        }
    }

    private static (bool Seldom, double Error) Miss(Agreement agreement) => (agreement.Share < 0.5, agreement.Error);

    /// <summary>Only whole groups are tried. Picking rows for the closest sum would find one by chance.</summary>
    private static IEnumerable<List<Node>> Choices(List<Node> rows, int place, bool isOrdered, bool isStatement)
    {
        var total = rows[place];
        bool IsOpen(Node node) =>
            node != total
            && node is { Uses: 0, IsUnconfirmedDetail: false }
            && !Lexicon.IsMemo(node.Label)
            && !(isStatement && node.IsResult);
        var subject = Lexicon.WithoutTotal(total.Label);
        var isBare = Lexicon.IsBareTotal(total.Label) || total.IsUnlabelled;

        yield return rows.FindAll(node => IsOpen(node) && node.Under == total);
        yield return rows.FindAll(node =>
            IsOpen(node)
            && node.Section != ""
            && (Labels.Plain(node.Section) == subject || (isBare && node.Section == total.Section))
        );

        // A statement has memo totals that stand anywhere, so there a total needs a section, or a result that uses it.
        if (isStatement && total.Uses == 0)
            yield break;
        if (!isStatement)
            yield return rows.FindAll(node =>
                IsOpen(node)
                && (isBare || (node.Section == total.Section && node.Size <= total.Size * (1 + Hints.Near)))
            );
        if (!isOrdered)
            yield break;
        bool IsInGroup(Node node) =>
            node.Uses > 0
                ? !node.IsAnnounced
                : !node.IsAnnounced && node.Section == rows[Math.Max(0, place - 1)].Section;
        var above = Enumerable.Reverse(rows[..place]);
        yield return [.. above.TakeWhile(IsInGroup).Where(IsOpen).Reverse()];
        yield return [.. rows.Skip(place + 1).TakeWhile(node => !node.IsAnnounced).Where(IsOpen)];
    }
}
