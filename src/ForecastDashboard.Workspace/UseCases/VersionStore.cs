using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>
/// A budget, a forecast made elsewhere or a vintage, with the periods that it has values of its own for.
/// </summary>
internal sealed record ListedVersion(
    Guid Id,
    string Name,
    VersionKind Kind,
    string Author,
    DateTimeOffset At,
    Period First,
    Period Last
)
{
    /// <summary>The file that it was loaded from, or the note that it was published with.</summary>
    public string Note { get; init; } = "";
}

/// <summary>What lists show of a loaded version.</summary>
internal sealed record LoadedSummary(string Name, VersionKind Kind, Period First, Period Last, string FileName);

internal sealed record NamedVersion(Guid Id, string Name, VersionKind Kind);

/// <summary>A load, a replacement or a withdrawal. It names both sides, so that it can be logged and undone.</summary>
internal sealed record VersionChange(NamedVersion? Added, NamedVersion? Removed)
{
    public bool IsUndo { get; init; }

    public string Reason { get; init; } = "";
}

/// <summary>
/// Which versions are in force. A loaded one is once it is listed here, and any other until it is withdrawn.
/// </summary>
internal sealed record VersionRegister(IReadOnlyList<Guid> Loaded, IReadOnlyList<Guid> Withdrawn)
{
    public VersionRegister With(VersionChange change)
    {
        var loaded = Loaded.ToHashSet();
        var withdrawn = Withdrawn.ToHashSet();
        if (change.Removed is { } removed)
        {
            loaded.Remove(removed.Id);
            withdrawn.Add(removed.Id);
        }

        if (change.Added is { } added)
        {
            loaded.Add(added.Id);
            withdrawn.Remove(added.Id);
        }

        return new([.. loaded], [.. withdrawn]);
    }
}

/// <summary>
/// Where versions are kept. Their numbers are publications, which never change, so that a replacement or a withdrawal
/// only rewrites the register.
/// </summary>
internal sealed class VersionStore(UserWorkspace workspace)
{
    private const string RegisterKind = "versions";
    private const string LoadedKind = "loaded version";

    // The first release kept one budget, as a document beside the plan.
    private const string ReleasedKind = "plan";
    private const string ReleasedName = "budget";
    private static readonly Guid ReleasedId = new("00000000-0000-0000-0000-0000000000b1");

    /// <summary>With the revision that a change must name.</summary>
    public async Task<(VersionRegister Register, int Revision)> RegisterAsync(Guid dataSetId)
    {
        var saved = await workspace.Documents.GetAsync<VersionRegister>(dataSetId, RegisterKind);
        return (saved?.Value ?? new([], []), saved?.Revision ?? 0);
    }

    /// <exception cref="StaleException">The register has changed since that revision.</exception>
    public Task SaveAsync(Guid dataSetId, VersionRegister register, int revision, VersionChange change) =>
        workspace.Documents.SaveAsync(dataSetId, RegisterKind, "", register.With(change), revision, change);

    /// <summary>The newest first.</summary>
    public Task<IReadOnlyList<Logged<VersionChange>>> LogAsync(Guid dataSetId) =>
        workspace.Log.ReadAsync<VersionChange>(dataSetId, RegisterKind);

    /// <summary>The loaded versions in force.</summary>
    public async Task<List<ListedVersion>> LoadedAsync(Guid dataSetId, VersionRegister register)
    {
        var stored = await workspace.Publications.ListAsync<LoadedSummary>(dataSetId, LoadedKind);
        List<ListedVersion> loaded = [.. stored.Where(one => register.Loaded.Contains(one.Id)).Select(Listed)];
        if (register.Withdrawn.Contains(ReleasedId) || await ReleasedAsync(dataSetId) is not { } released)
            return loaded;
        if (released.Value.Lines.Count == 0)
            return loaded;

        var summary = SummaryOf(released.Value, VersionKind.Budget, released.Value.Name);
        return [Listed(new(ReleasedId, "", summary, released.Author, released.SavedAt)), .. loaded];
    }

    /// <summary>Keeps a version's numbers, which count for nothing until the register lists them.</summary>
    public Task KeepAsync(Guid id, Guid dataSetId, Budget budget, VersionKind kind, string fileName) =>
        workspace.Publications.PublishAsync(
            id,
            dataSetId,
            LoadedKind,
            id.ToString("N"),
            SummaryOf(budget, kind, fileName),
            budget
        );

    public async Task<Budget> ReadAsync(Guid dataSetId, Guid id) =>
        id == ReleasedId ? (await ReleasedAsync(dataSetId))!.Value : await workspace.Publications.ReadAsync<Budget>(id);

    /// <summary>A name that no column of the statement has already.</summary>
    /// <exception cref="InputException">It is empty, too long or reserved.</exception>
    public static string RequireName(string typed)
    {
        var name = Names.Require(typed, "version");
        string[] reserved = [VersionFigures.OutlookName, VersionFigures.LastYearName];
        return reserved.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? throw new InputException($"The statement has a column called \"{name}\" already. Choose another name.")
            : name;
    }

    private static LoadedSummary SummaryOf(Budget budget, VersionKind kind, string fileName)
    {
        var periods = budget.Lines.Select(line => line.Period).Distinct().ToList();
        return new(budget.Name, kind, periods.MinBy(one => one.Start), periods.MaxBy(one => one.End), fileName);
    }

    private static ListedVersion Listed(Publication<LoadedSummary> one) =>
        new(
            one.Id,
            one.Summary.Name,
            one.Summary.Kind,
            one.Author,
            one.PublishedAt,
            one.Summary.First,
            one.Summary.Last
        )
        {
            Note = one.Summary.FileName,
        };

    private Task<Document<Budget>?> ReleasedAsync(Guid dataSetId) =>
        workspace.Documents.GetAsync<Budget>(dataSetId, ReleasedKind, ReleasedName);
}
