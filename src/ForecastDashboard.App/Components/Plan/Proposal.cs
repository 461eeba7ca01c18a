using ForecastDashboard.Analysis.Planning.Scenarios;

namespace ForecastDashboard.App.Components.Plan;

/// <summary>A change that is not saved yet, in a form that one component can hand to another.</summary>
public sealed class Proposal
{
    internal Proposal(PlanChange change) => Change = change;

    internal PlanChange Change { get; }
}
