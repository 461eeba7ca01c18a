using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>Guesses which key columns nest and which cross.</summary>
internal static class StructureGuess
{
    private const double MaxRepeated = 0.2;

    /// <summary>
    /// The structure of keys that may hold "(All)". Where they do, those rows show which totals exist.
    /// </summary>
    public static Structure Of(Actuals actuals) => Of(actuals.Columns, [.. actuals.Rows.Select(row => row.Labels)]);

    public static Structure Of(
        IReadOnlyList<string> columns,
        IReadOnlyList<IReadOnlyList<string>> rows,
        bool totalsAreComplete = true
    )
    {
        var leaves = rows.Where(row => !row.Contains(Series.All)).ToList();
        var byTotals =
            totalsAreComplete && rows.Any(row => row.Contains(Series.All) && row.Any(label => label != Series.All));
        bool Holds(int outer, int inner) =>
            byTotals
                ? outer < inner && !rows.Any(row => row[outer] == Series.All && row[inner] != Series.All)
                : Determines(leaves, inner, outer)
                    && (!Determines(leaves, outer, inner) || Rank(outer).CompareTo(Rank(inner)) < 0);
        (bool, int, int) Rank(int column) =>
            (leaves.Exists(row => row[column] == ""), leaves.DistinctBy(row => row[column]).Count(), column);

        // Each column goes under the deepest column that holds it. Columns held by fewer others are placed first.
        var places = Enumerable.Range(0, columns.Count).ToList();
        var holders = places.ConvertAll(inner => places.FindAll(outer => outer != inner && Holds(outer, inner)));
        var dimensions = new List<List<int>>();
        foreach (var column in places.OrderBy(column => holders[column].Count))
        {
            var home = dimensions
                .Where(dimension => holders[column].Contains(dimension[^1]))
                .MaxBy(dimension => dimension.Count);
            if (home is null)
                dimensions.Add([column]);
            else
                home.Add(column);
        }

        return Structure.Of([
            .. dimensions
                .OrderBy(dimension => dimension.Min())
                .Take(EngineLimits.CrossedDimensions)
                .Select(dimension => dimension.ConvertAll(column => columns[column])),
        ]);
    }

    /// <summary>
    /// Whether nearly every inner label stands under one outer label only. "Other" may stand under many.
    /// </summary>
    private static bool Determines(List<IReadOnlyList<string>> rows, int inner, int outer)
    {
        var owners = new Dictionary<string, string?>();
        int blankInner = 0,
            blankOuter = 0;
        foreach (var row in rows)
        {
            if (row[inner] == "")
                blankInner++;
            else if (row[outer] == "")
                blankOuter++;
            else if (!owners.TryAdd(row[inner], row[outer]) && owners[row[inner]] != row[outer])
                owners[row[inner]] = null;
        }

        if (blankOuter > 0 && blankInner == 0)
            return false;
        var repeated = owners.Where(owner => owner.Value is null).Select(owner => owner.Key).ToList();
        if (repeated.Count > 0 && repeated.Count == owners.Count)
            return blankInner > 0 && EndsWholeBranches(rows, inner, outer);
        return repeated.Count - repeated.Take(50).Count(Lexicon.IsOther) <= MaxRepeated * owners.Count
            || (blankInner > 0 && EndsWholeBranches(rows, inner, outer));
    }

    /// <summary>
    /// An inner column that is blank for all the rows of some outer labels is a ragged tree, whatever its labels.
    /// </summary>
    private static bool EndsWholeBranches(List<IReadOnlyList<string>> rows, int inner, int outer) =>
        !rows.Exists(row => row[outer] == "")
        && !rows.Where(row => row[inner] == "")
            .Select(row => row[outer])
            .Intersect(rows.Where(row => row[inner] != "").Select(row => row[outer]))
            .Any()
        && outer < inner
        && !Enumerable
            .Range(0, rows[0].Count)
            .Any(other =>
                other != outer
                && other < inner
                && rows.GroupBy(row => row[inner]).Count(group => group.DistinctBy(row => row[other]).Count() > 1)
                    < rows.GroupBy(row => row[inner]).Count(group => group.DistinctBy(row => row[outer]).Count() > 1)
            );
}
