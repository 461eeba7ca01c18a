using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ForecastDashboard.Engine.Models;
using ForecastDashboard.Workspace.Basics;

namespace ForecastDashboard.Workspace.Formats;

/// <summary>
/// How every stored value is written. Enums, models and methods go by name, NaN and the infinities survive, and
/// properties that are only computed are left out.
/// </summary>
internal static class StoredJson
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            IncludeFields = true,
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { KeepOnlyState } },
            Converters =
            {
                new JsonStringEnumConverter(),
                new TextConverter<Period>(WritePeriod, ReadPeriod),
                new TextConverter<FiscalCalendar>(WriteCalendar, ReadCalendar),
                new TextConverter<SeriesKey>(key => key.ToString(), ReadKey),
                new TextConverter<Model>(model => model.Name, ReadModel),
                new TextConverter<Reconciler>(method => method.Name, ReadMethod),
                new StructureConverter(),
            },
        };

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    public static T Read<T>(string json) => JsonSerializer.Deserialize<T>(json, Options)!;

    private static void KeepOnlyState(JsonTypeInfo type)
    {
        if (type.Kind != JsonTypeInfoKind.Object)
            return;
        foreach (var property in type.Properties.ToList())
        {
            var isComputed = property.Set is null && property.AssociatedParameter is null;
            var isWarmStart = type.Type == typeof(SeriesFit) && property.PropertyType == typeof(object);
            if (isComputed || isWarmStart)
                type.Properties.Remove(property);
        }
    }

    /// <summary>
    /// A fiscal period's label does not say when its year ends, so the month follows it: "FY2024-Q1/6".
    /// </summary>
    private static string WritePeriod(Period period) =>
        period.Calendar.IsFiscal ? $"{period}/{WriteCalendar(period.Calendar)}" : period.ToString();

    private static Period ReadPeriod(string text) =>
        text.Split('/') switch
        {
            // How a period that was never set is written.
            ["0"] => default,
            [var label, var yearEnd] => Period.Parse(label, ReadCalendar(yearEnd)),
            _ => Period.Parse(text),
        };

    private static string WriteCalendar(FiscalCalendar calendar) =>
        calendar.IsFiscal ? FormattableString.Invariant($"{calendar.YearEndMonth}") : "calendar";

    private static FiscalCalendar ReadCalendar(string text) =>
        int.TryParse(text, out var month) ? FiscalCalendar.EndingIn(month) : default;

    private static SeriesKey ReadKey(string text) =>
        SeriesKey.TryParse(text, out var key) ? key : throw new JsonException("Not a series key.");

    private static Model ReadModel(string name) => Model.Find(name) ?? throw Unknown("model", name);

    private static Reconciler ReadMethod(string name) => Reconciler.Find(name) ?? throw Unknown("method", name);

    private static StorageException Unknown(string what, string name) =>
        new(
            $"This was saved with the {what} \"{name}\", which this release does not have. "
                + "Update this installation to open it."
        );

    private sealed class TextConverter<T>(Func<T, string> write, Func<string, T> read) : JsonConverter<T>
        where T : notnull
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            read(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(write(value));

        public override T ReadAsPropertyName(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) => read(reader.GetString()!);

        public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WritePropertyName(write(value));
    }
}
