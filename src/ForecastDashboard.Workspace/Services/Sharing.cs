using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Copying;
using ForecastDashboard.Workspace.Jobs;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Services;

internal sealed record Member(Person Person, Role Role);

/// <summary>Who else may see or change a data set. Only its owner decides.</summary>
internal sealed class Sharing(Database database, AccessControl access)
{
    private const string LogKind = "sharing";
    private const int MaxPeopleFound = 10;

    /// <summary>The owner first, then the others by name.</summary>
    public Task<IReadOnlyList<Member>> MembersAsync(Guid dataSetId) =>
        access.ReadAsync<IReadOnlyList<Member>>(dataSetId, async tables =>
        {
            var owner = await tables.People.SingleAsync(person =>
                tables.DataSets.Any(dataSet => dataSet.Id == dataSetId && dataSet.OwnerId == person.Id)
            );
            var query =
                from share in tables.Shares
                join person in tables.People on share.PersonId equals person.Id
                where share.DataSetId == dataSetId
                select new { Person = person, share.Role };
            var rows = await query.ToListAsync();
            var others = rows.Select(row => new Member(Describe(row.Person), row.Role));
            var byName = others.OrderBy(member => member.Person.Name, StringComparer.OrdinalIgnoreCase);
            return [new Member(Describe(owner), Role.Owner), .. byName];
        });

    /// <summary>Up to ten other people who have signed in, and whose name or address holds the text.</summary>
    public async Task<IReadOnlyList<Person>> FindPeopleAsync(string text)
    {
        var me = access.Me.Id;
        var people = await database.ReadAsync(tables =>
            tables.People.Where(person => person.Id != me && person.Id != Person.LocalId).ToListAsync()
        );

        // The two databases fold case differently, so the matching is done here.
        bool Matches(PersonRow person) =>
            $"{person.Name} {person.Email}".Contains(text.Trim(), StringComparison.OrdinalIgnoreCase);
        var byName = people.Where(Matches).OrderBy(person => person.Name, StringComparer.OrdinalIgnoreCase);
        return [.. byName.Take(MaxPeopleFound).Select(Describe)];
    }

    /// <summary>
    /// Gives someone a role, or with null removes their access. Runs that they may no longer start are stopped.
    /// </summary>
    public Task SetAsync(Guid dataSetId, Guid personId, Role? role) =>
        access.WriteAsync(dataSetId, Role.Owner, ChangeKind.Access, async tables =>
        {
            if (role is not (null or Role.Viewer or Role.Editor) || personId == access.Me.Id)
                throw new InputException(
                    "A data set has one owner. Share it with viewers and editors, or hand it over."
                );
            await SetRoleAsync(tables, dataSetId, await RequirePersonAsync(tables, personId), role);
            await RunStates.CancelDisallowedAsync(tables, dataSetId, database.Now);
            return true;
        });

    /// <summary>Makes someone else the owner. I stay on as an editor, or else lose all access. Runs go on.</summary>
    public Task HandOverAsync(Guid dataSetId, Guid personId, bool staysAsEditor = true) =>
        access.WriteAsync(dataSetId, Role.Owner, ChangeKind.Access, async tables =>
        {
            var heir = await RequirePersonAsync(tables, personId);
            if (personId == access.Me.Id)
                throw new InputException($"{heir.Name} owns this data set already.");

            var me = await RequirePersonAsync(tables, access.Me.Id);
            await Restoring.GiveAsync(tables, [dataSetId], personId);
            await LogAsync(tables, dataSetId, heir, Role.Owner);
            await SetRoleAsync(tables, dataSetId, me, staysAsEditor ? Role.Editor : null);
            return true;
        });

    private static async Task<PersonRow> RequirePersonAsync(Tables tables, Guid personId) =>
        await tables.People.SingleOrDefaultAsync(row => row.Id == personId)
        ?? throw new InputException("That person has not signed in yet. Ask them to open the dashboard once.");

    private async Task SetRoleAsync(Tables tables, Guid dataSetId, PersonRow person, Role? role)
    {
        var held = tables.Shares.Where(share => share.DataSetId == dataSetId && share.PersonId == person.Id);
        await held.ExecuteDeleteAsync();
        if (role is { } given)
            tables.Shares.Add(
                new ShareRow
                {
                    DataSetId = dataSetId,
                    PersonId = person.Id,
                    Role = given,
                }
            );
        await LogAsync(tables, dataSetId, person, role);
    }

    /// <summary>The entry is saved at once, since the next one takes its number from those that are.</summary>
    private async Task LogAsync(Tables tables, Guid dataSetId, PersonRow person, Role? role)
    {
        var entry = new SharingEntry(Describe(person), role);
        await AuditLog.AddAsync(tables, database, access.Me, dataSetId, LogKind, entry);
        await tables.SaveChangesAsync();
    }

    private static Person Describe(PersonRow row) => new(row.Id, row.Name, row.Email);
}

/// <summary>An entry in the "sharing" log. No role means that access was removed.</summary>
internal sealed record SharingEntry(Person Person, Role? Role);
