using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using MudBlazor;

namespace ForecastDashboard.App.Components.Kit.Charts;

public sealed partial class ChartCard
{
    private Figure? _drawn;
    private string _json = "";
    private string _caption = "";
    private bool _asTable;

    [Parameter, EditorRequired]
    public Figure Figure { get; set; } = null!;

    /// <summary>A CSS length.</summary>
    [Parameter]
    public string Height { get; set; } = "clamp(240px, 34vh, 440px)";

    /// <summary>
    /// The line at the foot of a saved image. Inside a data set's frame it names the data set and the method.
    /// </summary>
    [Parameter]
    public string? Source { get; set; }

    /// <summary>Controls beside the title.</summary>
    [Parameter]
    public RenderFragment? Controls { get; set; }

    /// <summary>More entries for the Save menu.</summary>
    [Parameter]
    public RenderFragment? Exports { get; set; }

    /// <summary>Notes under the chart.</summary>
    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    [CascadingParameter(Name = nameof(Source))]
    private string? FrameSource { get; set; }

    [Inject]
    private IJSRuntime Browser { get; set; } = null!;

    [Inject]
    private Downloads Downloads { get; set; } = null!;

    [Inject]
    private ISnackbar Snackbar { get; set; } = null!;

    protected override void OnParametersSet()
    {
        if (ReferenceEquals(_drawn, Figure))
            return;
        _drawn = Figure;
        _caption = Figure.Caption;
        _json = Figure.ToJson(Source ?? FrameSource ?? "Forecast Dashboard");
    }

    private async Task SaveImageAsync(string format) =>
        await Browser.InvokeVoidAsync("dashboard.saveImage", _json, format, Downloads.FileName(Figure.Title, format));

    private async Task CopyAsync() =>
        Snackbar.Add(
            await Browser.InvokeAsync<bool>("dashboard.copyImage", _json)
                ? "The chart is on the clipboard."
                : "The browser did not allow copying. Save the chart as PNG instead."
        );
}
