namespace ForecastDashboard.Engine;

/// <summary>Changes from the year before to the headline period, for many series at once.</summary>
internal static class Changes
{
    /// <summary>The series' own change as a share of its prior size; null where that is 0.</summary>
    public static double? Growth(this Contribution part) => part.Prior == 0 ? null : (part.Value - part.Prior) / Math.Abs(part.Prior);

    /// <summary>The series' own change, whatever its sign in its total.</summary>
    public static double OwnChange(this Contribution part) => part.Value - part.Prior;

    /// <summary>How much the parts change either way, as a share of their prior size, so that small parts count for little; 0 where they had none.</summary>
    public static double TypicalGrowth(this IReadOnlyCollection<Contribution> parts) =>
        parts.Sum(part => Math.Abs(part.Prior)) is > 0 and var size ? parts.Sum(part => Math.Abs(part.Change)) / size : 0;

    /// <summary>Several parts as one, each with its sign.</summary>
    public static Contribution Together(this IReadOnlyCollection<Contribution> parts, Series total, string label) => new(
        new Part(total, label, 1),
        parts.Sum(part => part.Part.Sign * part.Prior),
        parts.Sum(part => part.Part.Sign * part.Value),
        parts.Sum(part => part.Change),
        parts.All(part => part.Share is null) ? null : parts.Sum(part => part.Share));

    /// <summary>Each of these series' own change, largest first.</summary>
    public static IReadOnlyList<Contribution> Of(this Outlook outlook, IEnumerable<Series> series) =>
        outlook.Contributions(new Split("", [.. series.Select(one => new Part(one, one.Name, 1))]));

    /// <summary>The leaves under the outlook's series that rise most, and those that fall most. Rounding noise is no move.</summary>
    public static (Contribution[] Rises, Contribution[] Falls) BiggestMovers(this Outlook outlook, int count)
    {
        var moves = outlook.Of(LeavesUnder(outlook.Series)).Where(move => Math.Abs(move.Change) > 1e-9 * Math.Abs(move.Prior)).ToList();
        return ([.. moves.Where(move => move.Change > 0).Take(count)], [.. moves.Where(move => move.Change < 0).Take(count)]);
    }

    private static IEnumerable<Series> LeavesUnder(Series top)
    {
        List<Series> found = [top];
        var seen = found.ToHashSet();
        for (var i = 0; i < found.Count; i++) found.AddRange(found[i].Splits.SelectMany(split => split.Parts).Select(part => part.Series).Where(seen.Add));
        return found.Where(series => series.IsLeaf);
    }
}
