using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Values;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>Saves a previewed change of a data set's actuals, or takes one back, and forecasts the result.</summary>
internal sealed class Deliveries(UserWorkspace workspace)
{
    private const int MaxAttempts = 20;

    private readonly Previews _previews = new(workspace);
    private readonly Running _running = new(workspace);
    private readonly DataSetSettings _settings = new(workspace);

    /// <summary>
    /// Where someone else has saved since the preview, a delivery is laid on their actuals instead, provided that it
    /// still changes no saved number.
    /// </summary>
    /// <exception cref="StaleException">
    /// It would now do something that the preview did not show, and nothing is saved.
    /// </exception>
    public async Task<SavedActuals> SaveAsync(Preview preview, CancellationToken cancellation = default)
    {
        var id = preview.Basis.Info.Id;
        for (var attempt = 1; ; attempt++)
        {
            if (
                preview.AddsNothing
                && (await workspace.DataSets.GetAsync(id)).Latest.Id == preview.Basis.Info.Latest.Id
            )
                return await SavedActuals.WithRunAsync(preview.Basis.Info.Latest, () =>
                    _running.BringUpToDateAsync(id)
                );
            try
            {
                var version = await workspace.DataSets.AddVersionAsync(id, VersionOf(preview), cancellation);
                if (preview.Step.Units is { } units)
                    await ShowInAsync(id, units.After);
                return await SavedActuals.WithRunAsync(version, () => _running.StartAsync(id));
            }
            catch (StaleException) when (attempt < MaxAttempts && preview.Step.Kind == StepKind.Delivery)
            {
                var again = await PreviewAgainAsync(preview, cancellation);
                if (again is null)
                    throw;
                preview = again;
            }
        }
    }

    public Task<DataSetHistory> HistoryAsync(Guid dataSetId) => DataSetHistory.OfAsync(workspace, dataSetId);

    /// <summary>What a step changed; null for the first.</summary>
    public async Task<DeliveryChanges?> ChangesOfAsync(DataSetHistory history, HistoryEntry entry) =>
        history.Before(entry) is { } before
            ? await BetweenAsync(before, entry, [.. history.RenamingsMadeBy(entry)])
            : null;

    /// <summary>What going back to an earlier version would change.</summary>
    public Task<DeliveryChanges> ChangesOnGoingBackAsync(DataSetHistory history, HistoryEntry kept) =>
        BetweenAsync(history.Current, kept, RenamingsOnGoingBack(history, kept));

    /// <summary>The old names that come back. A merged line comes back as a line of its own.</summary>
    public static IReadOnlyList<Renaming> RenamingsOnGoingBack(DataSetHistory history, HistoryEntry kept)
    {
        var undone = TakenBackWith(history, kept)
            .SelectMany(history.RenamingsMadeBy)
            .Where(renaming => !renaming.IsMerge);
        return [.. undone.Reverse().Select(renaming => renaming.Reversed())];
    }

    /// <summary>The version that taking back the last delivery or change of reading leads to.</summary>
    /// <exception cref="InputException">Only the first file is left.</exception>
    public static HistoryEntry BeforeLast(DataSetHistory history) =>
        history.InForce is [.., var before, _]
            ? before
            : throw new InputException(
                "Only the first file is left, and it cannot be taken back. Delete the data set instead."
            );

    /// <summary>Takes back every step after one. Their files are kept, and can be added again.</summary>
    /// <exception cref="StaleException">The actuals have changed since the history was read.</exception>
    public async Task<SavedActuals> GoBackAsync(DataSetHistory history, HistoryEntry kept)
    {
        var id = kept.Version.DataSetId;
        await workspace.DataSets.GoBackAsync(id, kept.Version, history.Current.Version.Id);
        if (
            TakenBackWith(history, kept).Select(entry => entry.Step.Units).FirstOrDefault(units => units is not null) is
            { } earliest
        )
            await ShowInAsync(id, earliest.Before);
        return await SavedActuals.WithRunAsync(kept.Version, () => _running.BringUpToDateAsync(id));
    }

    private static IEnumerable<HistoryEntry> TakenBackWith(DataSetHistory history, HistoryEntry kept) =>
        history.InForce.Where(entry => entry.Version.Number > kept.Version.Number);

    private static NewVersion VersionOf(Preview preview)
    {
        var problems = preview
            .Findings.Where(finding => finding.IsWarning)
            .Select(finding => finding.Problem)
            .Concat(preview.Warnings.Select(warning => warning.Problem));
        return new NewVersion(preview.Result.Actuals, preview.Result.Structure)
        {
            UploadId = preview.UploadId,
            Reading = preview.Result.Reading.ToJson(),
            Ledger = StoredLedger.Of(preview.Result.Ledger, preview.Result.Reading),
            Notes = [.. problems.Select(problem => problem.ToString())],
            Step = preview.Step,
        };
    }

    /// <summary>Null where it now raises a question, changes a saved number or renames another line.</summary>
    private async Task<Preview?> PreviewAgainAsync(Preview earlier, CancellationToken cancellation)
    {
        await using var file = await UploadedFile.OpenAsync(workspace, earlier.UploadId);
        try
        {
            var again = await Previews.OfDeliveryAsync(
                await _previews.BasisAsync(earlier.Basis.Info.Id),
                file,
                earlier.Step.Choices!,
                cancellation
            );
            var isReadAlike =
                again.Basis.Info.Latest.Reading == earlier.Basis.Info.Latest.Reading
                && again.Renamings.SequenceEqual(earlier.Renamings);
            var onlyFillsBlanks = again.Changes is { RestatedValues: 0, RemovedValues: 0 };
            return isReadAlike && onlyFillsBlanks ? again : null;
        }
        catch (DeliveryQuestion)
        {
            return null;
        }
    }

    private async Task<DeliveryChanges> BetweenAsync(
        HistoryEntry from,
        HistoryEntry to,
        IReadOnlyList<Renaming> renamings
    )
    {
        var before = await workspace.DataSets.LoadAsync(from.Version.Id);
        var after = await workspace.DataSets.LoadAsync(to.Version.Id);
        return await Task.Run(() => new DeliveryChanges(before.Hierarchy, after.Hierarchy, renamings));
    }

    private async Task ShowInAsync(Guid dataSetId, Units units)
    {
        var display = await _settings.DisplayAsync(dataSetId);
        await _settings.SaveDisplayAsync(
            dataSetId,
            display with
            {
                Unit = units.Scale,
                Currency = units.Currency == "" ? display.Currency : units.Currency,
            }
        );
    }
}
