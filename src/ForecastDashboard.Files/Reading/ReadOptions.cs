using System.Text.Json;
using System.Text.Json.Serialization;
using ForecastDashboard.Files.Reading.Ledgers;

namespace ForecastDashboard.Files.Reading;

/// <summary>Where a table has its periods.</summary>
internal enum TableLayout
{
    /// <summary>A row for each series and period, with one column of values.</summary>
    Long,

    /// <summary>A column for each period.</summary>
    Across,

    /// <summary>A row for each period, and a series in each column.</summary>
    Down,
}

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>What an absent value inside a series means.</summary>
internal enum GapRule
{
    Missing,
    Zero,
}

/// <summary>Which figure stands where a subtotal disagrees with its parts.</summary>
internal enum MismatchRule
{
    Parts,
    Unallocated,
}

/// <summary>What to do with two rows for one series and period.</summary>
internal enum DuplicateRule
{
    Add,
    Last,
}

/// <summary>A total and the lines that add up to it, each by its label, after its section if it has one.</summary>
internal sealed record KnownTotal(string Total, IReadOnlyList<string> Parts);

/// <summary>Every choice in reading a file. What is null is guessed. The JSON form is stored with a data set.</summary>
internal sealed record ReadOptions
{
    /// <summary>The <see cref="Edition"/> of the first release, which recorded none.</summary>
    public const int FirstEdition = 1;

    public const int CurrentEdition = 2;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    /// <summary>The sheet to read, or several joined by +, as in "2023+2024".</summary>
    public string? Sheet { get; init; }

    /// <summary>The name of a text file's encoding, such as windows-1251.</summary>
    public string? Encoding { get; init; }

    public TableLayout? Layout { get; init; }

    /// <summary>The table's first header row, counted from 1. The rows above it are passed over.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>The column of periods, or several joined by +, as in "Year+Quarter".</summary>
    public string? Period { get; init; }

    /// <summary>The column of values, or the measure where a table has several.</summary>
    public string? Value { get; init; }

    /// <summary>
    /// The label to keep from a key column such as Scenario, whose labels must not be added together.
    /// </summary>
    public string? Measure { get; init; }

    public string? Structure { get; init; }

    /// <summary>The text of the formulas, one a line.</summary>
    public string? Formulas { get; init; }

    public Frequency? Frequency { get; init; }

    public SeriesKind? Kind { get; init; }

    public int? FiscalYearEnd { get; init; }

    public GapRule? Gaps { get; init; }

    public bool? Cumulative { get; init; }

    public string? From { get; init; }

    public string? Until { get; init; }

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>Whether every value changes sign, for a ledger that shows income as negative.</summary>
    public bool? FlipSigns { get; init; }

    public MismatchRule? Mismatch { get; init; }

    public DuplicateRule? Duplicates { get; init; }

    /// <summary>False takes every line as a part, however it is labelled and whatever it adds up to.</summary>
    public bool? FindSubtotals { get; init; }

    /// <summary>Labels of lines to leave out.</summary>
    public IReadOnlyList<string>? Exclude { get; init; }

    /// <summary>Labels of lines to keep, though they look like ratios or stray totals.</summary>
    public IReadOnlyList<string>? Include { get; init; }

    /// <summary>
    /// Each subtotal that an earlier reading found, and its parts, for a later file that has too few periods to show
    /// them.
    /// </summary>
    public IReadOnlyList<KnownTotal>? Totals { get; init; }

    /// <summary>
    /// Which defaults stand for the choices that are null. Every reading records it, so that a saved data set keeps its
    /// reading when the defaults change.
    /// </summary>
    public int? Edition { get; init; }

    /// <summary>
    /// The maps, rates, further measures, slices and edits; null where the file is shown as it is read.
    /// </summary>
    public CompanySetup? Company { get; init; }

    /// <summary>
    /// Whether the other key columns stay as slices of the lines though none is named, and unlike things get no total.
    /// The screen asks for this. Commands do not, so that scripts keep their rows.
    /// </summary>
    public bool? Crossed { get; init; }

    /// <summary>Recorded with a set-up: whether <see cref="Formulas"/> use names that the file itself lacks.</summary>
    public bool? FormulasAreMapped { get; init; }

    /// <summary>What the Import screen starts from.</summary>
    public static ReadOptions ForScreen { get; } = new() { Crossed = true };

    public static ReadOptions FromJson(string? json) =>
        string.IsNullOrWhiteSpace(json) ? new() : JsonSerializer.Deserialize<ReadOptions>(json, Json) ?? new();

    /// <summary>
    /// A saved reading, with the defaults under which it was made. One from the first release uses the parts of a
    /// subtotal that disagrees, takes fewer gaps as 0, and keeps balances among flows and the full titles of series.
    /// </summary>
    public ReadOptions AsReleased() => this with { Edition = Edition ?? FirstEdition };

    public ReadOptions WithCompany(Func<CompanySetup, CompanySetup> change) =>
        this with
        {
            Company = change(Company ?? new()),
        };

    public string ToJson() => JsonSerializer.Serialize(this, Json);
}
