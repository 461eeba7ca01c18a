using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>
/// An adjustment that gives one series another path. Its leaves share the change by their size, the totals above follow,
/// and every other leaf stays where it is.
/// </summary>
internal abstract record Shift(SeriesKey Series) : Adjustment
{
    internal Forecast On(Forecast forecast)
    {
        var (shape, index) = (forecast.Shape, forecast.Hierarchy[Series].Index);
        double[] path = [.. PathOf(forecast, index).Select((value, h) => Math.Max(value, forecast.Floor(index, h)))];
        List<Target> targets =
        [
            .. path.Select(
                (value, h) => new Target(Series, forecast.First + h, value, $"{Title} in {forecast.First + h}")
            ),
        ];
        if (!forecast.AddsUp)
            return forecast.Meeting(targets);

        var mean = forecast.Mean.Copy();
        var leaves = shape.Summing.Indices(index).ToArray();
        var signs = shape.Summing.Values(index).ToArray();
        for (var h = 0; h < path.Length; h++)
        {
            var sizes = Array.ConvertAll(leaves, leaf => Math.Abs(mean[leaf, h]));
            if (!sizes.AsSpan().ContainsAnyExcept(0))
                Array.Fill(sizes, 1);
            var step = (path[h] - mean[index, h]) / sizes.Select((size, p) => size * Math.Abs(signs[p])).Sum();
            for (var p = 0; p < leaves.Length; p++)
                mean[leaves[p], h] += Math.Sign(signs[p]) * sizes[p] * step;
        }

        // Bounds, or a total's second definition, can pull the series off its path again.
        shape.SumLeaves(mean);
        var moved = forecast.MovedTo(mean);
        return moved.Mean.Row(index).SequenceEqual(mean.Row(index)) ? moved : moved.Meeting(targets);
    }

    protected abstract IEnumerable<double> PathOf(Forecast forecast, int series);
}

/// <summary>An event such as a price rise: an amount a period, or a share of the forecast, that builds up in equal steps.</summary>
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

    internal override string? WhyIdle(FittedRun run) =>
        Missing(run, Series)
        ?? Foreign(run, From)
        ?? (
            From.Frequency != run.Hierarchy.Frequency ? "The data now has another frequency."
            : From > run.Hierarchy.Last + run.Options.Horizon ? "It starts after the forecast ends."
            : Until <= run.Hierarchy.Last || (Until is null && Reached(run.Hierarchy.Last) == 1)
                ? "The actuals now hold all of it."
            : null
        );

    /// <summary>The models have already seen the part that was in place at the last actual, so only the rest is added.</summary>
    protected override IEnumerable<double> PathOf(Forecast forecast, int series)
    {
        var seen = Reached(forecast.Hierarchy.Last);
        return forecast
            .Mean.Row(series)
            .ToArray()
            .Select(
                (value, h) =>
                {
                    var extra = Size * (Reached(forecast.First + h) - seen);
                    return value
                        + (
                            !IsShare ? extra
                            : 1 + (Size * seen) > 0 ? Math.Abs(value) * extra / (1 + (Size * seen))
                            : 0
                        );
                }
            );
    }

    private double Reached(Period period) =>
        period > Until ? 0 : Math.Clamp((period - From + 1.0) / Math.Max(PhaseIn, 1), 0, 1);
}

/// <summary>A rule of thumb in place of the model: the mean of the latest actuals, held flat or carried along their trend.</summary>
/// <param name="Series">What it acts on.</param>
/// <param name="Window">How many actuals are averaged; 1 for the last value.</param>
/// <param name="ExtendsTrend">Whether the recent trend goes on.</param>
internal sealed record RunRate(SeriesKey Series, int Window, bool ExtendsTrend) : Shift(Series)
{
    internal override string Title => $"the run rate of {NameOf(Series)}";

    internal override object Slot => (nameof(RunRate), Scenario, Series);

    internal override string? WhyIdle(FittedRun run) => Missing(run, Series);

    protected override IEnumerable<double> PathOf(Forecast forecast, int series)
    {
        var history = forecast.Hierarchy.Histories.Of(series);
        if (history.Values.Length == 0)
            return new double[forecast.Horizon];
        var window = Math.Clamp(Window, 1, history.Values.Length);
        var (level, slope) = (history.Values[^window..].Average(), ExtendsTrend ? Slope(history) : 0);

        // An average stands for the middle of its window.
        return Enumerable.Range(1, forecast.Horizon).Select(h => level + (slope * (h + ((window - 1) / 2.0))));
    }

    /// <summary>The last season's mean change on the season before, per period, so that the seasonal pattern cancels.</summary>
    private static double Slope(SeriesHistory history)
    {
        var values = history.Values;
        var lag = values.Length > history.Season ? history.Season : 1;
        var count = Math.Min(Math.Max(history.Season, 3), values.Length - lag);
        return count < 1
            ? 0
            : Enumerable.Range(values.Length - count, count).Average(t => values[t] - values[t - lag]) / lag;
    }
}
