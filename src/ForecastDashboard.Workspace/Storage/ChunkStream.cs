namespace ForecastDashboard.Workspace.Storage;

/// <summary>A seekable view of a blob that holds one chunk at a time.</summary>
internal sealed class ChunkStream(long length, Func<int, Task<byte[]>> fetch) : Stream
{
    private byte[] _chunk = [];
    private int _number = -1;

    public override bool CanRead => true;
    public override bool CanSeek => true;
    public override bool CanWrite => false;
    public override long Length => length;
    public override long Position { get; set; }

    private int Wanted => (int)(Position / Blobs.ChunkSize);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        if (Position >= length)
            return 0;
        if (_number != Wanted)
            (_chunk, _number) = (fetch(Wanted).GetAwaiter().GetResult(), Wanted);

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
        if (Position < length && _number != Wanted)
            (_chunk, _number) = (await fetch(Wanted).ConfigureAwait(false), Wanted);
        return Read(buffer.Span);
    }

    public override long Seek(long offset, SeekOrigin origin)
    {
        var position =
            offset
            + origin switch
            {
                SeekOrigin.Begin => 0,
                SeekOrigin.Current => Position,
                _ => length,
            };
        return Position =
            position >= 0 ? position : throw new IOException("A position before the start of the file was asked for.");
    }

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
