using System.Security.Cryptography;
using System.Text;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Access;

/// <summary>Someone as a provider has just described them.</summary>
/// <param name="Keys">Every key that the provider vouches for. A newcomer's id is the first.</param>
/// <param name="Name">For showing only.</param>
/// <param name="Email">Empty unless it can be trusted.</param>
internal sealed record Identity(IReadOnlyList<Guid> Keys, string Name, string Email)
{
    private const int GuidBytes = 16;

    /// <summary>The key of a subject among those that one authority names. Stored ids depend on this.</summary>
    public static Guid KeyOf(string authority, string subject)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{authority}\n{subject}"));
        return new Guid(hash.AsSpan(0, GuidBytes));
    }
}

/// <summary>A person as whoever runs the installation sees them.</summary>
internal sealed record ListedPerson(Person Person, DateTimeOffset? SignedInAt, int DataSets, int Tokens);

/// <summary>
/// Those who have signed in. A person keeps every key that they have been known by, so their data sets stay theirs for
/// as long as a sign-in shares one key with an earlier one. Names and addresses never identify anyone.
/// </summary>
internal sealed class People(Database database)
{
    /// <summary>
    /// Finds or adds the person. Where the keys belong to several, those are one person, and are merged.
    /// </summary>
    public Task<Person> AdmitAsync(Identity identity) =>
        database.WriteAsync(async tables =>
        {
            var known = await WithAnyKeyAsync(tables, identity.Keys);
            var id = known.Count > 0 ? known[0].Id : identity.Keys[0];
            if (known.Count == 0)
                await AddAsync(tables, id);
            foreach (var twin in known.Skip(1))
                await MoveAsync(tables, twin.Id, id);

            var person = await tables.People.SingleAsync(row => row.Id == id);
            SetKeys(person, [.. identity.Keys, .. known.SelectMany(KeysOf)]);
            person.Name = identity.Name;
            person.Email = identity.Email;
            person.SignedInAt = database.Now;
            return Describe(person);
        });

    /// <summary>Ends the sign-ins and tokens of someone who may no longer come in. Their data sets stay.</summary>
    public Task TurnAwayAsync(Identity identity) =>
        database.WriteAsync(async tables =>
        {
            foreach (var person in await WithAnyKeyAsync(tables, identity.Keys))
                await RevokeAsync(tables, person.Id);
        });

    /// <summary>Ends all of a person's sign-ins and tokens.</summary>
    public Task RevokeAsync(Guid personId) => database.WriteAsync(tables => RevokeAsync(tables, personId));

    /// <summary>Gives one account's data sets, roles, tokens and keys to another, and removes it.</summary>
    public Task MergeAsync(Guid fromId, Guid intoId) =>
        database.WriteAsync(async tables =>
        {
            if (fromId == intoId)
                throw new InputException("Those are one account already. Give the ids of two.");
            var from = await tables.People.AsNoTracking().SingleAsync(row => row.Id == fromId);
            var into = await tables.People.SingleAsync(row => row.Id == intoId);
            SetKeys(into, [.. KeysOf(into), .. KeysOf(from)]);
            await MoveAsync(tables, fromId, intoId);
        });

    /// <summary>In order of name, and then of last sign-in.</summary>
    public async Task<IReadOnlyList<ListedPerson>> ListAsync()
    {
        var now = database.Now;
        var listed = await database.ReadAsync(tables =>
            SignedIn(tables)
                .Select(row => new ListedPerson(
                    new Person(row.Id, row.Name, row.Email),
                    row.SignedInAt,
                    tables.DataSets.Count(dataSet => dataSet.OwnerId == row.Id && dataSet.DeletedAt == null),
                    tables.Tokens.Count(token => token.PersonId == row.Id && token.ExpiresAt > now)
                ))
                .ToListAsync()
        );
        return
        [
            .. listed.OrderBy(one => one.Person.Name, StringComparer.OrdinalIgnoreCase).ThenBy(one => one.SignedInAt),
        ];
    }

    /// <exception cref="InputException">Nobody has that id or address, or several have the address.</exception>
    public async Task<Person> FindAsync(string idOrEmail)
    {
        var wanted = idOrEmail.Trim();
        var isId = Guid.TryParse(wanted, out var id);
        bool Matches(PersonRow row) =>
            isId ? row.Id == id : wanted != "" && row.Email.Equals(wanted, StringComparison.OrdinalIgnoreCase);

        var everyone = await database.ReadAsync(tables => SignedIn(tables).ToListAsync());
        var found = everyone.FindAll(Matches);
        var ids = string.Join(", ", found.Select(row => row.Id));
        return found switch
        {
            [var only] => Describe(only),
            [] => throw new InputException($"Nobody has signed in here as \"{wanted}\". Give an id or an address."),
            _ => throw new InputException($"Several accounts have the address {wanted}. Give the id of one: {ids}."),
        };
    }

