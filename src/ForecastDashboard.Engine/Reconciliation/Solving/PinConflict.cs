using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Solving;

/// <summary>Says which pins cannot hold together.</summary>
internal static class PinConflict
{
    private const int MostNamed = 12;

    /// <summary>The pins that contradict each other through the structure alone, with the difference; null if none do.</summary>
    public static InputException? Find(Shape shape, IReadOnlyList<Pin> pins, int periods)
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

        // Small pins go first, which keeps the rows short and leaves the total as the one that disagrees.
        var ordered = pins.OrderBy(pin => (long)shape.Summing.Indices(pin.Series).Length * (pin.Last - pin.First + 1))
            .ToList();
        foreach (var pin in ordered)
        {
            if (echelon.Add(Row(shape.Summing, pin.Series, pin.First, pin.Last)) is not { } cancelling)
                continue;
            var involved = cancelling
                .Where(entry => entry.Key >= identities)
                .OrderByDescending(entry => entry.Key)
                .Select(entry => (Pin: ordered[(int)entry.Key - identities], Factor: entry.Value))
                .ToList();
            var difference = Math.Abs(involved.Sum(term => term.Factor * term.Pin.Value));
            if (
                difference
                <= ConstrainedProblem.Tolerance * involved.Sum(term => Math.Abs(term.Factor * term.Pin.Value))
            )
                continue;
            var names = Names(involved.Select(term => term.Pin));
            return new InputException(
                new Problem(
                    $"These cannot all hold, since they differ by {Phrase.Amount(difference)}: {names}.",
                    new Remedy("Change or remove one of them")
                )
            );
        }

        return null;
    }

    public static InputException NeedsNegatives(IEnumerable<Pin> pins) =>
        new(
            new Problem(
                $"These can be met only by taking a line below zero: {Names(pins)}.",
                new Remedy("Change them, or allow negative forecasts", new Setting("AllowNegative"))
            )
        );

    private static Phrase Names(IEnumerable<Pin> pins)
    {
        var names = pins.Select(pin => pin.Name).Distinct().ToList();
        if (names.Count > MostNamed)
            names = [.. names.Take(MostNamed), $"and {names.Count - MostNamed} more"];
        return Phrase.Join("; ", names);
    }
}
