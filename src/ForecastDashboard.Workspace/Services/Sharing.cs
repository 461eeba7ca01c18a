using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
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
                throw new InputException("A data set keeps its owner. Share it with others as viewers or editors.");
            var person = await tables.People.SingleOrDefaultAsync(row => row.Id == personId)
                ?? throw new InputException("That person has not signed in yet. Ask them to open the dashboard once.");

            await tables
                .Shares.Where(share => share.DataSetId == dataSetId && share.PersonId == personId)
                .ExecuteDeleteAsync();
            if (role is { } given)
                tables.Shares.Add(
                    new ShareRow
                    {
                        DataSetId = dataSetId,
                        PersonId = personId,
                        Role = given,
                    }
                );

            var entry = new SharingEntry(Describe(person), role);
            await AuditLog.AddAsync(tables, database, access.Me, dataSetId, LogKind, entry);
            await RunStates.CancelDisallowedAsync(tables, dataSetId, database.Now);
            return true;
        });

    private static Person Describe(PersonRow row) => new(row.Id, row.Name, row.Email);
}

/// <summary>An entry in the "sharing" log. No role means that access was removed.</summary>
internal sealed record SharingEntry(Person Person, Role? Role);
