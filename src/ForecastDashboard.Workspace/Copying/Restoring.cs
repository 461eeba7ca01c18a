using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Copying;

/// <summary>
/// How many of a backup's data sets were added, and how many were there already and were left as they are.
/// </summary>
internal sealed record Restored(int Added, int AlreadyThere)
{
    /// <summary>How many of them belong to the user who works alone, whom nobody can sign in as.</summary>
    public int OwnedLocally { get; init; }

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
        using var activity = Telemetry.Source.StartActivity("restore");
        using var file = await BackupFile.OpenAsync(backup, target.Options.Folder, cancellation);
        return await file.Database.SnapshotAsync(from =>
            target.WriteAsync(to => CopyAsync(from, to, new RowCopier(from, to, cancellation), owner))
        );
    }

    public static async Task<Guid> FindOwnerAsync(Database database, string email)
    {
        if (email == LocalOwner)
            return Person.LocalId;
        var people = await database.ReadAsync(tables =>
            tables.People.Where(person => person.Email != "").ToListAsync()
        );
        return people.FindAll(person => person.Email.Equals(email.Trim(), StringComparison.OrdinalIgnoreCase)) switch
        {
            [var person] => person.Id,
            [] => throw new InputException(
                $"Nobody has signed in here as {email}, so nothing was restored. "
                    + "Ask them to open the dashboard once, and try again."
            ),
            _ => throw new InputException(
                $"Several accounts have signed in here as {email}, so nothing was restored. "
                    + "Name someone else, who can then share the data sets."
            ),
        };
    }

    private static async Task<Restored> CopyAsync(Tables from, Tables to, RowCopier copier, Guid? owner)
    {
        var inBackup = await from.DataSets.Select(dataSet => dataSet.Id).ToListAsync();
        var present = await to.DataSets.Select(dataSet => dataSet.Id).ToListAsync();
        var added = inBackup.Except(present).ToList();
        await copier.CopyAsync(added);

        var ownedLocally = to.DataSets.Where(row => inBackup.Contains(row.Id) && row.OwnerId == Person.LocalId);
        if (owner is { } person)
        {
            var unclaimed = await ownedLocally.Select(dataSet => dataSet.Id).ToListAsync();
            await GiveAsync(to, [.. added.Union(unclaimed)], person);
        }

        to.Changes.AddRange(inBackup.Select(id => new Change(id, ChangeKind.Access)));
        var alreadyThere = inBackup.Count - added.Count;
        return new Restored(added.Count, alreadyThere) { OwnedLocally = await ownedLocally.CountAsync() };
    }

    private static async Task GiveAsync(Tables tables, List<Guid> ids, Guid person)
    {
        // A run goes on only while its starter may edit the data set.
        var activeRuns = tables.Runs.Where(run => ids.Contains(run.DataSetId) && run.State <= RunState.Running);
        await activeRuns.ExecuteUpdateAsync(set => set.SetProperty(run => run.StarterId, person));

        var ownShares = tables.Shares.Where(share => ids.Contains(share.DataSetId) && share.PersonId == person);
        await ownShares.ExecuteDeleteAsync();

        var dataSets = tables.DataSets.Where(dataSet => ids.Contains(dataSet.Id));
        await dataSets.ExecuteUpdateAsync(set => set.SetProperty(dataSet => dataSet.OwnerId, person));
    }
}
