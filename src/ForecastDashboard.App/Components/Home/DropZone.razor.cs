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
        if (files is [var file])
        {
            await UploadAsync(file);
            return;
        }

        _refusal =
            $"{files.Count} files came at once, and none was taken. Start with the one that has the earliest actuals, "
            + "and then add the others to it with Add new actuals.";
        _attempt++;
    }

    private async Task UploadAsync(IBrowserFile file)
    {
        using var upload = new CancellationTokenSource();
        _upload = upload;
        _name = file.Name;
        _done = 0;
        _refusal = null;
        try
        {
            Workspace.Uploads.RequireSize(file.Size);
            await using var content = file.OpenReadStream(long.MaxValue, upload.Token);
            var stored = await Workspace.Uploads.StoreAsync(
                file.Name,
                content,
                new Progress<long>(bytes => Show((double)bytes / Math.Max(file.Size, 1))),
                upload.Token
            );
            Navigation.NavigateTo($"import/{stored.Id}");
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }
        catch (Exception failure) when (BrowserUpload.WasInterrupted(failure))
        {
            _refusal = upload.IsCancellationRequested
                ? null
                : $"{file.Name} could not be uploaded, and nothing was saved. "
                    + "If it is open in another program, close it there and try again.";
        }
        finally
        {
            _upload = null;

            // A new input, or choosing the same file again would raise no change.
            _attempt++;
        }
    }

    private void Show(double done)
    {
        if (done - _done < 0.01)
            return;
        _done = done;
        StateHasChanged();
    }
}
