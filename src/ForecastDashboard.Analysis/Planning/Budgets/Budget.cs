using ForecastDashboard.Analysis.Insights;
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

/// <summary>A series against its budget in one period.</summary>
/// <param name="Series">The series.</param>
/// <param name="Period">The period.</param>
/// <param name="Budget">What was budgeted.</param>
/// <param name="Outlook">The actual, or the actuals so far plus the forecast.</param>
/// <param name="IsCost">Whether more is worse.</param>
/// <param name="Chance">The chance of doing at least as well as the budget; null once the period is past.</param>
internal sealed record BudgetVariance(
    Series Series,
    Period Period,
    double Budget,
    double Outlook,
    bool IsCost,
    double? Chance
)
{
    /// <summary>Above zero where favourable, and below where adverse. A difference within rounding is 0.</summary>
    public double Variance
    {
        get
        {
            if (Math.Abs(Outlook - Budget) <= Rounding.Tolerance * Math.Abs(Budget))
                return 0;
            return IsCost ? Budget - Outlook : Outlook - Budget;
        }
    }

    /// <summary>The variance as a share of the budget's size; null where that is 0.</summary>
    public double? Relative => Budget == 0 ? null : Variance / Math.Abs(Budget);
}
