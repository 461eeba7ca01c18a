using System.Collections.Concurrent;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Review;

namespace ForecastDashboard.Analysis.Statements;

/// <summary>
/// A version's values that have a place in the statement but no series: a known line in a slice with no posting yet, or
/// a new account under a known line. They count in every total above them.
/// </summary>
internal sealed class UnpostedValues(Hierarchy hierarchy)
{
    private readonly List<Entry> _entries = [];
    private readonly ConcurrentDictionary<(Series Total, Series Line), double> _weights = new();

    public IEnumerable<(Series Series, Period Period, double Value)> Facts =>
        _entries.Select(entry => (entry.Line, entry.Value.Period, entry.Value.Value));

    /// <summary>The innermost company-wide line or account that a key lies under; null if there is none.</summary>
    public static Series? LineUnder(Hierarchy hierarchy, SeriesKey key)
    {
        if (!hierarchy.HasTotals && !hierarchy.Structure.HasLines)
            return null;
        var labels = key.Parts.Where(part => hierarchy.Structure.LineColumns.Contains(part.Column)).ToList();
        for (var depth = labels.Count; depth > 0; depth--)
        {
            if (hierarchy.Find(SeriesKey.Of([.. labels.Take(depth)])) is { } line)
                return hierarchy.FormulasOf(line).Count == 0 ? line : null;
        }

        return null;
    }

    /// <summary>Takes those that have a place, less any that is a total of the others.</summary>
    public void AddAll(IEnumerable<BudgetLine> values)
    {
        foreach (var inPeriod in values.GroupBy(value => value.Period))
        {
            var deepest = inPeriod.Max(value => value.Series.Parts.Count);
            foreach (var value in inPeriod)
            {
                var isTotal = value.Series.Parts.Count < deepest && inPeriod.Any(other => Holds(value, other));
                if (!isTotal && LineUnder(hierarchy, value.Series) is { } line)
                    _entries.Add(new(value, line, PeriodSpan.Of(value.Period, hierarchy)));
            }
        }
    }

    public bool Touch(Series series) =>
        _entries.Count > 0 && Touch(hierarchy.LineOf(series), hierarchy.SliceOf(series));

    public bool Touch(Series line, SeriesKey slice) => _entries.Exists(entry => WeightOf(entry, line, slice) != 0);

    public double Sum(Series series, PeriodSpan span) =>
        _entries.Count == 0 ? 0 : Sum(hierarchy.LineOf(series), hierarchy.SliceOf(series), span);

    /// <summary>NaN where the span cuts the period of a flow's value.</summary>
    public double Sum(Series line, SeriesKey slice, PeriodSpan span)
    {
        var isBalance = hierarchy.KindOf(line) == SeriesKind.Balance;
        var sum = 0.0;
        foreach (var entry in _entries)
        {
            var overlaps = entry.Span.First <= span.Last && span.First <= entry.Span.Last;
            var weight = overlaps ? WeightOf(entry, line, slice) : 0;
            if (weight == 0 || (isBalance && entry.Span.Last != span.Last))
                continue;
            sum += isBalance || span.Contains(entry.Span) ? weight * entry.Value.Value : double.NaN;
        }

        return sum;
    }

    private static bool Holds(BudgetLine total, BudgetLine part) =>
        total.Series.Parts.Count < part.Series.Parts.Count && IsWithin(part.Series, total.Series);

    private static bool IsWithin(SeriesKey key, SeriesKey slice) =>
        slice.Parts.All(part => key.LabelIn(part.Column) == part.Label);

    private double WeightOf(Entry entry, Series line, SeriesKey slice) =>
        IsWithin(entry.Value.Series, slice)
            ? _weights.GetOrAdd((line, entry.Line), pair => LineWeights.Of(hierarchy, pair.Total, pair.Line))
            : 0;

    private sealed record Entry(BudgetLine Value, Series Line, PeriodSpan Span);
}
