using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>
/// An adjustment that gives one series another path. Its leaves share the change by their size, the totals above
/// follow, and every other leaf stays where it is.
/// </summary>
internal abstract record Shift(SeriesKey Series) : Adjustment
{
    internal Forecast On(Forecast forecast)
    {
        Target TargetAt(double value, int h) =>
            new(Series, forecast.First + h, value, $"{Title} in {forecast.First + h}");

        var index = forecast.Hierarchy[Series].Index;
        double[] path = [.. PathOf(forecast, index).Select((value, h) => Math.Max(value, forecast.Floor(index, h)))];
        List<Target> targets = [.. path.Select(TargetAt)];
        if (!forecast.AddsUp)
            return forecast.Meeting(targets);

        var mean = SpreadOverLeaves(forecast, index, path);
        var moved = forecast.MovedTo(mean);

        // Bounds, or a total's second definition, can pull the series off its path again.
        var isOnPath = moved.Mean.Row(index).SequenceEqual(mean.Row(index));
        return isOnPath ? moved : moved.Meeting(targets);
    }

    protected abstract IEnumerable<double> PathOf(Forecast forecast, int series);

    /// <summary>
    /// Every series' forecast once one is on its path. Leaves that are all 0 share the change equally.
    /// </summary>
    private static Matrix SpreadOverLeaves(Forecast forecast, int series, double[] path)
    {
        var mean = forecast.Mean.Copy();
        var leaves = forecast.Shape.Summing.Indices(series).ToArray();
        var weights = forecast.Shape.Summing.Values(series).ToArray();
        for (var h = 0; h < path.Length; h++)
        {
            var sizes = Array.ConvertAll(leaves, leaf => Math.Abs(mean[leaf, h]));
            if (!sizes.AsSpan().ContainsAnyExcept(0))
                Array.Fill(sizes, 1);

            var totalSize = sizes.Select((size, p) => size * Math.Abs(weights[p])).Sum();
            var changePerUnit = (path[h] - mean[series, h]) / totalSize;
            for (var p = 0; p < leaves.Length; p++)
                mean[leaves[p], h] += Math.Sign(weights[p]) * sizes[p] * changePerUnit;
        }

        forecast.Shape.SumLeaves(mean);
        return mean;
    }
}

/// <summary>
/// An event such as a price rise: an amount a period, or a share of the forecast, that builds up in equal steps.
/// </summary>
/// <param name="Series">What it acts on.</param>
/// <param name="From">Its first period.</param>
/// <param name="Size">Its full size.</param>
/// <param name="IsShare">Whether the size is a share of the forecast: 0.05 for 5%.</param>
/// <param name="PhaseIn">The number of periods after which it is at full size.</param>
/// <param name="Until">Its last period; null if it lasts.</param>
internal sealed record Impact(
    SeriesKey Series,
    Period From,
    double Size,
    bool IsShare,
    int PhaseIn = 1,
    Period? Until = null
) : Shift(Series)
{
    internal override string Title => $"the impact on {NameOf(Series)} from {From}";

    internal override object Slot => Id;

    internal override string? WhyIdle(FittedRun run)
    {
        if ((Missing(run, Series) ?? Foreign(run, From)) is { } reason)
            return reason;

        var lastActual = run.Hierarchy.Last;
        if (From.Frequency != run.Hierarchy.Frequency)
            return "The data now has another frequency.";
        if (From > lastActual + run.Options.Horizon)
            return "It starts after the forecast ends.";

        var isPast = Until is null ? ShareInPlace(lastActual) == 1 : Until <= lastActual;
        return isPast ? "The actuals now hold all of it." : null;
    }

    /// <summary>
    /// The models have already seen the part that was in place at the last actual, so only the rest is added.
    /// </summary>
    protected override IEnumerable<double> PathOf(Forecast forecast, int series)
    {
        var seen = ShareInPlace(forecast.Hierarchy.Last);
        var path = forecast.Mean.Row(series).ToArray();
        for (var h = 0; h < path.Length; h++)
        {
            var unseen = Size * (ShareInPlace(forecast.First + h) - seen);
            path[h] += IsShare ? AmountOf(unseen, path[h], Size * seen) : unseen;
        }

        return path;
    }

    /// <summary>A share is of the forecast as it would be without the share that it already includes.</summary>
    private static double AmountOf(double share, double forecast, double includedShare) =>
        1 + includedShare > 0 ? Math.Abs(forecast) * share / (1 + includedShare) : 0;

    /// <summary>How much of its full size it has in a period, from 0 to 1.</summary>
    private double ShareInPlace(Period period) =>
        period > Until ? 0 : Math.Clamp((period - From + 1.0) / Math.Max(PhaseIn, 1), 0, 1);
}

/// <summary>
/// A rule of thumb in place of the model: the mean of the latest actuals, held flat or carried along their trend.
/// </summary>
/// <param name="Series">What it acts on.</param>
/// <param name="Window">How many actuals are averaged; 1 for the last value.</param>
/// <param name="ExtendsTrend">Whether the recent trend goes on.</param>
internal sealed record RunRate(SeriesKey Series, int Window, bool ExtendsTrend) : Shift(Series)
{
    private const int MinChangesInTrend = 3;

    internal override string Title => $"the run rate of {NameOf(Series)}";

    internal override object Slot => (nameof(RunRate), Scenario, Series);

    internal override string? WhyIdle(FittedRun run) => Missing(run, Series);

    protected override IEnumerable<double> PathOf(Forecast forecast, int series)
    {
        var history = forecast.Hierarchy.Histories.Of(series);
        if (history.Values.Length == 0)
            return new double[forecast.Horizon];
        var window = Math.Clamp(Window, 1, history.Values.Length);
        var level = history.Values[^window..].Average();
        var slope = ExtendsTrend ? Slope(history) : 0;

        // An average stands for the middle of its window.
        var age = (window - 1) / 2.0;
        return Enumerable.Range(1, forecast.Horizon).Select(h => level + (slope * (h + age)));
    }

    /// <summary>
    /// The last season's mean change on the season before, per period, so that the seasonal pattern cancels.
    /// </summary>
    private static double Slope(SeriesHistory history)
    {
        var values = history.Values;
        var lag = values.Length > history.Season ? history.Season : 1;
        var count = Math.Min(Math.Max(history.Season, MinChangesInTrend), values.Length - lag);
        if (count < 1)
            return 0;

        var meanChange = Enumerable.Range(values.Length - count, count).Average(t => values[t] - values[t - lag]);
        return meanChange / lag;
    }
}
