using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Engine.Temporal;
using ForecastDashboard.Files.Reading.Discovery;
using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>A saved number that changes. NaN stands for no value.</summary>
internal readonly record struct ChangedActual(string Name, bool IsTotal, Period Period, double Before, double After)
{
    public bool IsChanged => !Spelling.SameAmount(Before, After);

    public double Difference => Rounding.Difference(Sums.OrZero(After), Sums.OrZero(Before));
}

/// <summary>
/// Everything that differs between two states of a data set's actuals. It is worked out from the two states alone, so
/// it holds whatever made the difference: a delivery, a change of reading, or taking one back.
/// </summary>
internal sealed class DeliveryChanges
{
    /// <summary>The share of lines that two months' files of one report have in common, at least.</summary>
    private const double MinShareAlike = 0.7;

    private const int MaxTopLines = 3;

    private readonly Hierarchy _before;
    private readonly Hierarchy _after;
    private readonly List<(Series? Before, Series? After)> _pairs;

    /// <param name="before">The earlier state.</param>
    /// <param name="after">The later one.</param>
    /// <param name="renamings">What was renamed in between, oldest first.</param>
    public DeliveryChanges(Hierarchy before, Hierarchy after, IReadOnlyList<Renaming> renamings)
    {
        _before = before;
        _after = after;
        _pairs = Pair(before, after, renamings);
        NewPeriods = [.. PeriodsOf(after).Where(period => !Has(before, period))];
        DroppedPeriods = [.. PeriodsOf(before).Where(period => !Has(after, period))];
        NewLines = [.. _pairs.Where(pair => pair is (null, { IsLeaf: true })).Select(pair => pair.After!)];
        DroppedLines = [.. _pairs.Where(pair => pair is ({ IsLeaf: true }, null)).Select(pair => pair.Before!)];
        foreach (var change in Changed())
        {
            if (change.IsTotal)
                ChangedTotals++;
            else if (double.IsNaN(change.Before))
                FilledValues++;
            else if (double.IsNaN(change.After))
                RemovedValues++;
            else
                RestatedValues++;
        }
    }

    public IReadOnlyList<Period> NewPeriods { get; }

    public IReadOnlyList<Period> DroppedPeriods { get; }

    public IReadOnlyList<Series> NewLines { get; }

    public IReadOnlyList<Series> DroppedLines { get; }

    /// <summary>How many values of lines, in saved periods, take another amount.</summary>
    public int RestatedValues { get; }

    /// <summary>How many were unknown, and no longer are.</summary>
    public int FilledValues { get; }

    /// <summary>How many were known, and no longer are.</summary>
    public int RemovedValues { get; }

    public int ChangedLines => RestatedValues + FilledValues + RemovedValues;

    /// <summary>How many saved values of totals change with them.</summary>
    public int ChangedTotals { get; }

    public bool IsEmpty =>
        NewPeriods.Count + DroppedPeriods.Count + NewLines.Count + DroppedLines.Count + ChangedLines + ChangedTotals
        == 0;

    /// <summary>Whether most lines of each are in the other, as in two months' files of one report.</summary>
    public static bool AreAlike(Hierarchy before, Hierarchy after)
    {
        static bool IsStated(Series leaf) => !leaf.Name.Contains(Mismatches.Unallocated, StringComparison.Ordinal);
        var shared = after.Leaves.Count(leaf => IsStated(leaf) && before.Find(leaf.Key) is not null);
        var larger = Math.Max(before.Leaves.Count(IsStated), after.Leaves.Count(IsStated));
        return before.Frequency == after.Frequency && after.Columns.Count > 0 && shared >= MinShareAlike * larger;
    }

    /// <summary>Every number of a saved period that changes, totals first.</summary>
    public IEnumerable<ChangedActual> Changed()
    {
        var periods = PeriodsOf(_before).ToList();
        foreach (var (earlier, later) in _pairs)
        {
            var series = later ?? earlier!;
            foreach (var period in periods)
            {
                var (was, now) = (ValueOf(_before, earlier, period), ValueOf(_after, later, period));
                if (!Spelling.SameAmount(was, now))
                    yield return new(series.Name, !series.IsLeaf, period, was, now);
            }
        }
    }

    /// <summary>
    /// Each year of the top lines, before and after, new periods included. A further measure is no top line. Years that
    /// stay as they are come too.
    /// </summary>
    public List<ChangedActual> ByYear()
    {
        var tops = _after
            .Roots.Where(root => (!root.IsLeaf || !_after.HasTotals) && !_after.IsMeasure(root))
            .OrderByDescending(root => _after.LeavesOf(root).Count)
            .Take(MaxTopLines);
        var years = YearsOf(_before).Union(YearsOf(_after)).OrderBy(year => year.Start).ToList();
        List<ChangedActual> rows = [];
        foreach (var top in tops)
        {
            var earlier = _pairs.Find(pair => pair.After == top).Before;
            rows.AddRange(
                years.Select(year => new ChangedActual(
                    top.Name,
                    !top.IsLeaf,
                    year,
                    InYear(_before, earlier, year),
                    InYear(_after, top, year)
                ))
            );
        }

        return rows;
    }

    /// <summary>
    /// A renamed line is compared with itself. One that was merged away is dropped, and the line that it joined
    /// changes.
    /// </summary>
    private static List<(Series?, Series?)> Pair(Hierarchy before, Hierarchy after, IReadOnlyList<Renaming> renamings)
    {
        Dictionary<Series, Series> earlierOf = [];
        List<Series> dropped = [];
        foreach (var series in before.Series.OrderBy(series => after.Find(series.Key) is null))
        {
            var later = after.Find(series.Key)
                ?? after.Find(renamings.Aggregate(series.Key, (key, renaming) => renaming.Apply(key)));
            if (later is null || !earlierOf.TryAdd(later, series))
                dropped.Add(series);
        }

        return
        [
            .. after.Series.Select(series => (earlierOf.GetValueOrDefault(series), (Series?)series)),
            .. dropped.Select(series => ((Series?)series, (Series?)null)),
        ];
    }

    private static IEnumerable<Period> PeriodsOf(Hierarchy hierarchy) =>
        Enumerable.Range(0, hierarchy.Periods).Select(t => hierarchy.First + t);

    private static IEnumerable<Period> YearsOf(Hierarchy hierarchy) =>
        PeriodsOf(hierarchy).Select(period => period.Within(Frequency.Year, hierarchy.Calendar)).Distinct();

    private static bool Has(Hierarchy hierarchy, Period period) =>
        period.Frequency == hierarchy.Frequency
        && period.Calendar == hierarchy.First.Calendar
        && period >= hierarchy.First
        && period <= hierarchy.Last;

    private static double ValueOf(Hierarchy hierarchy, Series? series, Period period) =>
        series is not null && Has(hierarchy, period)
            ? hierarchy.ActualsOf(series)[period - hierarchy.First]
            : double.NaN;

    private static double InYear(Hierarchy hierarchy, Series? series, Period year) =>
        series is not null && year.Calendar == hierarchy.Calendar
            ? hierarchy.ActualIn(series.Index, hierarchy.BucketOf(year))
            : double.NaN;
}
