using System.Text.Json;
using System.Text.Json.Serialization;
using ForecastDashboard.Files.Reading.Ledgers;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>What transactions dated in a period that is already saved do to it.</summary>
internal enum LateRule
{
    Add,
    Replace,
}

/// <summary>What to do with lines whose sign is the opposite of their history's.</summary>
internal enum SignRule
{
    Keep,
    Flip,
}

/// <summary>A label that the analyst says has taken another name, or has joined another line.</summary>
internal sealed record DeclaredRename(string Old, string New);

/// <summary>The total that a new line joins; with none, the line is left out.</summary>
internal sealed record DeclaredPlace(string Line, string? Total);

/// <summary>The analyst's answers about one delivery. They are stored with it, so that it can be read again.</summary>
internal sealed record DeliveryChoices
{
    /// <summary>The setting that gives a line no total in <see cref="Under"/>.</summary>
    public const string LeaveOut = nameof(LeaveOut);

    private static readonly JsonSerializerOptions Json = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    /// <summary>
    /// How this file differs from the saved reading, such as its sheet. What is null follows the saved one.
    /// </summary>
    public ReadOptions File { get; init; } = new();

    public IReadOnlyList<DeclaredRename> Renamed { get; init; } = [];

    /// <summary>Labels that are new lines, though their values are those of a line that has gone.</summary>
    public IReadOnlyList<string> NotRenamed { get; init; } = [];

    public IReadOnlyList<DeclaredPlace> Under { get; init; } = [];

    public LateRule? Late { get; init; }

    /// <summary>What the periods between the saved ones and the file's are.</summary>
    public GapRule? Skipped { get; init; }

    public SignRule? Signs { get; init; }

    /// <summary>What to multiply the file's amounts by, to put them in the saved unit.</summary>
    public double? Scale { get; init; }

    /// <summary>Whether to add the file's lines though none of them is saved.</summary>
    public bool NewLines { get; init; }

    /// <summary>Whether the file is read on its own and takes the place of all the history.</summary>
    public bool Replace { get; init; }

    /// <summary>The newer side files that come with it, and the edits that place its new codes.</summary>
    public CompanySetup? Company { get; init; }

    /// <summary>Whether new labels that no map lists may go under Unmapped.</summary>
    public bool Unmapped { get; init; }

    /// <summary>Whether it has only side files, one of which stands as its file.</summary>
    public bool HasNoActuals { get; init; }

    public static DeliveryChoices? FromJson(string json) => JsonSerializer.Deserialize<DeliveryChoices>(json, Json);

    public string ToJson() => JsonSerializer.Serialize(this, Json);

    /// <summary>
    /// The choices that can differ from one file to the next. The others belong to the whole data set.
    /// </summary>
    public static ReadOptions OwnPartOf(ReadOptions options) =>
        new()
        {
            Sheet = options.Sheet,
            Encoding = options.Encoding,
            Layout = options.Layout,
            HeaderRow = options.HeaderRow,
            Period = options.Period,
            Value = options.Value,
            Measure = options.Measure,
            DateOrder = options.DateOrder,
            DecimalMark = options.DecimalMark,
            Duplicates = options.Duplicates,
            Until = options.Until,
        };
}

/// <summary>One way to settle a question about a delivery, or to overrule a guess.</summary>
internal sealed record DeliveryAnswer(string Text, Func<DeliveryChoices, DeliveryChoices> Apply)
{
    public static DeliveryAnswer ReplaceHistory { get; } =
        new("Replace the history with this file", choices => choices with { Replace = true });

    public static DeliveryAnswer ForFile(string text, Func<ReadOptions, ReadOptions> change) =>
        new(text, choices => choices with { File = change(choices.File) });
}

/// <summary>A delivery can be taken in more than one way, and nothing is saved until the analyst says which.</summary>
internal sealed class DeliveryQuestion(Problem problem, params IReadOnlyList<DeliveryAnswer> answers)
    : InputException(problem)
{
    public IReadOnlyList<DeliveryAnswer> Answers { get; } = answers;
}

/// <summary>Something to know about a delivery before it is saved.</summary>
internal sealed record DeliveryWarning(Problem Problem, CellAddress? Cell = null)
{
    /// <summary>The other choice that it offers.</summary>
    public DeliveryAnswer? Fix { get; init; }
}
