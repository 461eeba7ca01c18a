using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;

namespace ForecastDashboard.App.Components.Home;

public sealed partial class DropZone : IDisposable
{
    private CancellationTokenSource? _upload;
    private string _name = "";
    private double _done;
    private string? _refusal;
    private int _attempt;
    private bool _isDraggedOver;

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    public void Dispose() => _upload?.Cancel();

    private async Task TakeAsync(IReadOnlyList<IBrowserFile>? files)
    {
        if (_upload is not null || files is null or [])
            return;
        using var upload = new CancellationTokenSource();
        _upload = upload;
        _name = files[0].Name;
        _done = 0;
        _refusal = null;
        try
        {
            var uploads = await BrowserUpload.StoreAsync(Workspace, files, Show, upload.Token);
            Navigation.NavigateTo(BrowserUpload.ImportUrl(uploads));
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }
        catch (Exception failure) when (BrowserUpload.WasInterrupted(failure))
        {
            _refusal = upload.IsCancellationRequested
                ? null
                : $"{_name} could not be uploaded, and nothing was saved. "
                    + "If it is open in another program, close it there and try again.";
        }
        finally
        {
            _upload = null;

            // A new input, or choosing the same file again would raise no change.
            _attempt++;
        }
    }

    private void Show(string name, double done)
    {
        if (name == _name && done - _done < 0.01)
            return;
        _name = name;
        _done = done;
        StateHasChanged();
    }
}
