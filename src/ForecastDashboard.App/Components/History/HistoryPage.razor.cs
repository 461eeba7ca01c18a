using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.App.Components.Import;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Workspace;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace ForecastDashboard.App.Components.History;

/// <summary>
/// A data set's deliveries and changes of reading. It needs no forecast, so it opens even where none can be made.
/// </summary>
public sealed partial class HistoryPage : IDisposable
{
    private static readonly DialogOptions WideDialog = new()
    {
        MaxWidth = MaxWidth.Medium,
        FullWidth = true,
        CloseOnEscapeKey = true,
    };

    /// <summary>What the steps changed that were saved without a summary.</summary>
    private readonly Dictionary<Guid, ChangeSummary> _summaries = [];
    private IDisposable? _watch;
    private Guid _watched;
    private DataSetInfo? _info;
    private DataSetHistory? _history;
    private Dialog? _dialog;
    private string? _refusal;

    [Parameter]
    public Guid Id { get; set; }

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    [Inject]
    private Deliveries Deliveries { get; set; } = null!;

    [Inject]
    private Preferences Preferences { get; set; } = null!;

    [Inject]
    private ISnackbar Snackbar { get; set; } = null!;

    public void Dispose() => _watch?.Dispose();

    protected override Task OnParametersSetAsync()
    {
        if (_watched == Id)
            return Task.CompletedTask;
        _watch?.Dispose();
        _watched = Id;
        _history = null;
        _watch = Workspace.Watch(Id, change =>
            change.Kind is ChangeKind.DataSet or ChangeKind.Access
                ? InvokeAsync(() => AttemptAsync(LoadAsync))
                : Task.CompletedTask
        );
        return AttemptAsync(LoadAsync);
    }

    private async Task LoadAsync()
    {
        _info = await Workspace.DataSets.GetAsync(Id);
        var history = _history = await Deliveries.HistoryAsync(Id);
        foreach (
            var entry in history
                .Entries.Reverse()
                .Where(entry => entry.Step.Changes is null && !_summaries.ContainsKey(entry.Version.Id))
        )
        {
            StateHasChanged();
            if (await Deliveries.ChangesOfAsync(history, entry) is { } changes)
                _summaries[entry.Version.Id] = ChangeSummary.Of(changes);
        }
    }

    private bool CanAddAgain(HistoryEntry entry) =>
        entry is { Version: { IsTakenBack: true, UploadId: not null }, Step.Kind: not StepKind.Rereading }
        && _history!.InForce.All(other => other.Version.UploadId != entry.Version.UploadId);

    private Task ShowAsync(HistoryEntry entry) =>
        AttemptAsync(async () =>
        {
            var history = _history!;
            var changes = await Deliveries.ChangesOfAsync(history, entry);
            _dialog = new(
                $"What step {entry.Version.Number} changed",
                Shown(changes!, [.. history.RenamingsMadeBy(entry)]),
                history,
                null
            );
        });

    private Task AskAsync(HistoryEntry kept) =>
        AttemptAsync(async () =>
        {
            _refusal = null;
            var history = _history!;
            var changes = await Deliveries.ChangesOnGoingBackAsync(history, kept);
            var title =
                kept == Deliveries.BeforeLast(history)
                    ? $"Take back step {history.Current.Version.Number}?"
                    : $"Take back every step after {kept.Version.Number}?";
            _dialog = new(title, Shown(changes, Deliveries.RenamingsOnGoingBack(history, kept)), history, kept);
        });

    private Task GoBackAsync() =>
        AttemptAsync(async () =>
        {
            if (_dialog is not { Kept: { } kept } asked)
                return;
            CloseDialog();
            Snackbar.TellOfRun(await Deliveries.GoBackAsync(asked.History, kept));
            await LoadAsync();
        });

    private void CloseDialog() => _dialog = null;

    private ShownChanges Shown(DeliveryChanges changes, IReadOnlyList<Renaming> renamings) =>
        new(changes, renamings, new Numbers(new DisplaySettings(), Preferences.Locale, Preferences.Presenting));

    private async Task AttemptAsync(Func<Task> action)
    {
        try
        {
            await action();
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }

        StateHasChanged();
    }

    /// <param name="Title">Its heading.</param>
    /// <param name="Changes">What it lists.</param>
    /// <param name="History">The history that those were worked out on.</param>
    /// <param name="Kept">The step to go back to; null where the dialog only shows.</param>
    private sealed record Dialog(string Title, ShownChanges Changes, DataSetHistory History, HistoryEntry? Kept);
}
