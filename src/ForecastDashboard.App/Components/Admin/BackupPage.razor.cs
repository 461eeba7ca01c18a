using System.Globalization;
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

    /// <summary>The name of each copy that has been made from this backup, by its original's id.</summary>
    private readonly Dictionary<Guid, string> _copies = [];
    private OpenedBackup? _backup;
    private bool _isAlone;
    private string _me = "";
    private bool _restoring;
    private Restored? _restored;
    private string? _refusal;

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    public void Dispose()
    {
        _leaving.Cancel();
        if (!_restoring)
            CloseBackup();
    }

    protected override void OnInitialized()
    {
        _isAlone = Workspace.IsAlone;
        _me = Workspace.Me.Email == "" ? Workspace.Me.Id.ToString() : Workspace.Me.Email;
    }

    private static string Time(DateTimeOffset time) =>
        time.ToLocalTime().ToString("d MMM yyyy, HH:mm", CultureInfo.InvariantCulture);

    private Task RestoreAsync(IBrowserFile file) => TryAsync(file.Name, async () =>
        {
            CloseBackup();
            _restored = null;
            _copies.Clear();
            await using var content = file.OpenReadStream(long.MaxValue, _leaving.Token);
            _backup = await Workspace.Backups.OpenAsync(content, _leaving.Token);
            _restored = await _backup.RestoreAsync(_leaving.Token);
        });

    private Task CopyAsync(HeldTwice dataSet) => TryAsync(dataSet.Name, async () =>
        {
            if (_backup is not null && !_copies.ContainsKey(dataSet.Id))
                _copies[dataSet.Id] = await _backup.AddCopyAsync(dataSet, _leaving.Token);
        });

    private async Task TryAsync(string what, Func<Task> restore)
    {
        if (_restoring)
            return;
        _restoring = true;
        _refusal = null;
        try
        {
            await restore();
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }
        catch (Exception failure) when (BrowserUpload.WasInterrupted(failure))
        {
            _refusal =
                $"{what} could not be taken in, and nothing was restored. "
                + "Check that there is room for it on the disk, and try again.";
        }
        finally
        {
            _restoring = false;
            if (_leaving.IsCancellationRequested || _restored is not { AlreadyThere: > 0 })
                CloseBackup();
        }
    }

    private void CloseBackup()
    {
        _backup?.Dispose();
        _backup = null;
    }
}
