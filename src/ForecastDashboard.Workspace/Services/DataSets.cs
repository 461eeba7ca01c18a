using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Jobs;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Services;

/// <summary>Data sets and their versions.</summary>
internal sealed class DataSets(Database database, Blobs blobs, Loader loader, AccessControl access)
{
    /// <summary>Mine and those shared with me, the most recently changed first.</summary>
    public Task<IReadOnlyList<DataSetInfo>> ListAsync() =>
        database.ReadAsync(tables => DescribeAsync(tables, access.Visible(tables)));

    public Task<DataSetInfo> GetAsync(Guid id) =>
        access.ReadAsync(id, async tables =>
            await DescribeAsync(tables, access.Visible(tables).Where(dataSet => dataSet.Id == id)) is [var found]
                ? found
                : throw AccessException.NotFound("data set")
        );

    public async Task<DataSetInfo> CreateAsync(
        string name,
        NewVersion version,
        CancellationToken cancellation = default
    )
    {
        var dataSet = new DataSetRow
        {
            Id = Guid.NewGuid(),
            Name = Names.Require(name, "data set"),
            OwnerId = access.Me.Id,
            CreatedAt = database.Now,
            ChangedAt = database.Now,
        };
        await StoreAsync(
            dataSet.Id,
            version,
            addVersion =>
                database.WriteAsync(tables =>
                {
                    tables.DataSets.Add(dataSet);
                    tables.Changes.Add(new Change(dataSet.Id, ChangeKind.DataSet));
                    return addVersion(tables);
                }),
            cancellation
        );
        return await GetAsync(dataSet.Id);
    }

    /// <summary>Adds a version. Earlier ones and their runs stay as they are.</summary>
    /// <exception cref="StaleException">Its step follows a version that is no longer the current one.</exception>
    public async Task<VersionInfo> AddVersionAsync(
        Guid id,
        NewVersion version,
        CancellationToken cancellation = default
    )
    {
        await access.ReadAsync(id, Task.FromResult, Role.Editor);
        return await StoreAsync(
            id,
            version,
            addVersion => access.WriteAsync(id, Role.Editor, ChangeKind.DataSet, addVersion),
            cancellation
        );
    }

    /// <summary>The newest first.</summary>
    public Task<IReadOnlyList<VersionInfo>> VersionsAsync(Guid id) =>
        access.ReadAsync<IReadOnlyList<VersionInfo>>(id, async tables =>
            (
                await tables
                    .Versions.Where(version => version.DataSetId == id)
                    .OrderByDescending(version => version.Number)
                    .ToListAsync()
            ).ConvertAll(VersionSummary.Describe)
        );

    public async Task<VersionInfo> GetVersionAsync(Guid versionId) =>
        VersionSummary.Describe(
            await access.FindAsync(
                tables => tables.Versions.Where(version => version.Id == versionId),
                version => version.DataSetId
            )
        );

    public async Task<LoadedVersion> LoadAsync(Guid versionId) =>
        await loader.VersionAsync((await GetVersionAsync(versionId)).Id);

    /// <summary>The ledger behind a version, with its side files; null where it is shown as it is stated.</summary>
    public async Task<StoredLedger?> LoadLedgerAsync(Guid versionId) =>
        (await blobs.UnpackAsync<StoredVersion>((await GetVersionAsync(versionId)).Id)).Ledger;

    /// <summary>Takes back every version after one, and stops their runs.</summary>
    /// <param name="id">The data set.</param>
    /// <param name="kept">The version to go back to.</param>
    /// <param name="current">The version that the caller saw as the current one.</param>
    /// <exception cref="StaleException">It no longer is.</exception>
    public Task GoBackAsync(Guid id, VersionInfo kept, Guid current) =>
        access.WriteAsync(id, Role.Editor, ChangeKind.DataSet, async tables =>
        {
            await RequireCurrentAsync(tables, id, current);
            foreach (var version in await InForce(tables, id).Where(row => row.Number > kept.Number).ToListAsync())
            {
                version.TakenBackAt = database.Now;
                version.TakenBackBy = access.Me.Name;
                var active = tables.Runs.Where(run => run.VersionId == version.Id && run.State <= RunState.Running);
                foreach (var run in await active.Select(run => run.Id).ToListAsync())
                    await RunStates.EndAsync(tables, run, RunState.Cancelled, null, database.Now);
            }

            return true;
        });

    public Task RenameAsync(Guid id, string name) =>
        access.WriteAsync(id, Role.Editor, ChangeKind.DataSet, async tables =>
            (await tables.DataSets.SingleAsync(dataSet => dataSet.Id == id)).Name = Names.Require(name, "data set")
        );

    /// <summary>Hides the data set from everyone and stops its runs. It can be brought back for 30 days.</summary>
    public Task DeleteAsync(Guid id) => access.WriteAsync(id, Role.Owner, ChangeKind.Access, async tables =>
        {
            (await tables.DataSets.SingleAsync(dataSet => dataSet.Id == id)).DeletedAt = database.Now;
            await RunStates.CancelDisallowedAsync(tables, id, database.Now);
            access.Forget(id);
            return true;
        });

