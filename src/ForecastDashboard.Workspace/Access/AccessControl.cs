using System.Collections.Concurrent;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Access;

/// <summary>Whom a request or a tab acts for. With sign-in it starts as nobody, who may do nothing.</summary>
internal sealed class CurrentUser
{
    public Person? Person { get; set; }

    /// <summary>Whether it comes with a read-only token, and so is at most a viewer of anything.</summary>
    public bool IsReadOnly { get; set; }
}

/// <summary>
/// The one place that decides who may see or change a data set. Every service and job goes through it.
/// </summary>
internal sealed class AccessControl(Database database, CurrentUser user)
{
    private readonly ConcurrentDictionary<Guid, bool> _opened = new();

    public Person Me => user.Person ?? throw new AccessException("You are not signed in. Reload the page to sign in.");

    public bool IsAlone => user.Person?.Id == Person.LocalId;

    /// <summary>
    /// The rule: a data set that is not deleted is open to its owner, and to those it is shared with in that role or
    /// above.
    /// </summary>
    public static IQueryable<DataSetRow> Allowed(Tables tables, Guid person, Role role) =>
        tables.DataSets.Where(dataSet =>
            dataSet.DeletedAt == null
            && (
                dataSet.OwnerId == person
                || tables.Shares.Any(share =>
                    share.DataSetId == dataSet.Id && share.PersonId == person && share.Role >= role
                )
            )
        );

    public static Task<bool> IsAllowedAsync(Tables tables, Guid person, Role role, Guid dataSetId) =>
        Allowed(tables, person, role).AnyAsync(dataSet => dataSet.Id == dataSetId);

    /// <summary>Makes other writers to this data set wait for the transaction, and marks it as changed.</summary>
    public static Task<int> LockAsync(Tables tables, Guid dataSetId, DateTimeOffset now)
    {
        var row = tables.DataSets.Where(dataSet => dataSet.Id == dataSetId);
        return row.ExecuteUpdateAsync(set => set.SetProperty(dataSet => dataSet.ChangedAt, now));
    }

    public IQueryable<DataSetRow> Visible(Tables tables) => Allowed(tables, Me.Id, Role.Viewer);

    /// <summary>My own data sets, with the deleted ones that can still be brought back.</summary>
    public IQueryable<DataSetRow> Owned(Tables tables)
    {
        var me = Me.Id;
        var since = database.Now - Housekeeping.UndoWindow;
        return tables.DataSets.Where(dataSet =>
            dataSet.OwnerId == me && (dataSet.DeletedAt == null || dataSet.DeletedAt >= since)
        );
    }

    public IQueryable<DataSetRow> Deleted(Tables tables) => Owned(tables).Where(dataSet => dataSet.DeletedAt != null);

    /// <summary>
    /// A file is its uploader's until it is imported, and then goes with the data sets that were read from it.
    /// </summary>
    public async Task<UploadRow> RequireUploadAsync(Tables tables, Guid uploadId, Role role = Role.Viewer)
    {
        var upload = await tables.Uploads.SingleOrDefaultAsync(row => row.Id == uploadId)
            ?? throw AccessException.NotFound("file");
        var versions = tables.Versions.Where(version => version.UploadId == uploadId);
        var importedInto = await versions.Select(version => version.DataSetId).ToListAsync();
        if (importedInto.Count == 0)
            return upload.OwnerId == Me.Id ? upload : throw AccessException.NotFound("file");

        var allowed = await Allowed(tables, Me.Id, role).FirstOrDefaultAsync(row => importedInto.Contains(row.Id));
        if (allowed is null)
            throw AccessException.NotFound("file");
        _opened[allowed.Id] = true;
        return upload;
    }

    public async Task RequireAsync(Tables tables, Guid dataSetId, Role role)
    {
        var isBeyondToken = user.IsReadOnly && role > Role.Viewer;
        if (!isBeyondToken && await IsAllowedAsync(tables, Me.Id, role, dataSetId))
        {
            _opened[dataSetId] = true;
            return;
        }

        if (role == Role.Viewer || !await IsAllowedAsync(tables, Me.Id, Role.Viewer, dataSetId))
            throw AccessException.NotFound("data set");
        if (isBeyondToken)
            throw new AccessException("This token is read-only. Make one that can add actuals and publish.");
        throw new AccessException(
            role == Role.Owner
                ? "Only the owner of this data set can do that."
                : "You can view this data set but not change it. Ask its owner to make you an editor."
        );
    }

    public Task<T> ReadAsync<T>(Guid dataSetId, Func<Tables, Task<T>> read, Role role = Role.Viewer) =>
        database.ReadAsync(async tables =>
        {
            await RequireAsync(tables, dataSetId, role);
            return await read(tables);
        });

    /// <summary>Reads a row that belongs to a data set, such as a run, by its own id.</summary>
    public Task<T> FindAsync<T>(Func<Tables, IQueryable<T>> query, Func<T, Guid> dataSetOf, Role role = Role.Viewer)
        where T : class =>
        database.ReadAsync(async tables =>
        {
            var row = await query(tables).SingleOrDefaultAsync() ?? throw AccessException.NotFound("data set");
            await RequireAsync(tables, dataSetOf(row), role);
            return row;
        });

    /// <summary>
    /// One transaction, alone on its data set, so access cannot be removed between the check and the write.
    /// </summary>
    public Task<T> WriteAsync<T>(Guid dataSetId, Role role, ChangeKind kind, Func<Tables, Task<T>> write) =>
        database.WriteAsync(async tables =>
        {
            await LockAsync(tables, dataSetId, database.Now);
            await RequireAsync(tables, dataSetId, role);
            tables.Changes.Add(new Change(dataSetId, kind));
            return await write(tables);
        });

    /// <summary>Whether this tab has read from the data set, and so may still hold its numbers.</summary>
    public bool HasOpened(Guid dataSetId) => _opened.ContainsKey(dataSetId);

    public void Forget(Guid dataSetId) => _opened.TryRemove(dataSetId, out _);

    public Task<bool> CanViewAsync(Guid dataSetId) =>
        database.ReadAsync(tables => IsAllowedAsync(tables, Me.Id, Role.Viewer, dataSetId));
}
