using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Storage;

/// <summary>
/// Finds other processes' changes where no notification brings them, by comparing each data set with how it last
/// looked. Every write by a person moves its ChangedAt, and a run that ends leaves its active runs.
/// </summary>
internal sealed class ChangePoller(Database database, ChangeFeed changes)
{
    private Dictionary<Guid, Look> _last = [];

    /// <summary>Announces what has changed since the last call. The first call announces everything.</summary>
    public async Task PollAsync()
    {
        var looks = await database.ReadAsync(LookAsync);
        foreach (var (id, look) in looks)
        {
            if (look != _last.GetValueOrDefault(id))
                AnnounceEveryKind(id);
            else if (look.ActiveRuns > 0)
                changes.Announce(new Change(id, ChangeKind.Progress));
        }

        _last = looks;
    }

    /// <summary>For when anything may have changed while nobody was listening.</summary>
    public Task AnnounceEverythingAsync()
    {
        _last = [];
        return PollAsync();
    }

    private static Task<Dictionary<Guid, Look>> LookAsync(Tables tables) =>
        tables
            .DataSets.Select(dataSet => new Look(
                dataSet.Id,
                dataSet.ChangedAt,
                dataSet.DeletedAt,
                dataSet.OwnerId,
                tables.Runs.Count(run => run.DataSetId == dataSet.Id && run.State <= RunState.Running)
            ))
            .ToDictionaryAsync(look => look.Id);

    private void AnnounceEveryKind(Guid dataSetId)
    {
        foreach (var kind in Enum.GetValues<ChangeKind>())
            changes.Announce(new Change(dataSetId, kind));
    }

    private sealed record Look(
        Guid Id,
        DateTimeOffset ChangedAt,
        DateTimeOffset? DeletedAt,
        Guid Owner,
        int ActiveRuns
    );
}
