namespace ForecastDashboard.Engine;

/// <summary>Repeats the last value.</summary>
public sealed class Naive : Model
{
    /// <inheritdoc />
    public override string Name => "naive";

    /// <inheritdoc />
    public override string Title => "Last value (naive)";

    internal override SeriesFit Fit(SeriesHistory history, int horizon)
    {
        var values = history.Values;
        double[] changes = [.. values.Skip(1).Zip(values, (now, before) => now - before)];
        var variance = changes.Length > 0 ? changes.Average(change => change * change) : values[^1] * values[^1] / 4;
        return new SeriesFit
        {
            Model = "Naive",
            Description = "The last value, repeated.",
            Mean = [.. Enumerable.Repeat(values[^1], horizon)],
            StdDev = [.. Enumerable.Range(1, horizon).Select(h => Math.Sqrt(variance * h))],
            Persistence = [.. Enumerable.Repeat(1.0, horizon)],
            Residuals = changes,
        };
    }
}
