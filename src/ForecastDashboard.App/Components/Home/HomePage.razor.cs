using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Home;

public sealed partial class HomePage : IDisposable
{
    private readonly DateTimeOffset _opened = DateTimeOffset.UtcNow;
    private IReadOnlyList<DataSetInfo> _saved = [];
    private IReadOnlyList<DeletedDataSet> _deleted = [];
    private IDisposable? _watch;
    private SampleFile? _opening;
    private string? _refusal;
    private int _turn;

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    [Inject]
    private Preferences Preferences { get; set; } = null!;

    public void Dispose() => _watch?.Dispose();

    protected override Task OnInitializedAsync()
    {
        _watch = Workspace.Watch(null, _ => InvokeAsync(ListAsync));
        return ListAsync();
    }

    private async Task OpenAsync(SampleFile sample)
    {
        if (_opening is not null)
            return;
        _opening = sample;
        await AttemptAsync(async () => Navigation.NavigateTo(new ViewState(await sample.OpenAsync(Workspace)).Url));
        if (_refusal is not null)
            _opening = null;
    }

    private async Task AttemptAsync(Func<Task> change)
    {
        try
        {
            _refusal = null;
            await change();
            await ListAsync();
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }
    }

    private async Task ListAsync()
    {
        try
        {
            var turn = ++_turn;
            var lists = (await Workspace.DataSets.ListAsync(), await Workspace.DataSets.ListDeletedAsync());
            if (turn == _turn)
                (_saved, _deleted) = lists;
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }

        StateHasChanged();
    }
}
