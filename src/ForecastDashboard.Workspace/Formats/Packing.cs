using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ForecastDashboard.Workspace.Formats;

/// <summary>
/// The form of large values: gzipped <see cref="StoredJson"/>, with each array of numbers as the base64 of its
/// little-endian bytes.
/// </summary>
internal static class Packing
{
    private static readonly JsonSerializerOptions Options = new(StoredJson.Options)
    {
        DefaultBufferSize = 1 << 16,
        Converters = { new NumbersConverter() },
    };

    public static byte[] Pack<T>(T value)
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Fastest))
            JsonSerializer.Serialize(zip, value, Options);
        return packed.ToArray();
    }

    public static T Unpack<T>(byte[] packed)
    {
        using var zip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<T>(zip, Options)!;
    }

    /// <summary>The length before compression, which gzip keeps in its last four bytes.</summary>
    public static long UnpackedLength(byte[] packed) => BitConverter.ToUInt32(packed, packed.Length - sizeof(uint));

    public static async Task WriteAsync<T>(Stream target, T value)
    {
        await using var zip = new GZipStream(target, CompressionLevel.Fastest, leaveOpen: true);
        await JsonSerializer.SerializeAsync(zip, value, Options);
    }

    public static Task<T> ReadAsync<T>(Stream source) =>
        Task.Run(async () =>
        {
            await using var zip = new GZipStream(source, CompressionMode.Decompress, leaveOpen: true);
            return (await JsonSerializer.DeserializeAsync<T>(zip, Options))!;
        });

    private sealed class NumbersConverter : JsonConverter<double[]>
    {
        public override double[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            MemoryMarshal.Cast<byte, double>(reader.GetBytesFromBase64().AsSpan()).ToArray();

        public override void Write(Utf8JsonWriter writer, double[] value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
    }
}
