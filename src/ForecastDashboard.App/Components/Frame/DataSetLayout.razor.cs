using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Frame;

/// <summary>
/// The frame of a data set's screens. It loads the newest finished run, makes the forecast that the URL asks for, and
/// cascades both as a <see cref="DataSetView"/>. A drill-down needs neither again, and is drawn without waiting.
/// </summary>
public sealed partial class DataSetLayout : IDisposable
{
    /// <summary>The kind of document that holds a data set's <see cref="DisplaySettings"/>.</summary>
    internal const string DisplayDocument = "display";

    private static readonly (string Screen, string Title)[] Screens =
    [
        ("explore", "Explore"),
        ("accuracy", "Accuracy"),
        ("models", "Models"),
        ("plan", "Plan"),
        ("review", "Review"),
        ("report", "Report"),
    ];

    private ViewState? _state;
    private IDisposable? _watch;
    private DataSetInfo? _info;
    private RunInfo? _run;
    private FittedRun? _fitted;
    private DisplaySettings _display = new();
    private IReadOnlyList<string> _scenarios = [];
    private DataSetView? _view;
    private string? _failure;
    private bool _stale;
    private bool _busy;
    private int _turn;

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    [Inject]
    private Preferences Preferences { get; set; } = null!;

    [Inject]
    private IEnumerable<IScenarios> Scenarios { get; set; } = [];

    public void Dispose()
    {
        _turn++;
        _watch?.Dispose();
        Preferences.Changed -= Restyle;
    }

    protected override void OnInitialized() => Preferences.Changed += Restyle;

    protected override Task OnParametersSetAsync()
    {
        if (ViewState.Parse(Navigation.ToBaseRelativePath(Navigation.Uri)) is not { } state || state.Url == _state?.Url)
            return Task.CompletedTask;
        if (state.DataSet != _state?.DataSet)
        {
            (_info, _run, _view, _failure, _stale) = (null, null, null, null, true);
            _watch?.Dispose();
            _watch = Workspace.Watch(state.DataSet, change =>
                change.Kind is ChangeKind.Progress or ChangeKind.Publication
                    ? Task.CompletedTask
                    : InvokeAsync(ReloadAsync)
            );
        }

        _state = state;
        return ShowAsync();
    }

    /// <summary>Names what is counted after the file's column of values, unless that name says nothing or states the scale.</summary>
    private static DisplaySettings WithQuantity(DisplaySettings display, VersionInfo version) =>
        display is { Quantity: null, Unit: 1 }
        && Files.Reading.ReadOptions.FromJson(version.Reading).Value is { Length: > 1 and <= 30 } column
        && column.ToLowerInvariant() is not ("value" or "values" or "total" or "amount" or "actual" or "actuals")
            ? display with
            {
                Quantity = column,
            }
            : display;

    private async Task ReloadAsync()
    {
        _stale = true;
        await ShowAsync();
        StateHasChanged();
    }

    private void Restyle()
    {
        if (_view is null || _view.Numbers.Hidden == Preferences.Presenting)
            return;
        _view = new DataSetView(
            _view.Info,
            _view.Run,
            _view.Fitted,
            _view.State,
            _view.Shown,
            _view.Numbers with
            {
                Hidden = Preferences.Presenting,
            }
        );
        StateHasChanged();
    }

    /// <summary>Brings the view up to date. Of several calls under way, only the last has any effect.</summary>
    private async Task ShowAsync()
    {
        var (turn, state) = (++_turn, _state!);
        try
        {
            _busy = true;
            if (_stale && !await LoadAsync(state.DataSet, turn))
                return;

            var shown =
                !_stale
                && _view is { } old
                && old.State.Options == state.Options
                && old.State.Scenario == state.Scenario
                    ? old.Shown
                    : null;
            if (_run is not null)
                shown ??= await ShownForecast.MakeAsync(_fitted!, state, Scenarios.LastOrDefault());
            if (turn != _turn)
                return;
            _view = _run is null
                ? null
                : new DataSetView(
                    _info!,
                    _run,
                    _fitted!,
                    state,
                    shown!,
                    new Numbers(_display, Preferences.Locale, Preferences.Presenting)
                );
            (_stale, _failure) = (false, null);
        }
        catch (InputException refused)
        {
            if (turn == _turn)
                (_failure, _stale) = (refused.Message, true);
        }
        finally
        {
            if (turn == _turn)
                _busy = false;
        }
    }

    private async Task<bool> LoadAsync(Guid dataSet, int turn)
    {
        var info = await Workspace.DataSets.GetAsync(dataSet);
        var run = await Workspace.Runs.LatestDoneAsync(dataSet);
        var display = await Workspace.Documents.GetAsync<DisplaySettings>(dataSet, DisplayDocument);
        var scenarios = Scenarios.LastOrDefault() is { } source ? await source.NamesAsync(dataSet) : [];
        var fitted =
            run is null ? null
            : run.Id == _run?.Id ? _fitted
            : await Task.Run(() => Workspace.Runs.LoadAsync(run.Id));
        if (turn != _turn)
            return false;
        (_info, _run, _fitted, _display, _scenarios) = (
            info,
            run,
            fitted,
            WithQuantity(display?.Value ?? new(), info.Latest),
            scenarios
        );
        return true;
    }
}
