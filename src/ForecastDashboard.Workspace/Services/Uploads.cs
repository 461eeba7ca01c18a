using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Services;

internal sealed record UploadInfo(Guid Id, string FileName, long Length);

/// <summary>
/// Original files. One is stored before it is read, and kept for as long as a data set was read from it.
/// </summary>
internal sealed class Uploads(Database database, Blobs blobs, AccessControl access)
{
    /// <summary>
    /// Stores a file, reporting the bytes taken so far. A stream that knows its length is refused before any is read.
    /// </summary>
    public async Task<UploadInfo> StoreAsync(
        string fileName,
        Stream content,
        IProgress<long>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var (owner, name) = (access.Me.Id, Names.Fit(fileName[(fileName.AsSpan().LastIndexOfAny('/', '\\') + 1)..]));
        if (content.CanSeek)
            RequireSize(content.Length - content.Position);

        using var activity = Telemetry.Source.StartActivity("store upload");
        return await blobs.StoreAsync(
            content,
            (id, length) =>
                database.WriteAsync(async tables =>
                {
                    var waiting = await tables
                        .Uploads.Where(upload =>
                            upload.OwnerId == owner && !tables.Versions.Any(version => version.UploadId == upload.Id)
                        )
                        .OrderByDescending(upload => upload.CreatedAt)
                        .Skip(database.Options.Limits.WaitingUploads - 1)
                        .Select(upload => upload.Id)
                        .ToListAsync();
                    if (waiting.Count > 0)
                        await Blobs.Unused(tables).Where(blob => waiting.Contains(blob.Id)).ExecuteDeleteAsync();

                    tables.Uploads.Add(
                        new UploadRow
                        {
                            Id = id,
                            OwnerId = owner,
                            FileName = name,
                            Length = length,
                            CreatedAt = database.Now,
                        }
                    );
                    Telemetry.BytesUploaded.Add(length);
                    return new UploadInfo(id, name, length);
                }),
            read =>
            {
                RequireSize(read);
                progress?.Report(read);
            },
            cancellation
        );
    }

    /// <summary>Removes a file of mine unless a data set was read from it.</summary>
    public Task DiscardIfUnusedAsync(Guid id) =>
        database.WriteAsync(tables =>
        {
            var me = access.Me.Id;
            var mine = tables.Uploads.Where(upload => upload.Id == id && upload.OwnerId == me);
            return Blobs.Unused(tables).Where(blob => mine.Any(upload => upload.Id == blob.Id)).ExecuteDeleteAsync();
        });

    /// <summary>Refuses a file that is over the limit.</summary>
    public void RequireSize(long bytes)
    {
        if (bytes > database.Options.Limits.UploadBytes)
            throw new InputException(
                $"The limit on uploads is {database.Options.Limits.UploadBytes / WorkspaceLimits.Megabyte} MB, "
                    + $"and this file is larger. Split it, or raise Limits:Files:Bytes in appsettings.json."
            );
    }

    public async Task<UploadInfo> GetAsync(Guid id)
    {
        var upload = await database.ReadAsync(tables => access.RequireUploadAsync(tables, id));
        return new UploadInfo(id, upload.FileName, upload.Length);
    }

    /// <summary>The file's bytes, as a seekable stream that can also be read synchronously.</summary>
    public async Task<Stream> OpenAsync(Guid id) => await blobs.OpenAsync((await GetAsync(id)).Id);
}
