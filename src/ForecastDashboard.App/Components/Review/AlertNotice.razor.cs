using ForecastDashboard.Analysis.Review;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Review;

public sealed partial class AlertNotice
{
    private Found? _found;
    private Guid _checked;

    [Inject]
    private Vintages Vintages { get; set; } = null!;

    private string AlertsLink =>
        (View.State.On("review") with { Tab = AlertsTab.Name, Series = null, By = null, RollUp = null }).Url;

    protected override Task BuildAsync()
    {
        if (_checked == View.Run.Id)
            return Task.CompletedTask;
        _checked = View.Run.Id;
        _found = null;
        return PrepareAsync<Found>(FindAsync, found => _found = found);
    }

    private async Task<Found> FindAsync(DataSetView view)
    {
        var shelf = await Shelf.OpenAsync(Vintages, view.Info.Id);
        return shelf.All is [.., var newest] && shelf.Tested(view.Hierarchy).Contains(newest)
            ? new(
                newest.Name,
                new Alerts(await shelf.ReadAsync(newest, view), view.Hierarchy, view.Hierarchy.Frequency).StandingOut
            )
            : new("", 0);
    }

    private sealed record Found(string Vintage, int StandingOut);
}
