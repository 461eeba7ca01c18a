using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Import;

public sealed partial class PastePage
{
    private const string FileName = "Pasted cells.tsv";

    /// <summary>A longer text is not put back in the box, which would take the browser too long to draw.</summary>
    private const int MaxRestoredBytes = 4 << 20;

    private ElementReference _box;
    private string? _earlier;
    private string? _refusal;
    private bool _busy;

    /// <summary>The data set to add the cells to.</summary>
    [SupplyParameterFromQuery]
    public Guid? Into { get; set; }

    /// <summary>The upload that was last pasted here, which Back brings into the box again.</summary>
    [SupplyParameterFromQuery]
    public Guid? Pasted { get; set; }

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    [Inject]
    private IJSRuntime Browser { get; set; } = null!;

    protected override async Task OnInitializedAsync()
    {
        try
        {
            if (
                Pasted is not { } id
                || await Workspace.Uploads.GetAsync(id) is not { FileName: FileName, Length: <= MaxRestoredBytes }
            )
                return;
            using var text = new StreamReader(await Workspace.Uploads.OpenAsync(id));
            _earlier = (await text.ReadToEndAsync()).TrimEnd('\n');
        }
        catch (InputException)
        {
            // It has been swept away, and the box starts empty.
        }
    }

    // The text comes as a stream, since a bound value of more than 32 kB would end the connection.
    private async Task ReadAsync()
    {
        _busy = true;
        _refusal = null;
        try
        {
            await using var module = await Browser.InvokeAsync<IJSObjectReference>("import", "./js/paste.js");
            await using var text = await module.InvokeAsync<IJSStreamReference>("textOf", _box);
            Workspace.Uploads.RequireSize(text.Length);
            await using var content = await text.OpenReadStreamAsync(text.Length);
            var upload = await Workspace.Uploads.StoreAsync(FileName, content);

            await module.InvokeVoidAsync("rememberInAddress", upload.Id);
            Navigation.NavigateTo(Into is { } into ? $"import/{upload.Id}?into={into}" : $"import/{upload.Id}");
        }
        catch (Exception failure) when (failure is InputException or IOException or JSException or TimeoutException)
        {
            _refusal = failure is InputException ? failure.Message : "The cells did not arrive. Try again.";
        }
        finally
        {
            _busy = false;
        }
    }
}
