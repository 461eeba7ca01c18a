using System.Text.Json;
using System.Text.Json.Serialization;
using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Workspace.Basics;

namespace ForecastDashboard.Workspace.Formats;

/// <summary>
/// Stores a structure. A tree, a crossing or a plain statement is an object. Any other is a list of its version and
/// that object, which a reader of the first form refuses, where it would drop the formulas from an object.
/// </summary>
internal sealed class StructureConverter : JsonConverter<Structure>
{
    private const int Version = 2;

    public override Structure Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var stored = JsonElement.ParseValue(ref reader);
        if (stored.ValueKind == JsonValueKind.Object)
            return Build(stored.Deserialize<Parts>(options)!);
        if (stored[0].GetInt32() > Version)
            throw new StorageException(
                "This data set's structure was saved by a newer release. Update this installation to open it."
            );
        return Build(stored[1].Deserialize<Parts>(options)!);
    }

    public override void Write(Utf8JsonWriter writer, Structure value, JsonSerializerOptions options)
    {
        var parts = new Parts(value.Dimensions, value.Formulas, value.HasTotal);
        var fitsFirstForm = value.Traits.Count == 0 && (!value.HasLines || value.IsPlainStatement);
        if (fitsFirstForm)
            JsonSerializer.Serialize(writer, parts, options);
        else
            JsonSerializer.Serialize<object[]>(writer, [Version, parts with { Traits = value.Traits }], options);
    }

    private static Structure Build(Parts parts)
    {
        if (parts.HasTotal)
            return Structure.Of(parts.Dimensions).With(parts.Traits ?? []);
        if (parts.Dimensions.Count == 0)
            return Structure.None;
        var structure = Structure.OfLines(parts.Dimensions[0], parts.Formulas, [.. parts.Dimensions.Skip(1)]);
        return structure.With(parts.Traits ?? []);
    }

    private sealed record Parts(
        IReadOnlyList<IReadOnlyList<string>> Dimensions,
        IReadOnlyList<Formula> Formulas,
        bool HasTotal
    )
    {
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public IReadOnlyList<LineTraits>? Traits { get; init; }
    }
}
