using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>A data set's plan, its budget and the log of both.</summary>
internal sealed class Plans(UserWorkspace workspace, TimeProvider? clock = null)
{
    private const string Kind = "plan";

    // Each browser tab has a scope, and so one of these, to itself.
    private readonly Guid _tab = Guid.NewGuid();
    private readonly DateTimeOffset _openedAt = (clock ?? TimeProvider.System).GetUtcNow();

    /// <summary>The plan as it is now, under the names that its lines have in a forecast.</summary>
    public async Task<PlanBook> GetAsync(ShownForecast shown) =>
        shown.Names.Follow(await GetAsync(shown.Info.Id), shown.Fitted.Hierarchy);

    /// <summary>The plan as it was saved.</summary>
    public async Task<PlanBook> GetAsync(Guid dataSetId) =>
        (await workspace.Documents.GetAsync<PlanBook>(dataSetId, Kind))?.Value ?? PlanBook.Empty;

    /// <summary>Gives a new data set its first adjustments, which the caller has checked.</summary>
    public Task BeginAsync(Guid dataSetId, IReadOnlyList<Adjustment> entries)
    {
        var change = Signed(PlanBook.Empty.Putting(entries));
        return workspace.Documents.SaveAsync(dataSetId, Kind, "", PlanBook.Empty.With(change), 0, change);
    }

    /// <summary>The newest first.</summary>
    public Task<IReadOnlyList<Logged<PlanChange>>> LogAsync(Guid dataSetId, int limit = int.MaxValue) =>
        workspace.Log.ReadAsync<PlanChange>(dataSetId, Kind, limit);

    /// <summary>
    /// Lays a change on the plan as it is now, which may be later than the one that the change was made on. Edits of
    /// different things in two tabs are therefore both kept.
    /// </summary>
    /// <exception cref="StaleException">Someone has since changed the same thing, and their work is kept.</exception>
    /// <exception cref="InputException">
    /// The change has no effect on the run, or cannot hold with the rest of the plan.
    /// </exception>
    public Task<PlanBook> ChangeAsync(Guid dataSetId, PlanChange change, FittedRun run, ReconcileOptions options) =>
        Retry.WhileStaleAsync<PlanBook>(async () =>
        {
            var saved = await workspace.Documents.GetAsync<PlanBook>(dataSetId, Kind);
            var stored = saved?.Value ?? PlanBook.Empty;
            var book = (await DataSetHistory.OfAsync(workspace, dataSetId)).Names.Follow(stored, run.Hierarchy);
            if (book.Clash(change) is { } clash)
                throw new StaleException(
                    $"{(change.Undoes is null ? "Your change was not saved" : "This cannot be undone")}, "
                        + $"because {clash}. Look at the plan as it is now before you try again."
                );

            // The check's forecast is kept for the screens, so it must be of the entries as they will be saved.
            change.RefuseIdle(run);
            var signed = Signed(change);
            await Task.Run(() => book.Check(signed, run, options));
            return async () =>
            {
                await workspace.Documents.SaveAsync(
                    dataSetId,
                    Kind,
                    "",
                    stored.With(signed),
                    saved?.Revision ?? 0,
                    signed
                );
                return book.With(signed);
            };
        });

    /// <summary>The forecast on show as it would be after a change. Nothing is saved.</summary>
    /// <exception cref="InputException">The change would be refused.</exception>
    public ScenarioForecast Try(ShownForecast shown, PlanChange change)
    {
        var book = shown.Scenario.Book;
        change.RefuseIdle(shown.Fitted);

        // Forecasts are kept by their entries' ids, and this one must not be taken for that of the saved entries.
        var trial = Signed(
            change with
            {
                Added = [.. change.Added.Select(entry => entry with { Id = Guid.NewGuid() })],
            }
        );
        book.Check(trial, shown.Fitted, shown.Options);
        return book.With(trial).Apply(shown.Fitted, shown.Options, shown.Scenario.Scenario);
    }

    /// <summary>The change as made by me, now, in this tab.</summary>
    public PlanChange Signed(PlanChange change) =>
        change.SignedBy(workspace.Me.Name, (clock ?? TimeProvider.System).GetUtcNow()) with
        {
            AuthorId = workspace.Me.Id,
            Tab = _tab,
        };

    /// <summary>
    /// My latest change that is still in force, undoing aside; null if there is none. What I have done in other tabs
    /// since this one was opened is theirs to undo.
    /// </summary>
    public Logged<PlanChange>? LastToUndo(IReadOnlyList<Logged<PlanChange>> log)
    {
        bool IsMine(PlanChange change) => change.AuthorId is { } id ? id == workspace.Me.Id : workspace.IsAlone;
        bool IsInReach(Logged<PlanChange> entry) => entry.Value.Tab == _tab || entry.At <= _openedAt;

        var undone = Undone(log);
        var inForce = log.Where(entry =>
            entry.Value is { Undoes: null, IsEmpty: false } && !undone.Contains(entry.Value.Id)
        );
        return inForce.FirstOrDefault(entry => IsMine(entry.Value) && IsInReach(entry));
    }

    /// <summary>The changes that have been taken back, and not put back since.</summary>
    public static HashSet<Guid> Undone(IReadOnlyList<Logged<PlanChange>> newestFirst)
    {
        HashSet<Guid> undone = [];
        foreach (var change in newestFirst.Select(entry => entry.Value))
        {
            if (change.Undoes is { } earlier && !undone.Contains(change.Id))
                undone.Add(earlier);
        }

        return undone;
    }

    /// <summary>A series' budget in each of these periods that the budget covers in full.</summary>
    public async Task<IReadOnlyList<Target>> BudgetedAsync(
        ShownForecast shown,
        Series series,
        IEnumerable<Period> periods
    )
    {
        var versions = new Versions(workspace);
        List<Target> totals = [];
        foreach (var period in periods)
        {
            if (await versions.BudgetInAsync(shown, series, period) is { } budget)
                totals.Add(new Target(series.Key, period, budget));
        }

        return totals;
    }
}
