using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Frame;

public sealed partial class RunStatus : IDisposable
{
    private readonly PeriodicTimer _workerCheck = new(TimeSpan.FromSeconds(5));
    private DataSetInfo? _info;
    private bool _hasWorker = true;
    private IDisposable? _watch;
    private Guid _watched;
    private string? _refusal;

    [Parameter]
    public Guid DataSet { get; set; }

    /// <summary>One line above an older forecast, instead of a whole screen.</summary>
    [Parameter]
    public bool Compact { get; set; }

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    [Inject]
    private Running Running { get; set; } = null!;

    [Inject]
    private Preferences Preferences { get; set; } = null!;

    private RunInfo? Run => _info?.LastRun;

    private string Doing =>
        Run!.State switch
        {
            _ when !_hasWorker => "No worker is running, so this run is waiting.",
            RunState.Queued => "Waiting for its turn…",
            _ => $"Forecasting {_info!.Latest.Series.ToString("N0", Preferences.Locale)} series…",
        };

    public void Dispose()
    {
        _watch?.Dispose();
        _workerCheck.Dispose();
    }

    /// <summary>No change is announced when the last worker goes, so a tab that waits keeps asking.</summary>
    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        while (firstRender && await _workerCheck.WaitForNextTickAsync())
        {
            if (Run is { IsActive: true })
                await RefreshAsync();
        }
    }

    protected override async Task OnParametersSetAsync()
    {
        if (_watched == DataSet)
            return;
        _watch?.Dispose();
        _watched = DataSet;
        _watch = Workspace.Watch(DataSet, _ => InvokeAsync(RefreshAsync));
        await RefreshAsync();
    }

    private Task RefreshAsync() => TryAsync(() => Task.CompletedTask);

    private Task CancelAsync() => TryAsync(() => Workspace.Runs.CancelAsync(Run!.Id));

    private Task StartAsync() =>
        TryAsync(() =>
            Run?.State == RunState.Failed ? Running.StartWithDefaultsAsync(DataSet) : Running.StartAsync(DataSet)
        );

    private async Task TryAsync(Func<Task> action)
    {
        try
        {
            await action();
            _info = await Workspace.DataSets.GetAsync(DataSet);
            _hasWorker = Run is not { IsActive: true } || await Workspace.Workers.AnyAsync();
            _refusal = null;
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }

        StateHasChanged();
    }
}
