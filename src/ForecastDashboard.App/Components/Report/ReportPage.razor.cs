using ForecastDashboard.App.Components.Frame;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Report;

public sealed partial class ReportPage
{
    private Briefing? _briefing;
    private DataSetView? _built;

    [Inject]
    private IExports Exports { get; set; } = null!;

    [Inject]
    private IJSRuntime Browser { get; set; } = null!;

    protected override async Task BuildAsync()
    {
        var view = View;
        var briefing = await Task.Run(() => new Briefing(view, ChosenSeries.Of(view)));
        if (view == View)
        {
            _briefing = briefing;
            _built = view;
        }
    }

    private async Task PrintAsync()
    {
        try
        {
            // The call lasts as long as the dialog is open, so it has no time limit.
            await Browser.InvokeVoidAsync("print", CancellationToken.None);
        }
        catch (JSDisconnectedException)
        {
            // The tab was closed from the dialog.
        }
    }
}
