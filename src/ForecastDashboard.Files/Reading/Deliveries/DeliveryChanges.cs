namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>An actual that a later file gives differently. NaN stands for no value.</summary>
internal sealed record RestatedActual(Series Series, Period Period, double Before, double After)
{
    public double Difference => (double.IsNaN(After) ? 0 : After) - (double.IsNaN(Before) ? 0 : Before);
}

/// <summary>How one delivery of actuals differs from the one before, leaf by leaf.</summary>
/// <param name="NewPeriods">The periods that only the later one has.</param>
/// <param name="DroppedPeriods">Those that only the earlier one has.</param>
/// <param name="NewSeries">The leaves that only the later one has.</param>
/// <param name="GoneSeries">The earlier leaves for which the later one has nothing, or nothing in its new periods.</param>
/// <param name="Restated">The largest restatements first, up to <see cref="MostListed"/>.</param>
/// <param name="RestatedCount">How many there are in all.</param>
internal sealed record DeliveryChanges(
    IReadOnlyList<Period> NewPeriods,
    IReadOnlyList<Period> DroppedPeriods,
    IReadOnlyList<Series> NewSeries,
    IReadOnlyList<Series> GoneSeries,
    IReadOnlyList<RestatedActual> Restated,
    int RestatedCount
)
{
    public const int MostListed = 200;

    /// <summary>Differences this small come from saving a number with 15 digits, as spreadsheets do.</summary>
    private const double Noise = 1e-13;

    /// <summary>Whether most leaves of each are in the other, as in two months' files of one report.</summary>
    public static bool AreAlike(Hierarchy before, Hierarchy after) =>
        before.Frequency == after.Frequency
        && after.Shape.Columns.Count > 0
        && after.Shape.Leaves.Count(leaf => before.Shape.Find(after.Series[leaf].Key) is not null)
            >= 0.7 * Math.Max(before.Shape.Leaves.Length, after.Shape.Leaves.Length);

    public static DeliveryChanges Between(Hierarchy before, Hierarchy after)
    {
        var shift = before.Frequency == after.Frequency ? after.First - before.First : before.Periods;
        bool WasThere(int t) => t + shift >= 0 && t + shift < before.Periods;
        List<Series> added = [],
            gone = [.. before.Series.Where(series => series.IsLeaf && after.Shape.Find(series.Key) is null)];
        var (largest, count) = (new PriorityQueue<RestatedActual, double>(), 0);
        foreach (var series in after.Series.Where(series => series.IsLeaf))
        {
            if (before.Shape.Find(series.Key) is not { } earlier)
            {
                added.Add(series);
                continue;
            }

            var now = after.ActualsOf(series);
            var then = before.ActualsOf(earlier);
            if (shift + now.Length > then.Length && double.IsNaN(now[^1]) && !double.IsNaN(then[^1]))
                gone.Add(earlier);
            for (var t = 0; t < now.Length; t++)
            {
                if (
                    !WasThere(t)
                    || now[t].Equals(then[t + shift])
                    || Math.Abs(now[t] - then[t + shift]) <= Noise * Math.Abs(now[t])
                )
                    continue;
                var restated = new RestatedActual(series, after.First + t, then[t + shift], now[t]);
                if (restated.Difference == 0)
                    continue;
                if (++count <= MostListed)
                    largest.Enqueue(restated, Math.Abs(restated.Difference));
                else
                    largest.EnqueueDequeue(restated, Math.Abs(restated.Difference));
            }
        }

        return new(
            [.. Enumerable.Range(0, after.Periods).Where(t => !WasThere(t)).Select(t => after.First + t)],
            [
                .. Enumerable
                    .Range(0, before.Periods)
                    .Where(t => t < shift || t >= shift + after.Periods)
                    .Select(t => before.First + t),
            ],
            added,
            gone,
            [
                .. largest
                    .UnorderedItems.Select(item => item.Element)
                    .OrderBy(restated => (-Math.Abs(restated.Difference), restated.Series.Index, restated.Period)),
            ],
            count
        );
    }
}
