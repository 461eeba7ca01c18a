using System.Text.Json.Serialization;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Rules;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>
/// One thing that an analyst has put in a plan. It never changes: an edit removes it and adds another, with a new id.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(Scenario), "scenario")]
[JsonDerivedType(typeof(Override), "override")]
[JsonDerivedType(typeof(BreakMark), "break")]
[JsonDerivedType(typeof(Impact), "impact")]
[JsonDerivedType(typeof(RunRate), "run-rate")]
[JsonDerivedType(typeof(DriverPath), "driver-path")]
[JsonDerivedType(typeof(TimeTie), "tie")]
[JsonDerivedType(typeof(DerivedMeasure), "measure")]
[JsonDerivedType(typeof(CostMark), "cost")]
[JsonDerivedType(typeof(Rule), "rule")]
[JsonDerivedType(typeof(RateOverride), "rate-override")]
[JsonDerivedType(typeof(LastYearPlus), "last-year-plus")]
[JsonDerivedType(typeof(RestOfBudget), "rest-of-budget")]
[JsonDerivedType(typeof(DriverShift), "driver-shift")]
[JsonDerivedType(typeof(ExchangeShift), "exchange-shift")]
internal abstract record PlanEntry
{
    public Guid Id { get; init; } = Guid.NewGuid();

    public string Reason { get; init; } = "";

    public string Author { get; init; } = "";

    public DateTimeOffset At { get; init; }

    /// <summary>What it is called in messages: "the override of Total in 2024".</summary>
    internal abstract string Title { get; }

    /// <summary>Entries with equal slots say the same thing in two ways, so a plan holds only one of them.</summary>
    internal abstract object Slot { get; }
}

/// <summary>
/// A named set of adjustments, laid over the baseline. Its members are the adjustments that carry its name.
/// </summary>
internal sealed record Scenario(string Name) : PlanEntry
{
    /// <summary>The names that it had before, the first one first.</summary>
    public IReadOnlyList<string> FormerNames { get; init; } = [];

    /// <summary>The id that it had when it was created; null until it is renamed.</summary>
    public Guid? FirstId { get; init; }

    /// <summary>What stays the same when it is renamed.</summary>
    internal Guid Identity => FirstId ?? Id;

    internal override string Title => $"the scenario \"{Name}\"";

    internal override object Slot => (nameof(Scenario), Name.ToUpperInvariant());
}
