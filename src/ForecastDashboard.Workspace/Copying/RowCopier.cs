using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Copying;

/// <summary>Copies data sets, with all that belongs to them, between any two databases. Only a few rows are in memory at a time.</summary>
internal sealed class RowCopier(Tables from, Tables to, CancellationToken cancellation)
{
    private const int SmallRows = 500;
    private const int LargeRows = 8;

    /// <summary>The target must have none of the data sets. People and files that it already has are left as they are.</summary>
    public async Task CopyAsync(List<Guid> ids)
    {
        var dataSets = from.DataSets.Where(row => ids.Contains(row.Id));
        var shares = from.Shares.Where(row => ids.Contains(row.DataSetId));
        var versions = from.Versions.Where(row => ids.Contains(row.DataSetId));
        var runs = from.Runs.Where(row => ids.Contains(row.DataSetId));
        var publications = from.Publications.Where(row => ids.Contains(row.DataSetId));

        var known = await to.People.Select(row => row.Id).ToListAsync();
        await CopyAsync(
            from.People.Where(row =>
                !known.Contains(row.Id)
                && (dataSets.Any(dataSet => dataSet.OwnerId == row.Id) || shares.Any(share => share.PersonId == row.Id))
            )
        );

        var blobs = await from
            .Blobs.Select(row => row.Id)
            .Where(id =>
                versions.Any(version => version.Id == id || version.UploadId == id)
                || publications.Any(publication => publication.BlobId == id)
            )
            .ToListAsync();
        blobs = [.. blobs.Except(await to.Blobs.Select(row => row.Id).ToListAsync())];
        await CopyAsync(from.Blobs.Where(row => blobs.Contains(row.Id)));
        await CopyAsync(from.Chunks.Where(row => blobs.Contains(row.BlobId)), LargeRows);
        await CopyAsync(from.Uploads.Where(row => blobs.Contains(row.Id)));

        await CopyAsync(dataSets);
        await CopyAsync(shares);
        await CopyAsync(versions);
        await CopyAsync(runs);
        await CopyAsync(from.Batches.Where(row => runs.Any(run => run.Id == row.RunId)), LargeRows);
        await CopyAsync(from.Documents.Where(row => ids.Contains(row.DataSetId)), LargeRows);
        await CopyAsync(from.Log.Where(row => ids.Contains(row.DataSetId)));
        await CopyAsync(publications);

        // No worker of the target holds a batch.
        await CopyAsync(
            from.Tasks.Where(row => runs.Any(run => run.Id == row.RunId))
                .Select(row => new TaskRow
                {
                    RunId = row.RunId,
                    Number = row.Number,
                    LeasedUntil = DateTimeOffset.UnixEpoch,
                })
        );
    }

    private async Task CopyAsync<TRow>(IQueryable<TRow> rows, int atOnce = SmallRows)
        where TRow : class
    {
        var count = 0;
        await foreach (var row in rows.AsAsyncEnumerable().WithCancellation(cancellation))
        {
            to.Add(row);
            if (++count % atOnce == 0)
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
