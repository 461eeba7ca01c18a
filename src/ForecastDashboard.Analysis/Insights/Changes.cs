namespace ForecastDashboard.Analysis.Insights;

/// <summary>Changes from the year before to the headline period, for many series at once.</summary>
internal static class Changes
{
    private const double DominantShare = 0.9;

    /// <summary>The series' own change as a share of its prior size; null where that is 0.</summary>
    public static double? Growth(this Contribution part) =>
        part.Prior == 0 ? null : (part.Value - part.Prior) / Math.Abs(part.Prior);

    /// <summary>The series' own change, whatever its sign in its total.</summary>
    public static double OwnChange(this Contribution part) => part.Value - part.Prior;

    /// <summary>
    /// How much the parts change either way, as a share of their prior size, so that small parts count for little; 0
    /// where they had none.
    /// </summary>
    public static double TypicalGrowth(this IReadOnlyCollection<Contribution> parts)
    {
        var priorSize = parts.Sum(part => Math.Abs(part.Prior));
        return priorSize > 0 ? parts.Sum(part => Math.Abs(part.Change)) / priorSize : 0;
    }

    /// <summary>
    /// Whether no part moves by more than the total does. Otherwise the parts cancel, and their shares of the change
    /// run to hundreds of percent.
    /// </summary>
    public static bool HaveMeaningfulShares(this IEnumerable<Contribution> parts) =>
        parts.All(part => part.Share is { } share && Math.Abs(share) <= 1 + Rounding.Tolerance);

    /// <summary>Several parts as one, each with its sign.</summary>
    public static Contribution Together(this IReadOnlyCollection<Contribution> parts, Series total, string label) =>
        new(
            new Part(total, label, 1),
            parts.Sum(part => part.Part.Sign * part.Prior),
            parts.Sum(part => part.Part.Sign * part.Value),
            parts.Sum(part => part.Change),
            parts.All(part => part.Share is null) ? null : parts.Sum(part => part.Share)
        );

    /// <summary>
    /// The parts' contributions. Where one subtotal makes nine tenths of all the movement, as operating income often
    /// does of net income, its own parts stand in its place.
    /// </summary>
    public static IReadOnlyList<Contribution> BehindSubtotals(this Outlook outlook, Hierarchy hierarchy, Split split)
    {
        var parts = outlook.Contributions(split);
        if (parts is not [var largest, ..] || hierarchy.FormulasOf(largest.Part.Series) is not [var ownSplit, ..])
            return parts;

        var isDominant = Math.Abs(largest.Change) > DominantShare * parts.Sum(part => Math.Abs(part.Change));
        if (!isDominant)
            return parts;

        var others = parts.Skip(1).Select(part => part.Part);
        return outlook.BehindSubtotals(hierarchy, new Split("", [.. PartsOf(largest.Part, ownSplit), .. others]));
    }

    /// <summary>
    /// The leaves that raise the outlook's series most, and those that lower it most. Rounding noise is no move.
    /// </summary>
    public static (Contribution[] Rises, Contribution[] Falls) BiggestMovers(this Outlook outlook, int count)
    {
        var leaves = outlook.Contributions(new Split("", LeavesUnder(outlook.Series)));
        var moves = leaves.Where(move => Math.Abs(move.Change) > Rounding.Tolerance * Math.Abs(move.Prior)).ToList();
        var rises = moves.Where(move => move.Change > 0).Take(count);
        var falls = moves.Where(move => move.Change < 0).Take(count);
        return ([.. rises], [.. falls]);
    }

    /// <summary>A part's own parts, with the signs that they take in its total.</summary>
    private static IEnumerable<Part> PartsOf(Part whole, Split split) =>
        split.Parts.Select(part => part with { Sign = whole.Sign * part.Sign });

    /// <summary>A leaf that is reached in several ways takes the sign of the shortest.</summary>
    private static List<Part> LeavesUnder(Series top)
    {
        List<Part> found = [new(top, top.Name, 1)];
        HashSet<Series> seen = [top];
        for (var i = 0; i < found.Count; i++)
        {
            var whole = found[i];
            foreach (var split in whole.Series.Splits)
                found.AddRange(PartsOf(whole, split).Where(part => seen.Add(part.Series)));
        }

        return found.FindAll(part => part.Series.IsLeaf);
    }
}
