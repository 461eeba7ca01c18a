using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Review;

public sealed partial class ReviewPage : IDisposable
{
    private static readonly (string?, string)[] Tabs =
    [
        (null, "Published"),
        (BridgeTab.Name, "Bridge"),
        (AlertsTab.Name, "Alerts"),
        ("track-record", "Track record"),
    ];

    private Shelf? _shelf;
    private string? _failure;
    private IDisposable? _watch;
    private Guid _watched;
    private int _turn;

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    [Inject]
    private Vintages Vintages { get; set; } = null!;

    public void Dispose() => _watch?.Dispose();

    protected override Task BuildAsync()
    {
        if (_watched == View.Info.Id)
            return Task.CompletedTask;
        _watch?.Dispose();
        _watched = View.Info.Id;
        _watch = Workspace.Watch(_watched, change =>
            change.Kind is ChangeKind.Publication or ChangeKind.Document ? InvokeAsync(ListAsync) : Task.CompletedTask
        );
        return ListAsync();
    }

    private async Task ListAsync()
    {
        var turn = ++_turn;
        try
        {
            var shelf = await Shelf.OpenAsync(Vintages, _watched);
            if (turn == _turn)
            {
                _shelf = shelf.HoldsTheSameAs(_shelf) ? _shelf : shelf;
                _failure = null;
            }
        }
        catch (InputException refused)
        {
            _failure = refused.Message;
        }

        StateHasChanged();
    }
}
