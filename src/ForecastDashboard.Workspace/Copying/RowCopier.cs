using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Copying;

/// <summary>
/// Copies data sets, with all that belongs to them, between any two databases. Only a few rows are in memory at a time.
/// </summary>
internal sealed class RowCopier(Tables from, Tables to, NewIds newIds, CancellationToken cancellation)
{
    private const int SmallRowsAtOnce = 500;
    private const int LargeRowsAtOnce = 8;

    /// <summary>
    /// The target must have none of their new ids. People and files that it already has are left as they are.
    /// </summary>
    public async Task CopyAsync(List<Guid> ids)
    {
        var dataSets = from.DataSets.Where(row => ids.Contains(row.Id));
        var shares = from.Shares.Where(row => ids.Contains(row.DataSetId));
        var versions = from.Versions.Where(row => ids.Contains(row.DataSetId));
        var runs = from.Runs.Where(row => ids.Contains(row.DataSetId));
        var publications = from.Publications.Where(row => ids.Contains(row.DataSetId));

        await CopyPeopleAsync(dataSets, shares);
        await CopyBlobsAsync(versions, publications);
        await CopyAsync(dataSets);
        await CopyAsync(shares);
        await CopyAsync(versions);
        await CopyAsync(runs);
        await CopyAsync(from.Batches.Where(row => runs.Any(run => run.Id == row.RunId)), LargeRowsAtOnce);
        await CopyAsync(from.Documents.Where(row => ids.Contains(row.DataSetId)), LargeRowsAtOnce);
        await CopyAsync(from.Log.Where(row => ids.Contains(row.DataSetId)));
        await CopyAsync(publications);
        await CopyTasksAsync(runs);
    }

    private async Task CopyPeopleAsync(IQueryable<DataSetRow> dataSets, IQueryable<ShareRow> shares)
    {
        var present = await to.People.Select(row => row.Id).ToListAsync();
        var members = from.People.Where(row =>
            dataSets.Any(dataSet => dataSet.OwnerId == row.Id) || shares.Any(share => share.PersonId == row.Id)
        );
        await CopyAsync(members.Where(row => !present.Contains(row.Id)));
    }

    private async Task CopyBlobsAsync(IQueryable<VersionRow> versions, IQueryable<PublicationRow> publications)
    {
        var used = from.Blobs.Where(row =>
            versions.Any(version => version.Id == row.Id || version.UploadId == row.Id)
            || publications.Any(publication => publication.BlobId == row.Id)
        );
        var needed = await used.Select(row => row.Id).ToListAsync();
        var present = await to.Blobs.Select(row => row.Id).ToListAsync();
        var missing = needed.ExceptBy(present, id => newIds[id]).ToList();
        await CopyAsync(from.Blobs.Where(row => missing.Contains(row.Id)));
        await CopyAsync(from.Chunks.Where(row => missing.Contains(row.BlobId)), LargeRowsAtOnce);
        await CopyAsync(from.Uploads.Where(row => missing.Contains(row.Id)));
    }

    /// <summary>The jobs are left behind, since they are in the source's queues.</summary>
    private Task CopyTasksAsync(IQueryable<RunRow> runs)
    {
        var tasks = from.Tasks.Where(row => runs.Any(run => run.Id == row.RunId));
        return CopyAsync(tasks.Select(row => new TaskRow { RunId = row.RunId, Number = row.Number }));
    }

    private async Task CopyAsync<TRow>(IQueryable<TRow> rows, int atOnce = SmallRowsAtOnce)
        where TRow : class
    {
        var count = 0;
        await foreach (var row in rows.AsAsyncEnumerable().WithCancellation(cancellation))
        {
            newIds.ApplyTo(row);
            to.Add(row);
            count++;
            if (count % atOnce == 0)
                await FlushAsync();
        }

        await FlushAsync();
    }

    private async Task FlushAsync()
    {
        await to.SaveChangesAsync(cancellation);
        to.ChangeTracker.Clear();
    }
}
