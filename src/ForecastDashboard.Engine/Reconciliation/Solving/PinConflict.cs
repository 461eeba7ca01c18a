using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Solving;

/// <summary>Says which equalities cannot hold together.</summary>
internal static class PinConflict
{
    private const int MaxNamed = 12;

    /// <summary>
    /// The equalities that contradict each other through the structure alone, with the difference; null if none do.
    /// </summary>
    public static InputException? Find(Shape shape, IReadOnlyList<Equality> equalities, int periods)
    {
        SparseVector Row(SparseRows source, int row, int first, int last)
        {
            var vector = new SparseVector();
            for (var h = first; h <= last; h++)
            {
                for (var p = 0; p < source.Indices(row).Length; p++)
                    vector[((long)h * shape.Count) + source.Indices(row)[p]] = source.Values(row)[p];
            }

            return vector;
        }

        var echelon = new Echelon();
        var identities = shape.Identities.Rows * periods;
        for (var k = 0; k < identities; k++)
            echelon.Add(Row(shape.Identities, k / periods, k % periods, k % periods));

        // Small equalities go first, which keeps the rows short and leaves the total as the one that disagrees.
        var ordered = equalities
            .OrderBy(equality =>
                (long)shape.Summing.Indices(equality.Series).Length * (equality.Last - equality.First + 1)
            )
            .ToList();
        foreach (var equality in ordered)
        {
            if (echelon.Add(Row(shape.Summing, equality.Series, equality.First, equality.Last)) is not { } cancelling)
                continue;
            var involved = cancelling
                .Where(entry => entry.Key >= identities)
                .OrderByDescending(entry => entry.Key)
                .Select(entry => (Equality: ordered[(int)entry.Key - identities], Factor: entry.Value))
                .ToList();
            var difference = Math.Abs(involved.Sum(term => term.Factor * term.Equality.Value));
            if (
                difference
                <= ConstrainedProblem.Tolerance * involved.Sum(term => Math.Abs(term.Factor * term.Equality.Value))
            )
                continue;
            var names = Names(involved.Select(term => term.Equality));
            return new InputException(
                new Problem(
                    $"These cannot all hold, since they differ by {Phrase.Amount(difference)}: {names}.",
                    new Remedy("Change or remove one of them")
                )
            );
        }

        return null;
    }

    public static InputException NeedsNegatives(IEnumerable<Equality> equalities) =>
        new(
            new Problem(
                $"These can be met only by taking a line below zero: {Names(equalities)}.",
                new Remedy("Change them, or allow negative forecasts", new Setting("AllowNegative"))
            )
        );

    private static Phrase Names(IEnumerable<Equality> equalities)
    {
        var names = equalities.Select(equality => equality.Name).Distinct().ToList();
        if (names.Count > MaxNamed)
            names = [.. names.Take(MaxNamed), $"and {names.Count - MaxNamed} more"];
        return Phrase.Join("; ", names);
    }
}