    private static IQueryable<PersonRow> SignedIn(Tables tables) =>
        tables.People.Where(row => row.Id != Person.LocalId);

    private static Person Describe(PersonRow row) => new(row.Id, row.Name, row.Email);

    private static IEnumerable<Guid> KeysOf(PersonRow row)
    {
        var others = (row.IdentityKeys ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return others.Select(Guid.Parse).Prepend(row.Id);
    }

    private static void SetKeys(PersonRow row, IEnumerable<Guid> keys) =>
        row.IdentityKeys = string.Join(' ', keys.Except([row.Id]).Order());

    /// <summary>The one who signed in last comes first.</summary>
    private static async Task<List<PersonRow>> WithAnyKeyAsync(Tables tables, IReadOnlyList<Guid> keys)
    {
        var everyone = await SignedIn(tables).AsNoTracking().ToListAsync();
        List<PersonRow> Holding(IEnumerable<Guid> wanted) => everyone.FindAll(row => KeysOf(row).Any(wanted.Contains));

        // An old backup can bring back an account that was merged away, whose key only the survivor still has.
        var earlierKeys = Holding(keys).SelectMany(KeysOf).ToHashSet();
        return [.. Holding(earlierKeys).OrderByDescending(row => row.SignedInAt)];
    }

    /// <summary>Two tabs may sign a newcomer in at once.</summary>
    private static Task<int> AddAsync(Tables tables, Guid id) =>
        tables.Database.ExecuteSqlAsync(
            $"""INSERT INTO "People" ("Id", "Name", "Email") VALUES ({id}, '', '') ON CONFLICT ("Id") DO NOTHING"""
        );

    private static async Task RevokeAsync(Tables tables, Guid personId)
    {
        await tables.Tokens.Where(token => token.PersonId == personId).ExecuteDeleteAsync();
        await tables.Sessions.Where(session => session.PersonId == personId).ExecuteDeleteAsync();
        tables.Changes.Add(Sessions.Ended);
    }

    private static async Task MoveAsync(Tables tables, Guid from, Guid into)
    {
        var reachable = await AccessControl.Allowed(tables, from, Role.Viewer).Select(row => row.Id).ToListAsync();
        var dataSets = tables.DataSets.Where(row => row.OwnerId == from);
        var uploads = tables.Uploads.Where(row => row.OwnerId == from);
        var runs = tables.Runs.Where(row => row.StarterId == from);
        var tokens = tables.Tokens.Where(row => row.PersonId == from);

        await dataSets.ExecuteUpdateAsync(set => set.SetProperty(row => row.OwnerId, into));
        await uploads.ExecuteUpdateAsync(set => set.SetProperty(row => row.OwnerId, into));
        await runs.ExecuteUpdateAsync(set => set.SetProperty(row => row.StarterId, into));
        await tokens.ExecuteUpdateAsync(set => set.SetProperty(row => row.PersonId, into));
        await MoveSharesAsync(tables, from, into);
        await tables.People.Where(row => row.Id == from).ExecuteDeleteAsync();

        tables.Changes.Add(Sessions.Ended);
        tables.Changes.AddRange(reachable.Select(id => new Change(id, ChangeKind.Access)));
    }

    /// <summary>Of two roles on one data set the higher stays, and an owner needs none.</summary>
    private static async Task MoveSharesAsync(Tables tables, Guid from, Guid into)
    {
        var ofEither = tables.Shares.Where(share => share.PersonId == from || share.PersonId == into);
        var outranked = ofEither.Where(share =>
            tables.DataSets.Any(dataSet => dataSet.Id == share.DataSetId && dataSet.OwnerId == into)
            || ofEither.Any(other =>
                other.DataSetId == share.DataSetId
                && (
                    other.Role > share.Role
                    || (other.Role == share.Role && share.PersonId == from && other.PersonId == into)
                )
            )
        );
        await outranked.ExecuteDeleteAsync();
        await ofEither.ExecuteUpdateAsync(set => set.SetProperty(share => share.PersonId, into));
    }
}
