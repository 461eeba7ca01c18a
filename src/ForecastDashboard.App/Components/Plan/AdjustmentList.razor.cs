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

    /// <summary>The types of adjustment to list.</summary>
    [Parameter, EditorRequired]
    public IReadOnlyList<Type> Kinds { get; set; } = [];

    [Inject]
    private Preferences Preferences { get; set; } = null!;

    protected override void Build() =>
        _entries = [
            .. Book.LayersOf(ScenarioName)
                .SelectMany(layer => layer)
                .Where(entry => Kinds.Contains(entry.GetType()))
                .OrderByDescending(entry => entry.At),
        ];

    private IEnumerable<Adjustment> Own(IEnumerable<Adjustment> entries) =>
        entries.Where(entry => entry.Scenario == ScenarioName);

    private Task RemoveAsync(IEnumerable<Adjustment> entries) =>
        AttemptAsync(() => SaveAsync(PlanChange.Removing([.. entries])));
}
