namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>A further measure's value in a period after the last actual, which is a plan.</summary>
/// <param name="Labels">The labels of its row among the actuals.</param>
/// <param name="Period">The period.</param>
/// <param name="Value">The value.</param>
internal sealed record PlannedValue(IReadOnlyList<string> Labels, Period Period, double Value);
