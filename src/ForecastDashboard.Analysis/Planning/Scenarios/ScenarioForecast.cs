using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Ties;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>A scenario's forecast, with the stages that led to it.</summary>
/// <param name="Forecast">The result.</param>
/// <param name="Untouched">The statistical forecast.</param>
/// <param name="Modelled">The same after driver paths and breaks.</param>
/// <param name="BeforeOverrides">Everything but the scenario's own overrides.</param>
internal sealed record ScenarioForecast(
    Forecast Forecast,
    Forecast Untouched,
    Forecast Modelled,
    Forecast BeforeOverrides
)
{
    /// <summary>The adjustments in force, the main plan's included.</summary>
    public IReadOnlyList<Adjustment> Adjustments { get; init; } = [];

    public BreakResult? Break { get; init; }

    /// <summary>The first period after each break.</summary>
    public IReadOnlyList<Period> Breaks { get; init; } = [];

    public IReadOnlyList<AppliedTie> Ties { get; init; } = [];

    /// <summary>The values that overrides, locks and ties have fixed.</summary>
    public IReadOnlyList<Target> Targets { get; init; } = [];

    /// <summary>Why each step that could not be taken was left out.</summary>
    public IReadOnlyList<Problem> Problems { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The series that the scenario's own overrides moved most.</summary>
    public IReadOnlyList<Move> MovedByOverrides(int count) =>
        Move.Largest(Forecast.Hierarchy, BeforeOverrides.Mean, Forecast.Mean, count);
}

/// <summary>A tie with the forecast that it started from.</summary>
internal sealed record AppliedTie(TimeTie Entry, Forecast Before, TieResult Result);
