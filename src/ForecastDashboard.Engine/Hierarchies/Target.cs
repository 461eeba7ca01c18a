namespace ForecastDashboard.Engine;

/// <summary>A number that the forecast must hit.</summary>
/// <param name="Series">The series.</param>
/// <param name="Period">
/// A forecast period, or a longer one that ends within the horizon. Its actuals so far count toward the value.
/// </param>
/// <param name="Value">The period's sum for a flow, its closing value for a balance.</param>
/// <param name="Name">What to call it in a refusal; by default its series, period and value.</param>
public sealed record Target(SeriesKey Series, Period Period, double Value, string? Name = null)
{
    /// <summary>Takes the place of <see cref="Name"/> where the name holds an amount. It is never stored.</summary>
    internal Phrase? Description { get; init; }
}
