using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;

namespace ForecastDashboard.App.Commands;

/// <summary>
/// How a dashboard is found by a second start on its data folder. It holds a lock there for as long as it lives, and
/// writes its address beside it. An address with no lock was left by a dashboard that was killed.
/// </summary>
internal sealed class RunningCopy : IDisposable
{
    private const string LockName = "dashboard.lock";
    private const string AddressName = "dashboard.address";

    private readonly FileStream _lock;
    private readonly string _addressPath;

    private RunningCopy(FileStream held, string folder)
    {
        _lock = held;
        _addressPath = Path.Combine(folder, AddressName);
        File.Delete(_addressPath);
    }

    /// <summary>Null if another dashboard has the folder.</summary>
    public static RunningCopy? TryClaim(WorkspaceOptions workspace) =>
        FolderLock.TryTake(workspace.Folder, LockName) is { } held ? new RunningCopy(held, workspace.Folder) : null;

    /// <summary>The address of the dashboard that has the folder; null while it is starting.</summary>
    public static string? AddressIn(WorkspaceOptions workspace)
    {
        try
        {
            var address = File.ReadAllText(Path.Combine(workspace.Folder, AddressName));
            var isUsable =
                Uri.TryCreate(address, UriKind.Absolute, out var url)
                && url is { Scheme: "http" or "https", IsLoopback: true };
            return isUsable ? address : null;
        }
        catch (IOException)
        {
            return null;
        }
    }

    public void Announce(string address)
    {
        try
        {
            var unfinished = $"{_addressPath}.part";
            File.WriteAllText(unfinished, address);
            File.Move(unfinished, _addressPath, overwrite: true);
        }
        catch (IOException)
        {
            // On a full disk the dashboard still serves, though a second start cannot find it.
        }
    }

    public void Dispose() => _lock.Dispose();
}
