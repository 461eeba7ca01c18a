using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Kit;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace ForecastDashboard.App.Components.Plan;

public sealed partial class AdjustmentList
{
    private const int Page = 100;

    private List<Adjustment> _entries = [];
    private int _shown = Page;

    [Parameter, EditorRequired]
    public string Title { get; set; } = "";

    /// <summary>The type of adjustment to list; null for all but rules, which have a list of their own.</summary>
    [Parameter]
    public Type? Kind { get; set; }

    [Inject]
    private Preferences Preferences { get; set; } = null!;

    protected override void Build() =>
        _entries = [
            .. Book.LayersOf(ScenarioName)
                .SelectMany(layer => layer)
                .Where(entry => Kind?.IsInstanceOfType(entry) ?? entry is not Rule)
                .OrderByDescending(entry => entry.At),
        ];

    private IEnumerable<Adjustment> Own(IEnumerable<Adjustment> entries) =>
        entries.Where(entry => entry.Scenario == ScenarioName);

    private Task RemoveAsync(IEnumerable<Adjustment> entries) =>
        AttemptAsync(() => SaveAsync(PlanChange.Removing([.. entries])));
}
