using System.Runtime.CompilerServices;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Engine.Runs;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>All that decides a scenario's forecast.</summary>
/// <param name="Run">The fitted models.</param>
/// <param name="Options">How they are reconciled.</param>
/// <param name="Layers">The sets of adjustments, from the bottom up. The untouched forecast has none.</param>
/// <param name="CostMarks">What the analyst has said about which lines are costs.</param>
internal sealed record PlanRequest(
    FittedRun Run,
    ReconcileOptions Options,
    IReadOnlyList<IReadOnlyList<Adjustment>> Layers,
    IReadOnlyList<CostMark> CostMarks
)
{
    private static readonly ConditionalWeakTable<FittedRun, RunCache> Caches = [];

    public RunCache Cache => Caches.GetOrCreateValue(Run);

    /// <summary>What tells one list of entries from another, since an entry never changes.</summary>
    public static string KeyOf(IEnumerable<PlanEntry> entries) =>
        string.Concat(entries.Select(entry => entry.Id.ToString("N")));

    /// <summary>The same with one more entry in the top layer, in place of any that has its slot.</summary>
    public PlanRequest With(Adjustment entry) =>
        this with
        {
            Layers = [.. Layers.SkipLast(1), [.. Layers[^1].Where(other => !other.Slot.Equals(entry.Slot)), entry]],
        };
}

/// <summary>What was last worked out from a run. It goes when the run does.</summary>
internal sealed class RunCache
{
    public RecentCache<(ReconcileOptions, string), ScenarioForecast> Forecasts { get; } = new(10);

    public RecentCache<string, FittedRun> Runs { get; } = new(4);

    public RecentCache<string, RuleSet> Rules { get; } = new(4);

    public RecentCache<(RuleSet, Forecast), RuleRunner> Runners { get; } = new(2);

    public RecentCache<(ReconcileOptions, Guid, int Sign), double[]> Absorbed { get; } = new(256);
}
