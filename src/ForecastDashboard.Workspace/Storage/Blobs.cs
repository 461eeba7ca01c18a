using System.IO.Pipelines;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Formats;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Storage;

/// <summary>
/// Large values. Each chunk is its own transaction, so a slow upload holds nobody up and is never all in memory.
/// </summary>
internal sealed class Blobs(Database database)
{
    public const int ChunkSize = 1 << 20;

    /// <summary>
    /// Stores the stream, then lets <paramref name="refer"/> record the blob's id and length. If either fails, the blob
    /// goes.
    /// </summary>
    public async Task<T> StoreAsync<T>(
        Stream content,
        Func<Guid, long, Task<T>> refer,
        Action<long>? onRead = null,
        CancellationToken cancellation = default
    )
    {
        var id = Guid.NewGuid();
        await database.WriteAsync(tables =>
            tables.Blobs.AddAsync(new BlobRow { Id = id, CreatedAt = database.Now }).AsTask()
        );
        try
        {
            var length = await StoreChunksAsync(id, content, onRead, cancellation);
            cancellation.ThrowIfCancellationRequested();
            return await refer(id, length);
        }
        catch
        {
            await DiscardAsync(id);
            throw;
        }
    }

    /// <summary>Stores a value in its packed form.</summary>
    public async Task<T> PackAsync<TValue, T>(
        TValue value,
        Func<Guid, Task<T>> refer,
        CancellationToken cancellation = default
    )
    {
        // The value is packed while its chunks are stored, and the packing waits whenever it is two chunks ahead.
        var options = new PipeOptions(
            pauseWriterThreshold: 2 * ChunkSize,
            resumeWriterThreshold: ChunkSize,
            useSynchronizationContext: false
        );
        var pipe = new Pipe(options);
        _ = Task.Run(() => PackIntoAsync(pipe.Writer, value), CancellationToken.None);

        await using var packed = pipe.Reader.AsStream();
        return await StoreAsync(packed, (id, _) => refer(id), cancellation: cancellation);
    }

    public async Task<TValue> UnpackAsync<TValue>(Guid id)
    {
        await using var stream = await OpenAsync(id).ConfigureAwait(false);
        return await Packing.ReadAsync<TValue>(stream).ConfigureAwait(false);
    }

    public async Task<Stream> OpenAsync(Guid id)
    {
        var length = await database.ReadAsync(tables =>
            tables.Chunks.Where(chunk => chunk.BlobId == id).SumAsync(chunk => (long)chunk.Bytes.Length)
        );
        return new ChunkStream(length, number => ReadChunkAsync(id, number));
    }

    /// <summary>Removes a blob unless something refers to it, as it may after a commit whose answer was lost.</summary>
    public async Task DiscardAsync(Guid id)
    {
        try
        {
            await database.WriteAsync(tables =>
                Unused(tables)
                    .Where(blob => blob.Id == id && !tables.Uploads.Any(upload => upload.Id == id))
                    .ExecuteDeleteAsync()
            );
        }
        catch (StorageException)
        {
            // Housekeeping will sweep it away.
        }
    }

    /// <summary>The blobs that are part of no data set, uploads not yet imported among them.</summary>
    public static IQueryable<BlobRow> Unused(Tables tables) =>
        tables.Blobs.Where(blob =>
            !tables.Versions.Any(version => version.Id == blob.Id)
            && !tables.Versions.Any(version => version.UploadId == blob.Id)
            && !tables.Publications.Any(publication => publication.BlobId == blob.Id)
        );

    /// <summary>A failure reaches whoever reads the pipe.</summary>
    private static async Task PackIntoAsync<TValue>(PipeWriter writer, TValue value)
    {
        try
        {
            await Packing.WriteAsync(writer.AsStream(leaveOpen: true), value);
            await writer.CompleteAsync();
        }
        catch (Exception failure)
        {
            await writer.CompleteAsync(failure);
        }
    }

    /// <summary>Returns the length stored. The last chunk is never full, and may be empty.</summary>
    private async Task<long> StoreChunksAsync(
        Guid id,
        Stream content,
        Action<long>? onRead,
        CancellationToken cancellation
    )
    {
        var buffer = new byte[ChunkSize];
        var length = 0L;
        for (var number = 0; ; number++)
        {
            var read = await content.ReadAtLeastAsync(buffer, ChunkSize, throwOnEndOfStream: false, cancellation);
            length += read;
            onRead?.Invoke(length);

            var isLast = read < ChunkSize;
            var chunk = new ChunkRow
            {
                BlobId = id,
                Number = number,
                Bytes = isLast ? buffer[..read] : buffer,
            };
            await database.WriteAsync(tables => tables.Chunks.AddAsync(chunk).AsTask());
            if (isLast)
                return length;
        }
    }

    private Task<byte[]> ReadChunkAsync(Guid id, int number) =>
        database.ReadAsync(async tables =>
        {
            var row = tables.Chunks.Where(chunk => chunk.BlobId == id && chunk.Number == number);
            var bytes = await row.Select(chunk => chunk.Bytes).SingleOrDefaultAsync();
            return bytes ?? throw AccessException.NotFound("file");
        });
}
