using System.Collections.Concurrent;

namespace ForecastDashboard.Engine.Models.Pooling;

/// <summary>
/// The parents of a hierarchy's series. Each total is fitted once, when it or anything beneath it first needs that.
/// </summary>
/// <param name="hierarchy">The series.</param>
/// <param name="fit">Fits a total, and says what it has to lend, if anything.</param>
internal sealed class Family(Hierarchy hierarchy, Func<int, (SeriesFit Fit, Relative? Relative)> fit)
{
    private readonly ConcurrentDictionary<int, Lazy<(SeriesFit Fit, Relative? Relative)>> _totals = [];

    private readonly Lazy<ILookup<int, int>> _parents = new(() =>
        Links(hierarchy).Distinct().ToLookup(link => link.Part, link => link.Total)
    );

    public SeriesFit FitOf(int total) => Fitted(total).Fit;

    /// <summary>The parents that have something to lend.</summary>
    public IReadOnlyList<Relative> ParentsOf(int series) =>
        [.. _parents.Value[series].Select(total => Fitted(total).Relative).OfType<Relative>()];

    /// <summary>A part of a sum is a share of it. A term of a difference is not.</summary>
    private static IEnumerable<(int Part, int Total)> Links(Hierarchy hierarchy)
    {
        foreach (var total in hierarchy.Series)
        {
            var sums = total.Splits.Where(split => split.Parts.All(part => part.Sign > 0));
            foreach (var part in sums.SelectMany(split => split.Parts))
                yield return (part.Series.Index, total.Index);
        }
    }

    private (SeriesFit Fit, Relative? Relative) Fitted(int total) =>
        _totals.GetOrAdd(total, _ => new(() => fit(total))).Value;
}
