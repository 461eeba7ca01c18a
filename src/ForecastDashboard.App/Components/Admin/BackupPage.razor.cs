using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Copying;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;

namespace ForecastDashboard.App.Components.Admin;

public sealed partial class BackupPage : IDisposable
{
    private readonly CancellationTokenSource _leaving = new();
    private bool _isAlone;
    private bool _restoring;
    private Restored? _restored;
    private string? _refusal;

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    public void Dispose() => _leaving.Cancel();

    protected override void OnInitialized() => _isAlone = Workspace.IsAlone;

    private async Task RestoreAsync(IBrowserFile file)
    {
        _restoring = true;
        _restored = null;
        _refusal = null;
        try
        {
            await using var content = file.OpenReadStream(long.MaxValue, _leaving.Token);
            _restored = await Workspace.Backups.RestoreAsync(content, _leaving.Token);
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }
        catch (Exception failure) when (BrowserUpload.WasInterrupted(failure))
        {
            _refusal =
                $"{file.Name} could not be taken in, and nothing was restored. "
                + "Check that there is room for it on the disk, and try again.";
        }
        finally
        {
            _restoring = false;
        }
    }
}
