using System.Collections.Concurrent;

namespace ForecastDashboard.Engine.Models.Pooling;

/// <summary>The parents of a hierarchy's series. Each total is fitted once, when it or anything beneath it first needs that.</summary>
/// <param name="hierarchy">The series.</param>
/// <param name="fit">Fits a total, and says what it has to lend, if anything.</param>
internal sealed class Family(Hierarchy hierarchy, Func<int, (SeriesFit Fit, Relative? Relative)> fit)
{
    private readonly ConcurrentDictionary<int, Lazy<(SeriesFit Fit, Relative? Relative)>> _totals = [];

    // A part of a sum is a share of it. A term of a difference is not.
    private readonly Lazy<ILookup<int, int>> _parents = new(() =>
        hierarchy
            .Series.SelectMany(
                total =>
                    total
                        .Splits.Where(split => split.Parts.All(part => part.Sign > 0))
                        .SelectMany(split => split.Parts),
                (total, part) => (Part: part.Series.Index, Total: total.Index)
            )
            .Distinct()
            .ToLookup(link => link.Part, link => link.Total)
    );

    public SeriesFit FitOf(int total) => Fitted(total).Fit;

    /// <summary>The parents that have something to lend.</summary>
    public IReadOnlyList<Relative> ParentsOf(int series) =>
        [.. _parents.Value[series].Select(total => Fitted(total).Relative).OfType<Relative>()];

    private (SeriesFit Fit, Relative? Relative) Fitted(int total) =>
        _totals.GetOrAdd(total, _ => new(() => fit(total))).Value;
}
