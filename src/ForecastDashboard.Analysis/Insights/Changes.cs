namespace ForecastDashboard.Analysis.Insights;

/// <summary>Changes from the year before to the headline period, for many series at once.</summary>
internal static class Changes
{
    /// <summary>The series' own change as a share of its prior size; null where that is 0.</summary>
    public static double? Growth(this Contribution part) =>
        part.Prior == 0 ? null : (part.Value - part.Prior) / Math.Abs(part.Prior);

    /// <summary>The series' own change, whatever its sign in its total.</summary>
    public static double OwnChange(this Contribution part) => part.Value - part.Prior;

    /// <summary>How much the parts change either way, as a share of their prior size, so that small parts count for little; 0 where they had none.</summary>
    public static double TypicalGrowth(this IReadOnlyCollection<Contribution> parts) =>
        parts.Sum(part => Math.Abs(part.Prior)) is > 0 and var size
            ? parts.Sum(part => Math.Abs(part.Change)) / size
            : 0;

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
    /// The parts' contributions. Where one subtotal makes nine tenths of all the movement, as operating income often does of
    /// net income, its own parts stand in its place.
    /// </summary>
    public static IReadOnlyList<Contribution> BehindSubtotals(this Outlook outlook, Split split)
    {
        var parts = outlook.Contributions(split);
        return
            parts is [{ Part: { Series.Splits: [var inner, ..] } top } largest, ..]
            && Math.Abs(largest.Change) > 0.9 * parts.Sum(part => Math.Abs(part.Change))
            ? outlook.BehindSubtotals(
                new Split("", [.. PartsOf(top, inner), .. parts.Skip(1).Select(part => part.Part)])
            )
            : parts;
    }

    /// <summary>The leaves that raise the outlook's series most, and those that lower it most. Rounding noise is no move.</summary>
    public static (Contribution[] Rises, Contribution[] Falls) BiggestMovers(this Outlook outlook, int count)
    {
        var moves = outlook
            .Contributions(new Split("", LeavesUnder(outlook.Series)))
            .Where(move => Math.Abs(move.Change) > 1e-9 * Math.Abs(move.Prior))
            .ToList();
        return (
            [.. moves.Where(move => move.Change > 0).Take(count)],
            [.. moves.Where(move => move.Change < 0).Take(count)]
        );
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
