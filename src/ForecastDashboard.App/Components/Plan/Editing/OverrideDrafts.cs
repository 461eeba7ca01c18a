using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Workspace.Services;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Plan.Editing;

/// <summary>
/// This tab's unapplied edits. They outlive the grid, so that looking at another series or screen loses none, and the
/// browser keeps a copy, so that a reload needs no prompt that could hold up a sign-out.
/// </summary>
internal sealed class OverrideDrafts(IJSRuntime browser, UserWorkspace workspace)
{
    private readonly Dictionary<(Guid DataSet, Guid Scenario), DraftSheet> _sheets = [];
    private Task? _restoring;

    private string Key => $"drafts:{workspace.Me.Id:N}";

    /// <summary>A scenario's edits, whatever it is called now.</summary>
    public DraftSheet Of(Guid dataSet, PlanBook book, string scenario) =>
        SheetOf(dataSet, book.ScenarioNamed(scenario)?.Identity ?? Guid.Empty);

    /// <summary>
    /// Whether the scenario on show has edits that are not applied, those from before a reload included.
    /// </summary>
    public async Task<bool> AreWaitingAsync(DataSetView view)
    {
        await RestoreAsync();
        return Of(view.Info.Id, view.Plan().Book, view.Plan().Scenario).Cells.Count > 0;
    }

    /// <summary>Takes back, once, the edits that the browser kept through a reload.</summary>
    public Task RestoreAsync() => _restoring ??= ReadKeptAsync();

    /// <returns>False where the browser has no room for them.</returns>
    public async Task<bool> KeepAsync()
    {
        await RestoreAsync();
        var edited = _sheets.Where(sheet => sheet.Value.Cells.Count > 0);
        List<Kept> kept =
        [
            .. edited.Select(sheet => new Kept(sheet.Key.DataSet, sheet.Key.Scenario, sheet.Value.Cells)),
        ];
        return await browser.KeepAsync(Key, kept);
    }

    private DraftSheet SheetOf(Guid dataSet, Guid scenario)
    {
        _sheets.TryAdd((dataSet, scenario), new DraftSheet());
        return _sheets[(dataSet, scenario)];
    }

    private async Task ReadKeptAsync()
    {
        foreach (var kept in await browser.KeptAsync<Kept>(Key))
            SheetOf(kept.DataSet, kept.Scenario).Restore(kept.Drafts);
    }

    private sealed record Kept(Guid DataSet, Guid Scenario, IReadOnlyList<OverrideDraft> Drafts);
}
