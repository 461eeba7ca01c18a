namespace ForecastDashboard.Workspace.Storage;

/// <summary>A seekable view of a blob that holds one chunk at a time.</summary>
internal sealed class ChunkStream(long length, Func<int, Task<byte[]>> fetch) : Stream
{
    private byte[] _chunk = [];
    private int? _chunkNumber;

    public override bool CanRead => true;
    public override bool CanSeek => true;
    public override bool CanWrite => false;
    public override long Length => length;
    public override long Position { get; set; }

    private int NumberAtPosition => (int)(Position / Blobs.ChunkSize);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        if (Position >= length)
            return 0;
        if (_chunkNumber != NumberAtPosition)
            FetchAsync(NumberAtPosition).GetAwaiter().GetResult();

        var rest = _chunk.AsSpan((int)(Position % Blobs.ChunkSize));
        var count = Math.Min(rest.Length, buffer.Length);
        rest[..count].CopyTo(buffer);
        Position += count;
        return count;
    }

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (Position < length && _chunkNumber != NumberAtPosition)
            await FetchAsync(NumberAtPosition).ConfigureAwait(false);
        return Read(buffer.Span);
    }

    public override long Seek(long offset, SeekOrigin origin)
    {
        var start = origin switch
        {
            SeekOrigin.Begin => 0,
            SeekOrigin.Current => Position,
            _ => length,
        };
        if (start + offset < 0)
            throw new IOException("A position before the start of the file was asked for.");
        Position = start + offset;
        return Position;
    }

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private async Task FetchAsync(int number)
    {
        _chunk = await fetch(number).ConfigureAwait(false);
        _chunkNumber = number;
    }
}
