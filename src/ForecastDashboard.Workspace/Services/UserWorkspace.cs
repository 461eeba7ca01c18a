using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Jobs;
using ForecastDashboard.Workspace.Storage;

namespace ForecastDashboard.Workspace.Services;

/// <summary>
/// The workspace as the current user may see and change it. Pages and endpoints reach storage through this alone.
/// </summary>
internal sealed class UserWorkspace(
    Database database,
    Blobs blobs,
    Loader loader,
    JobQueue queue,
    ChangeFeed changes,
    AccessControl access
)
{
    public Person Me => access.Me;

    /// <summary>Whether the dashboard has no sign-in, and so nobody to share with.</summary>
    public bool IsAlone => access.IsAlone;
    public WorkspaceLimits Limits => database.Options.Limits;
    public Uploads Uploads { get; } = new(database, blobs, access);
    public DataSets DataSets { get; } = new(database, blobs, loader, access);
    public Runs Runs { get; } = new(database, loader, queue, changes, access);
    public Documents Documents { get; } = new(database, access);
    public AuditLog Log { get; } = new(database, access);
    public Publications Publications { get; } = new(database, blobs, access);
    public Sharing Sharing { get; } = new(database, access);
    public Tokens Tokens { get; } = new(database, access);
    public Backups Backups { get; } = new(database, access);
    public Workers Workers { get; } = new(database, queue.Store, access);

    /// <summary>
    /// Calls <paramref name="handler"/>, on another thread and one change at a time, when this data set changes, or
    /// with null any that I can see. Changes made in this tab, other tabs and other processes all arrive.
    /// </summary>
    public IDisposable Watch(Guid? dataSetId, Func<Change, Task> handler) =>
        changes.Watch(
            change => dataSetId is null || change.DataSetId == dataSetId,
            async change =>
            {
                if (
                    change.Kind == ChangeKind.Access
                    || access.HasOpened(change.DataSetId)
                    || await access.CanViewAsync(change.DataSetId)
                )
                    await handler(change);
            }
        );

    /// <summary>
    /// Calls <paramref name="handler"/> when a data set that this tab has read is closed to me by someone else.
    /// </summary>
    public IDisposable WatchForLostAccess(Action handler) =>
        changes.Watch(
            change => change.Kind == ChangeKind.Access && access.HasOpened(change.DataSetId),
            async change =>
            {
                if (!await access.CanViewAsync(change.DataSetId))
                    handler();
            }
        );
}
