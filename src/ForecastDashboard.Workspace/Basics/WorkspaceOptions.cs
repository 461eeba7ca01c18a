using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Workspace.Basics;

/// <summary>Where the workspace is kept and how its jobs run: the "Workspace" section of the settings.</summary>
internal sealed record WorkspaceOptions
{
    /// <summary>Holds the SQLite database and the keys that protect cookies.</summary>
    public string Folder { get; init; } =
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "forecast-dashboard"
        );

    /// <summary>
    /// A PostgreSQL connection string. Where it is empty, the workspace is a SQLite file in <see cref="Folder"/>.
    /// </summary>
    public string Postgres { get; init; } = "";

    /// <summary>Whether this process fits series itself, as well as queueing them.</summary>
    public bool RunJobs { get; init; } = true;

    /// <summary>How long a silent worker keeps its batch before another takes it.</summary>
    public double LeaseSeconds { get; init; } = 10;

    /// <summary>How long a run that nothing refers to is kept once a later run has replaced it.</summary>
    public double KeepReplacedRunsDays { get; init; } = 7;

    /// <summary>Who may see the queues and workers of a team server, each by address or by id.</summary>
    public IReadOnlyList<string> Administrators { get; init; } = [];

    public WorkspaceLimits Limits { get; init; } = new();

    public bool UsesPostgres => !string.IsNullOrWhiteSpace(Postgres);

    /// <summary>At least an hour, by when every tab has moved on to the later run.</summary>
    public TimeSpan ReplacedRunLife => TimeSpan.FromDays(Math.Clamp(KeepReplacedRunsDays, 1.0 / 24, 36_500));

    /// <summary>Leaves out the connection string, which may hold a password.</summary>
    public override string ToString() => UsesPostgres ? "PostgreSQL" : Path.GetFullPath(Folder);
}

/// <summary>The part of the "Limits" section of the settings that the workspace enforces.</summary>
internal sealed record WorkspaceLimits
{
    public const long Megabyte = 1 << 20;

    /// <summary>The host sets this from the reader's limit, Limits:Files:Bytes.</summary>
    public long UploadBytes { get; init; } = 250 * Megabyte;

    /// <summary>The sizes beyond which a file is not read.</summary>
    public ReadLimits Files { get; init; } = new();

    /// <summary>Files that one person has uploaded and not yet imported. The oldest make way.</summary>
    public int WaitingUploads { get; init; } = 20;

    public int QueuedRunsPerPerson { get; init; } = 20;

    public int QueuedRuns { get; init; } = 200;

    public int DocumentMegabytes { get; init; } = 16;

    /// <summary>Loaded actuals and runs that are kept in case someone comes back to them.</summary>
    public int CacheMegabytes { get; init; } = 1024;

    /// <summary>All loaded actuals and runs, those that only open tabs hold included.</summary>
    public int LoadedMegabytes { get; init; } = 4096;
}
