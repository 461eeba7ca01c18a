using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;

namespace ForecastDashboard.Analysis.Planning.Direct;

/// <summary>A forecast part-way through a plan, with what the next step must know of the steps before.</summary>
internal sealed record PlanState(Forecast Forecast, RuleRunner Runner)
{
    /// <summary>The ruled cells that adjustments have changed.</summary>
    public IReadOnlyDictionary<Cell, RuleMark> Marks { get; init; } = new Dictionary<Cell, RuleMark>();

    /// <summary>The values that overrides, locks and ties have fixed.</summary>
    public IReadOnlyList<Target> Targets { get; init; } = [];

    public IReadOnlyList<AppliedTie> Ties { get; init; } = [];

    public IReadOnlyList<Problem> Problems { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    public RuleSet Rules => Runner.Rules;

    public Hierarchy Hierarchy => Forecast.Hierarchy;

    public PlanState With(Problem problem) => this with { Problems = [.. Problems, problem] };

    public PlanState Noting(string note) => this with { Notes = [.. Notes.Union([note])] };

    /// <summary>
    /// A step that new actuals have made impossible is left out and reported, so that the plan can still be opened and
    /// mended.
    /// </summary>
    public PlanState Attempt(Func<PlanState> step)
    {
        try
        {
            return step();
        }
        catch (InputException refusal)
        {
            return With(refusal.Problem);
        }
    }

    /// <summary>Whether a rule alone made any difference that a cell has from an earlier state.</summary>
    public bool MovedByRule(Cell cell, PlanState earlier) =>
        Rules.RuleOf(cell.Leaf) != RuleSet.NoRule
        && Marks.GetValueOrDefault(cell, RuleMark.None) == earlier.Marks.GetValueOrDefault(cell, RuleMark.None);
}
