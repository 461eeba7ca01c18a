using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Analysis.Planning.Budgets;

/// <summary>A budgeted amount for a series, in a period of any length.</summary>
internal sealed record BudgetLine(SeriesKey Series, Period Period, double Value);

/// <summary>A budget as uploaded. It may speak of any series and any mix of periods.</summary>
internal sealed record Budget(string Name, IReadOnlyList<BudgetLine> Lines)
{
    /// <summary>The rates at which it was translated; null where it was not.</summary>
    public ExchangeRates? Rates { get; init; }
}