    public Task<IReadOnlyList<DeletedDataSet>> ListDeletedAsync() =>
        database.ReadAsync<IReadOnlyList<DeletedDataSet>>(async tables =>
            await access
                .Deleted(tables)
                .OrderByDescending(dataSet => dataSet.DeletedAt)
                .Select(dataSet => new DeletedDataSet(dataSet.Id, dataSet.Name, dataSet.DeletedAt!.Value))
                .ToListAsync()
        );

    public Task UndeleteAsync(Guid id) =>
        database.WriteAsync(async tables =>
        {
            var dataSet = await access.Deleted(tables).SingleOrDefaultAsync(row => row.Id == id)
                ?? throw new AccessException(
                    "This data set is not among your deleted ones. "
                        + "It may be back already, or more than 30 days have passed."
                );
            dataSet.DeletedAt = null;
            tables.Changes.Add(new Change(id, ChangeKind.Access));
        });

    private static IQueryable<VersionRow> InForce(Tables tables, Guid dataSetId) =>
        tables.Versions.Where(row => row.DataSetId == dataSetId && row.TakenBackAt == null);

    private static async Task RequireCurrentAsync(Tables tables, Guid dataSetId, Guid seen)
    {
        var current = await InForce(tables, dataSetId).OrderByDescending(row => row.Number).FirstAsync();
        if (current.Id != seen)
            throw new StaleException(
                "The actuals have changed since you looked, so nothing was saved. Look at what this would change now."
            );
    }

    private async Task<VersionInfo> StoreAsync(
        Guid dataSetId,
        NewVersion version,
        Func<Func<Tables, Task<VersionRow>>, Task<VersionRow>> commit,
        CancellationToken cancellation
    )
    {
        // Forming the totals proves that the structure fits before anything is stored.
        var hierarchy = await Task.Run(() => Hierarchy.From(version.Actuals, version.Structure), cancellation);
        var leaves = hierarchy.Shape.Leaves.Length;
        var stored = await blobs.PackAsync(
            new StoredVersion(version.Actuals, version.Structure, version.Ledger),
            blobId =>
                commit(async tables =>
                {
                    if (version.Step?.Follows is { } follows)
                        await RequireCurrentAsync(tables, dataSetId, follows);
                    var upload = version.UploadId is { } uploadId
                        ? await access.RequireUploadAsync(tables, uploadId, Role.Editor)
                        : null;
                    return tables
                        .Versions.Add(
                            new VersionRow
                            {
                                Id = blobId,
                                DataSetId = dataSetId,
                                Number = await tables.Versions.CountAsync(row => row.DataSetId == dataSetId) + 1,
                                UploadId = upload?.Id,
                                Summary = StoredJson.Write(
                                    new VersionSummary(
                                        upload?.FileName,
                                        version.Reading,
                                        version.Notes,
                                        hierarchy.First,
                                        hierarchy.Last,
                                        hierarchy.Series.Count,
                                        leaves
                                    )
                                    {
                                        Step = version.Step,
                                    }
                                ),
                                Author = access.Me.Name,
                                CreatedAt = database.Now,
                            }
                        )
                        .Entity;
                }),
            cancellation
        );
        return VersionSummary.Describe(stored);
    }

    private async Task<IReadOnlyList<DataSetInfo>> DescribeAsync(Tables tables, IQueryable<DataSetRow> dataSets)
    {
        var me = access.Me;
        var rows = await dataSets
            .OrderByDescending(dataSet => dataSet.ChangedAt)
            .Select(dataSet => new
            {
                DataSet = dataSet,
                Owner = tables
                    .People.Where(person => person.Id == dataSet.OwnerId)
                    .Select(person => person.Name)
                    .First(),
                Shared = tables
                    .Shares.Where(share => share.DataSetId == dataSet.Id && share.PersonId == me.Id)
                    .Select(share => (Role?)share.Role)
                    .FirstOrDefault(),
                Version = tables
                    .Versions.Where(version => version.DataSetId == dataSet.Id && version.TakenBackAt == null)
                    .OrderByDescending(version => version.Number)
                    .Select(version => version.Id)
                    .First(),
                Run = tables
                    .Runs.Where(run =>
                        run.DataSetId == dataSet.Id
                        && tables.Versions.Any(version => version.Id == run.VersionId && version.TakenBackAt == null)
                    )
                    .OrderByDescending(run => run.Number)
                    .Select(run => (Guid?)run.Id)
                    .FirstOrDefault(),
            })
            .ToListAsync();

        var (versionIds, runIds) = (
            rows.ConvertAll(row => row.Version),
            rows.Select(row => row.Run).OfType<Guid>().ToList()
        );
        var versions = await tables
            .Versions.Where(version => versionIds.Contains(version.Id))
            .ToDictionaryAsync(version => version.Id, VersionSummary.Describe);
        var runs = (
            await RunInfo.DescribeAsync(tables, tables.Runs.Where(run => runIds.Contains(run.Id)))
        ).ToDictionary(run => run.DataSetId);
        return rows.ConvertAll(row =>
        {
            var (dataSet, isMine) = (row.DataSet, row.DataSet.OwnerId == me.Id);
            return new DataSetInfo(
                dataSet.Id,
                dataSet.Name,
                isMine ? me.Name : row.Owner,
                isMine ? Role.Owner : row.Shared ?? Role.Viewer,
                dataSet.ChangedAt,
                versions[row.Version],
                runs.GetValueOrDefault(dataSet.Id)
            );
        });
    }
}
