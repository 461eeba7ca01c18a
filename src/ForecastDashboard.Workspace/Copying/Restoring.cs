using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Copying;

/// <summary>
/// A data set that both a backup and the workspace hold, with its name and last change in the backup.
/// </summary>
internal sealed record HeldTwice(Guid Id, string Name, DateTimeOffset ChangedAt, bool IsDeletedInBackup)
{
    public bool IsDeletedHere { get; init; }
}

/// <summary>
/// How many of a backup's data sets were added, and how many were there already and were left as they are.
/// </summary>
internal sealed record Restored(int Added, int AlreadyThere)
{
    /// <summary>How many of them belong to the user who works alone, whom nobody can sign in as.</summary>
    public int OwnedLocally { get; init; }

    /// <summary>Those that were there already, in order of name. Each can be restored as a copy.</summary>
    public IReadOnlyList<HeldTwice> Skipped { get; init; } = [];

    public override string ToString() =>
        FormattableString.Invariant($"Restored {Names.Count(Added, "data set")}.")
        + AlreadyThere switch
        {
            0 => "",
            1 => " 1 was here already, and is unchanged.",
            _ => FormattableString.Invariant($" {AlreadyThere} were here already, and are unchanged."),
        };
}

/// <summary>
/// Adds a backup's data sets to a workspace in one transaction. It never overwrites, so doing it twice does no harm.
/// </summary>
internal static class Restoring
{
    /// <summary>The name by which <see cref="FindOwnerAsync"/> knows the user who works alone.</summary>
    public const string LocalOwner = "local";

    /// <summary>
    /// With an <paramref name="owner"/>, that person gets the data sets that are added, and any of the backup's that
    /// are here already but still belong to the user who worked alone.
    /// </summary>
    public static async Task<Restored> RestoreAsync(
        Database target,
        Stream backup,
        Guid? owner,
        CancellationToken cancellation = default
    )
    {
        using var file = await BackupFile.OpenAsync(backup, target.Options.Folder, cancellation);
        return await RestoreAsync(target, file, owner, cancellation);
    }

    public static async Task<Restored> RestoreAsync(
        Database target,
        BackupFile file,
        Guid? owner,
        CancellationToken cancellation
    )
    {
        using var activity = Telemetry.Source.StartActivity("restore");
        return await file.Database.SnapshotAsync(from =>
            target.WriteAsync(to => CopyAsync(from, to, new RowCopier(from, to, NewIds.None, cancellation), owner))
        );
    }

    /// <summary>
    /// Adds one of the backup's data sets beside the one that the workspace has, and returns the copy's name. It is
    /// shared with nobody, since access may have been removed since. By default it goes to the original's owner.
    /// </summary>
    public static Task<string> AddCopyAsync(
        Database target,
        BackupFile file,
        Guid dataSetId,
        Guid? owner,
        CancellationToken cancellation
    ) =>
        file.Database.SnapshotAsync(from =>
            target.WriteAsync(async to =>
            {
                var newIds = await NewIds.ForAsync(from, dataSetId);
                await new RowCopier(from, to, newIds, cancellation).CopyAsync([dataSetId]);

                var copyId = newIds[dataSetId];
                var original = await to.DataSets.AsNoTracking().SingleOrDefaultAsync(row => row.Id == dataSetId);
                var copy = await to.DataSets.SingleAsync(row => row.Id == copyId);
                var person = owner ?? original?.OwnerId ?? copy.OwnerId;
                await to.Shares.Where(share => share.DataSetId == copyId).ExecuteDeleteAsync();
                await GiveAsync(to, [copyId], person);

                var names = await to.DataSets.Where(row => row.OwnerId == person).Select(row => row.Name).ToListAsync();
                copy.Name = NameOfCopy(copy.Name, names);
                copy.DeletedAt = null;
                copy.ChangedAt = target.Now;
                to.Changes.Add(new Change(copyId, ChangeKind.Access));
                return copy.Name;
            })
        );

    /// <summary>Someone who has signed in, by address or id.</summary>
    public static async Task<Guid> FindOwnerAsync(Database database, string emailOrId) =>
        emailOrId == LocalOwner ? Person.LocalId : (await new People(database).FindAsync(emailOrId)).Id;

    /// <summary>Makes someone the owner, in place of any other role that they had.</summary>
    public static async Task GiveAsync(Tables tables, List<Guid> ids, Guid person)
    {
        // A run goes on only while its starter may edit the data set.
        var activeRuns = tables.Runs.Where(run => ids.Contains(run.DataSetId) && run.State <= RunState.Running);
        await activeRuns.ExecuteUpdateAsync(set => set.SetProperty(run => run.StarterId, person));

        var ownShares = tables.Shares.Where(share => ids.Contains(share.DataSetId) && share.PersonId == person);
        await ownShares.ExecuteDeleteAsync();

        var dataSets = tables.DataSets.Where(dataSet => ids.Contains(dataSet.Id));
        await dataSets.ExecuteUpdateAsync(set => set.SetProperty(dataSet => dataSet.OwnerId, person));
    }

    private static async Task<Restored> CopyAsync(Tables from, Tables to, RowCopier copier, Guid? owner)
    {
        var inBackup = await from.DataSets.Select(dataSet => dataSet.Id).ToListAsync();
        var skipped = await HeldTwiceAsync(from, to);
        var added = inBackup.Except(skipped.Select(dataSet => dataSet.Id)).ToList();
        await copier.CopyAsync(added);

        var ownedLocally = to.DataSets.Where(row => inBackup.Contains(row.Id) && row.OwnerId == Person.LocalId);
        if (owner is { } person)
        {
            var unclaimed = await ownedLocally.Select(dataSet => dataSet.Id).ToListAsync();
            await GiveAsync(to, [.. added.Union(unclaimed)], person);
        }

        to.Changes.AddRange(inBackup.Select(id => new Change(id, ChangeKind.Access)));
        return new Restored(added.Count, skipped.Count)
        {
            OwnedLocally = await ownedLocally.CountAsync(),
            Skipped = skipped,
        };
    }

    private static async Task<List<HeldTwice>> HeldTwiceAsync(Tables from, Tables to)
    {
        var here = await to.DataSets.AsNoTracking().ToDictionaryAsync(row => row.Id);
        var inBackup = await from.DataSets.OrderBy(row => row.Name).ToListAsync();
        return inBackup
            .FindAll(row => here.ContainsKey(row.Id))
            .ConvertAll(row => new HeldTwice(row.Id, row.Name, row.ChangedAt, row.DeletedAt is not null)
            {
                IsDeletedHere = here[row.Id].DeletedAt is not null,
            });
    }

    private static string NameOfCopy(string name, List<string> taken)
    {
        for (var number = 1; ; number++)
        {
            var ending = number == 1 ? " (restored)" : FormattableString.Invariant($" (restored {number})");
            var start = name[..Math.Min(name.Length, Names.MaxLength - ending.Length)];
            var candidate = Names.Fit(start + ending);
            if (!taken.Contains(candidate))
                return candidate;
        }
    }
}
