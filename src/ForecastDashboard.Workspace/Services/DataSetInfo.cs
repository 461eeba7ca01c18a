using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Storage;

namespace ForecastDashboard.Workspace.Services;

/// <summary>A data set as its reader sees it. <paramref name="LastRun"/> is the newest run in any state.</summary>
internal sealed record DataSetInfo(
    Guid Id,
    string Name,
    string Owner,
    Role Role,
    DateTimeOffset ChangedAt,
    VersionInfo Latest,
    RunInfo? LastRun
)
{
    public bool CanEdit => Role >= Role.Editor;
}

internal sealed record DeletedDataSet(Guid Id, string Name, DateTimeOffset DeletedAt)
{
    public DateTimeOffset KeptUntil => DeletedAt + Housekeeping.UndoWindow;
}

/// <summary>
/// The actuals after one delivery or change of reading. Versions count from 1, and their numbers never change.
/// </summary>
internal sealed record VersionInfo
{
    public Guid Id { get; init; }
    public Guid DataSetId { get; init; }
    public int Number { get; init; }
    public Guid? UploadId { get; init; }
    public string? FileName { get; init; }

    /// <summary>How the file was read, as the JSON of its ReadOptions, for reading next month's the same way.</summary>
    public string? Reading { get; init; }

    /// <summary>What the reader had to say about the file.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
    public Period First { get; init; }
    public Period Last { get; init; }
    public int Series { get; init; }
    public int Leaves { get; init; }
    public string Author { get; init; } = "";
    public DateTimeOffset CreatedAt { get; init; }

    /// <summary>Null where the storage version that saved it kept none.</summary>
    public VersionStep? Step { get; init; }
    public DateTimeOffset? TakenBackAt { get; init; }
    public string? TakenBackBy { get; init; }
    public bool IsTakenBack => TakenBackAt is not null;
}

/// <summary>Actuals to be saved, with the file and the options that they were read with, if any.</summary>
internal sealed record NewVersion(Actuals Actuals, Structure Structure)
{
    public Guid? UploadId { get; init; }
    public string? Reading { get; init; }
    public IReadOnlyList<string> Notes { get; init; } = [];

    public VersionStep? Step { get; init; }

    /// <summary>Null where the actuals are the ledger as it is stated.</summary>
    public StoredLedger? Ledger { get; init; }

    public static NewVersion Of(FileReading reading, Guid uploadId) =>
        new(reading.Actuals, reading.Structure)
        {
            UploadId = uploadId,
            Step = new(StepKind.Import),
            Reading = reading.Choices.ToJson(),
            Ledger = StoredLedger.Of(reading.Ledger, reading.Choices),
            Notes =
            [
                .. reading.Findings.Where(finding => finding.IsWarning).Select(finding => finding.Problem.ToString()),
            ],
        };
}

/// <summary>What a version's row holds, so that lists need not open the blob.</summary>
internal sealed record VersionSummary(
    string? FileName,
    string? Reading,
    IReadOnlyList<string> Notes,
    Period First,
    Period Last,
    int Series,
    int Leaves
)
{
    public VersionStep? Step { get; init; }

    public static VersionInfo Describe(VersionRow row)
    {
        var summary = StoredJson.Read<VersionSummary>(row.Summary);
        return new VersionInfo
        {
            Id = row.Id,
            DataSetId = row.DataSetId,
            Number = row.Number,
            UploadId = row.UploadId,
            FileName = summary.FileName,
            Reading = summary.Reading,
            Notes = summary.Notes,
            First = summary.First,
            Last = summary.Last,
            Series = summary.Series,
            Leaves = summary.Leaves,
            Author = row.Author,
            CreatedAt = row.CreatedAt,
            Step = summary.Step,
            TakenBackAt = row.TakenBackAt,
            TakenBackBy = row.TakenBackBy,
        };
    }
}
