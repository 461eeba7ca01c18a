using System.Text.Json;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Services;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Plan.Editing;

/// <summary>
/// This tab's unapplied edits. They outlive the grid, so that looking at another series or screen loses none, and the
/// browser keeps a copy, so that a reload needs no prompt that could hold up a sign-out.
/// </summary>
internal sealed class OverrideDrafts(IJSRuntime browser, UserWorkspace workspace)
{
    /// <summary>Browsers keep less than this for a tab.</summary>
    private const long MaxKeptBytes = 32 << 20;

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
        try
        {
            return await browser.InvokeAsync<bool?>("drafts.keep", Key, kept.Count == 0 ? "" : StoredJson.Write(kept))
                ?? true;
        }
        catch (Exception failure) when (failure is JSDisconnectedException or OperationCanceledException)
        {
            return false;
        }
    }

    private DraftSheet SheetOf(Guid dataSet, Guid scenario)
    {
        _sheets.TryAdd((dataSet, scenario), new DraftSheet());
        return _sheets[(dataSet, scenario)];
    }

    private async Task ReadKeptAsync()
    {
        try
        {
            await using var reference = await browser.InvokeAsync<IJSStreamReference?>("drafts.kept", Key);
            if (reference is null)
                return;
            using var reader = new StreamReader(await reference.OpenReadStreamAsync(MaxKeptBytes));
            foreach (var kept in StoredJson.Read<List<Kept>>(await reader.ReadToEndAsync()))
                SheetOf(kept.DataSet, kept.Scenario).Restore(kept.Drafts);
        }
        catch (Exception failure)
            when (failure is JSDisconnectedException or OperationCanceledException or TimeoutException or JsonException)
        {
            // The tab has closed, or another release wrote the copy. The grid starts with no edits.
        }
    }

    private sealed record Kept(Guid DataSet, Guid Scenario, IReadOnlyList<OverrideDraft> Drafts);
}
