using System.Text.Json;
using System.Text.Json.Serialization;

namespace ForecastDashboard.Engine.Models.Options;

/// <summary>Stores a model as its name on the command line.</summary>
internal sealed class ModelNameConverter : JsonConverter<Model>
{
    public override Model Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Model.Find(reader.GetString() ?? "")
        ?? throw new JsonException($"There is no model called \"{reader.GetString()}\".");

    public override void Write(Utf8JsonWriter writer, Model value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.Name);
}

/// <summary>Stores a pin's series as it is written on the command line.</summary>
internal sealed class PinnedKeyConverter : JsonConverter<SeriesKey>
{
    public override SeriesKey Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        SeriesKey.TryParse(reader.GetString() ?? "", out var key)
            ? key
            : throw new JsonException($"\"{reader.GetString()}\" does not name a series.");

    public override void Write(Utf8JsonWriter writer, SeriesKey value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}
