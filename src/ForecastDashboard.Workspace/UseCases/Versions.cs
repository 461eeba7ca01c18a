using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>A data set's budgets, forecasts made elsewhere and vintages, side by side.</summary>
internal sealed class Versions(UserWorkspace workspace)
{
    private readonly VersionStore _store = new(workspace);
    private readonly Vintages _vintages = new(workspace);

    /// <summary>A version never changes, so it is read again only for another forecast.</summary>
    private readonly ConditionalWeakTable<Forecast, ConcurrentDictionary<Guid, VersionFigures>> _read = [];

    /// <summary>Those in force, the oldest first.</summary>
    public async Task<IReadOnlyList<ListedVersion>> ListAsync(Guid dataSetId)
    {
        var (register, _) = await _store.RegisterAsync(dataSetId);
        var loaded = await _store.LoadedAsync(dataSetId, register);
        var published = await _vintages.ListAsync(dataSetId);
        return [.. loaded.Concat(published.Select(Listed)).OrderBy(version => version.At)];
    }

    /// <exception cref="InputException">No version has that name.</exception>
    public async Task<ListedVersion> NamedAsync(Guid dataSetId, string name) => Named(await ListAsync(dataSetId), name);

    /// <exception cref="InputException">None of them has that name.</exception>
    public static ListedVersion Named(IReadOnlyList<ListedVersion> all, string name)
    {
        var names = string.Join(", ", all.Select(one => $"\"{one.Name}\"").DefaultIfEmpty("none"));
        return all.FirstOrDefault(one => one.Name == name.Trim())
            ?? all.FirstOrDefault(one => one.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"There is no version \"{name}\". Those that there are: {names}.");
    }

    /// <summary>A version's numbers under the names that its lines have in a forecast.</summary>
    public async Task<VersionFigures> ReadAsync(ListedVersion version, ShownForecast shown)
    {
        var forecast = shown.Scenario.Forecast;
        var kept = _read.GetOrCreateValue(forecast);
        if (kept.TryGetValue(version.Id, out var figures))
            return figures;
        if (version.Kind == VersionKind.Published)
            return kept[version.Id] = new PublishedFigures(
                await _vintages.ReadAsync(version.Id, shown),
                forecast.Hierarchy
            );

        var budget = await _store.ReadAsync(shown.Info.Id, version.Id);
        var actuals = version.Kind == VersionKind.Forecast ? new OutlookFigures(forecast) : null;
        return kept[version.Id] = await Task.Run(() =>
            new LoadedFigures(shown.Names.Follow(budget, forecast.Hierarchy), forecast.Hierarchy, actuals)
        );
    }

    /// <summary>The newest budget that has values in a period; null if none has.</summary>
    public static ListedVersion? BudgetFor(IReadOnlyList<ListedVersion> all, Period period) =>
        all.LastOrDefault(one =>
            one.Kind == VersionKind.Budget && one.First.Start <= period.End && period.Start <= one.Last.End
        );

    /// <summary>What the newest budget for a period gives a series in it; null where it has no figure.</summary>
    public async Task<double?> BudgetInAsync(ShownForecast shown, Series series, Period period)
    {
        if (BudgetFor(await ListAsync(shown.Info.Id), period) is not { } version)
            return null;
        var budget = (LoadedFigures)await ReadAsync(version, shown);
        var value = budget.In(series, PeriodSpan.Of(period, shown.Fitted.Hierarchy));
        return double.IsNaN(value) || !budget.Mentions(series) ? null : value;
    }

    /// <summary>
    /// Saves a version, in place of any loaded one with its name. A second call with the same id saves nothing more.
    /// </summary>
    /// <exception cref="InputException">The name cannot be used, or a vintage has it.</exception>
    public async Task<VersionChange> SaveAsync(
        Guid id,
        Guid dataSetId,
        Budget budget,
        VersionKind kind,
        string fileName
    )
    {
        var added = new NamedVersion(id, VersionStore.RequireName(budget.Name), kind);
        VersionChange Loading(IReadOnlyList<ListedVersion> all)
        {
            var rival = all.FirstOrDefault(one => one.Id != id && HasName(one, added.Name));
            return rival?.Kind == VersionKind.Published
                ? throw new InputException($"A published version is called \"{rival.Name}\". Choose another name.")
                : new(added, rival is null ? null : new(rival.Id, rival.Name, rival.Kind));
        }

        var before = await ListAsync(dataSetId);
        var change = Loading(before);
        if (before.Any(one => one.Id == id))
            return change;
        await _store.KeepAsync(id, dataSetId, budget with { Name = added.Name }, kind, fileName);
        return await ChangeAsync(dataSetId, Loading);
    }

    /// <summary>Takes a version off every list. Its numbers are kept, and no other number changes.</summary>
    /// <exception cref="StaleException">It has been withdrawn or replaced already.</exception>
    public Task<VersionChange> WithdrawAsync(Guid dataSetId, ListedVersion version, string reason = "") =>
        ChangeAsync(dataSetId, all =>
            all.Any(one => one.Id == version.Id)
                ? new(null, new(version.Id, version.Name, version.Kind)) { Reason = reason.Trim() }
                : throw new StaleException($"\"{version.Name}\" has been withdrawn or replaced already.")
        );

    /// <summary>The loads and withdrawals, the newest first.</summary>
    public Task<IReadOnlyList<Logged<VersionChange>>> LogAsync(Guid dataSetId) => _store.LogAsync(dataSetId);

    /// <summary>
    /// Whether what it added is still in force, and what it removed is still gone and has its name free.
    /// </summary>
    public static bool CanUndo(VersionChange change, IReadOnlyList<ListedVersion> all)
    {
        var others = all.Where(one => one.Id != change.Added?.Id).ToList();
        var isInForce = change.Added is null || others.Count < all.Count;
        return isInForce && (change.Removed is not { } removed || !others.Exists(one => HasName(one, removed.Name)));
    }

    /// <exception cref="StaleException">A later change stands in the way.</exception>
    public Task<VersionChange> UndoAsync(Guid dataSetId, VersionChange change) =>
        ChangeAsync(dataSetId, all =>
            CanUndo(change, all)
                ? new(change.Removed, change.Added) { IsUndo = true }
                : throw new StaleException(
                    $"This cannot be undone, because \"{(change.Added ?? change.Removed)!.Name}\" has changed since. "
                        + "Undo the later change first."
                )
        );

    private static bool HasName(ListedVersion version, string name) =>
        version.Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static ListedVersion Listed(Publication<VintageSummary> one)
    {
        var summary = one.Summary;
        var last = summary.First + (summary.Horizon - 1);
        return new(one.Id, one.Name, VersionKind.Published, one.Author, one.PublishedAt, summary.First, last)
        {
            Note = summary.Note,
        };
    }

    /// <summary>Works the change out afresh whenever another tab has got in first.</summary>
    private Task<VersionChange> ChangeAsync(Guid dataSetId, Func<IReadOnlyList<ListedVersion>, VersionChange> make) =>
        Retry.WhileStaleAsync<VersionChange>(async () =>
        {
            var (register, revision) = await _store.RegisterAsync(dataSetId);
            var change = make(await ListAsync(dataSetId));
            return async () =>
            {
                await _store.SaveAsync(dataSetId, register, revision, change);
                return change;
            };
        });
}
