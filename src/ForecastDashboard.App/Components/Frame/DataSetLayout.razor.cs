using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Frame;

/// <summary>
/// The frame of a data set's screens. It loads the newest finished run, makes the forecast that the URL asks for, and
/// cascades both as a <see cref="DataSetView"/>. A drill-down needs neither again, and is drawn without waiting.
/// </summary>
public sealed partial class DataSetLayout : IDisposable
{
    private const string HistoryScreen = "history";
    private const string PlanScreen = "plan";
    private const string StatementScreen = "statement";

    private static readonly (string Screen, string Title)[] Screens =
    [
        ("explore", "Explore"),
        (StatementScreen, "Statement"),
        ("accuracy", "Accuracy"),
        ("models", "Models"),
        (PlanScreen, "Plan"),
        ("review", "Review"),
        ("report", "Report"),
        (HistoryScreen, "History"),
    ];

    private ViewState? _state;
    private IDisposable? _watch;
    private string? _address;
    private OpenDataSet? _opened;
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
    private Forecasts Forecasts { get; set; } = null!;

    [Inject]
    private Downloads Downloads { get; set; } = null!;

    private DataSetInfo? Info => _opened?.Info;

    public void Dispose()
    {
        _turn++;
        Downloads.Caveat = null;
        _watch?.Dispose();
        Preferences.Changed -= Restyle;
    }

    protected override void OnInitialized() => Preferences.Changed += Restyle;

    protected override Task OnParametersSetAsync()
    {
        var address = Navigation.ToBaseRelativePath(Navigation.Uri);
        if (ViewState.Parse(address) is not { } state || address == _address)
            return Task.CompletedTask;
        if (state.DataSet != _state?.DataSet)
            Follow(state.DataSet);

        _address = address;
        _state = ViewState.Parse(address, _opened?.Method);
        return ShowAsync();
    }

    private void Follow(Guid dataSet)
    {
        _opened = null;
        _view = null;
        _failure = null;
        _stale = true;
        _watch?.Dispose();
        _watch = Workspace.Watch(dataSet, change =>
            change.Kind is ChangeKind.Progress or ChangeKind.Publication ? Task.CompletedTask : InvokeAsync(ReloadAsync)
        );
    }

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
        _view = new DataSetView(_view.Shown, _view.State, _view.Numbers with { Hidden = Preferences.Presenting });
        StateHasChanged();
    }

    /// <summary>Brings the view up to date. Of several calls under way, only the last has any effect.</summary>
    private async Task ShowAsync()
    {
        var turn = ++_turn;
        try
        {
            _busy = true;
            var opened = _stale ? await Forecasts.OpenAsync(_state!.DataSet) : _opened!;
            if (turn != _turn)
                return;

            _opened = opened;
            var state = _state = ViewState.Parse(_address!, opened.Method)!;
            var shown = opened.Run is null ? null : await ForecastForAsync(opened, state);
            if (turn != _turn)
                return;

            _view = shown is null ? null : new DataSetView(shown, state, NumbersOf(opened));
            _stale = false;
            _failure = null;
            Downloads.Caveat = shown?.IsOutOfDate == true && state.Screen != HistoryScreen ? "Out of date" : null;
            if (shown is { AreRangesReady: false })
                _ = InvokeAsync(() => ShowRangesAsync(shown));
        }
        catch (InputException refused)
        {
            if (turn != _turn)
                return;
            _failure = refused.Message;
            _stale = true;
        }
        finally
        {
            if (turn == _turn)
                _busy = false;
        }
    }

    /// <summary>On large data the ranges under rules take a while, so a second view brings them.</summary>
    private async Task ShowRangesAsync(ShownForecast shown)
    {
        await shown.PrepareRangesAsync();
        if (!ReferenceEquals(_view?.Shown, shown))
            return;
        _view = new DataSetView(shown, _view.State, NumbersOf(_opened!));
        StateHasChanged();
    }

    private Numbers NumbersOf(OpenDataSet opened) => new(opened.Display, Preferences.Locale, Preferences.Presenting);

    /// <summary>
    /// A drill-down keeps the forecast that is on show. Where she edits, the numbers come before their ranges.
    /// </summary>
    private async Task<ShownForecast> ForecastForAsync(OpenDataSet opened, ViewState state)
    {
        var isSame = !_stale && _view?.State.Options == state.Options && _view.State.Scenario == state.Scenario;
        var shown = isSame ? _view!.Shown : await Forecasts.ShowAsync(opened, state.Options, state.Scenario);
        if (state.Screen is not (PlanScreen or StatementScreen))
            await shown.PrepareRangesAsync();
        return shown;
    }
}
