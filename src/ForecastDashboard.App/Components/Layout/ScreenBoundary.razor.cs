using ForecastDashboard.Engine;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Routing;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Layout;

public sealed partial class ScreenBoundary : IDisposable
{
    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    [Inject]
    private IJSRuntime Browser { get; set; } = null!;

    private string Message =>
        CurrentException is InputException refused
            ? refused.Message
            : "Something went wrong in the dashboard, and its log has the cause. "
                + "Your data sets and runs are saved. Try again, or go back and choose another view.";

    public void Dispose() => Navigation.LocationChanged -= OnMoved;

    protected override void OnInitialized() => Navigation.LocationChanged += OnMoved;

    protected override async Task OnErrorAsync(Exception exception)
    {
        if (exception is InputException)
            return;
        await base.OnErrorAsync(exception);
        await Browser.InvokeVoidAsync(
            "console.error",
            $"A screen failed with {exception.GetType().Name}. The dashboard's log has the cause."
        );
    }

    private void OnMoved(object? sender, LocationChangedEventArgs moved) => Recover();
}
