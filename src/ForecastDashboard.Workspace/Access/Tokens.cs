using System.Security.Cryptography;
using System.Text;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Access;

/// <summary>A personal token, without its secret.</summary>
internal sealed record TokenInfo(
    Guid Id,
    string Name,
    bool IsReadOnly,
    DateTimeOffset CreatedAt,
    DateTimeOffset ExpiresAt,
    DateTimeOffset? UsedAt
);

/// <summary>A token as it is made, which is the only time that its secret is known.</summary>
internal sealed class NewToken(TokenInfo info, string secret)
{
    public TokenInfo Info => info;

    public string Secret => secret;
}

/// <summary>Whom a token acts for.</summary>
internal sealed record TokenHolder(Person Person, bool IsReadOnly);

/// <summary>My personal tokens, with which a script or a scheduled refresh has my access.</summary>
internal sealed class Tokens(Database database, AccessControl access)
{
    public const int MaxDays = 365;
    public const int MaxPerPerson = 50;

    /// <summary>Lets a person, or a scanner of secrets, tell what the text is.</summary>
    private const string Prefix = "fd_";

    /// <summary>256 random bits cannot be guessed, so a quick hash with no salt is enough.</summary>
    private const int SecretDigits = 64;

    /// <summary>The time of last use is only this exact, so that most requests write nothing.</summary>
    private static readonly TimeSpan UseResolution = TimeSpan.FromMinutes(10);

    /// <summary>Null where the secret is unknown, revoked or expired.</summary>
    public static async Task<TokenHolder?> FindHolderAsync(Database database, string secret)
    {
        var hash = HashOf(secret);
        var now = database.Now;
        var found = await database.ReadAsync(tables =>
        {
            var query =
                from token in tables.Tokens
                join person in tables.People on token.PersonId equals person.Id
                where token.Hash == hash && token.ExpiresAt > now
                select new { Token = token, Person = person };
            return query.SingleOrDefaultAsync();
        });
        if (found is null)
            return null;

        if (found.Token.UsedAt is null || now - found.Token.UsedAt > UseResolution)
            await NoteUseAsync(database, found.Token.Id, now);
        var author = Names.Fit($"{found.Person.Name} (token: {found.Token.Name})");
        return new TokenHolder(new Person(found.Person.Id, author, found.Person.Email), found.Token.IsReadOnly);
    }

    /// <summary>The newest first, expired ones included.</summary>
    public async Task<IReadOnlyList<TokenInfo>> ListAsync()
    {
        var rows = await database.ReadAsync(tables =>
            Mine(tables).OrderByDescending(row => row.CreatedAt).ToListAsync()
        );
        return rows.ConvertAll(Describe);
    }

    /// <exception cref="InputException">The name is empty or taken, or a limit is passed.</exception>
    public Task<NewToken> CreateAsync(string name, bool isReadOnly, int days) =>
        database.WriteAsync(async tables =>
        {
            var clean = Names.Require(name, "token");
            if (access.IsAlone)
                throw new InputException("A dashboard without sign-in needs no token.");
            if (days is < 1 or > MaxDays)
                throw new InputException($"A token lasts from 1 to {MaxDays} days.");
            if (await Mine(tables).AnyAsync(row => row.Name == clean))
                throw new InputException($"You have a token named \"{clean}\". Choose another name, or revoke it.");
            EngineLimits.Require(
                await Mine(tables).CountAsync() + 1,
                MaxPerPerson,
                "one person's tokens",
                "Revoke one."
            );

            var secret = Prefix + RandomNumberGenerator.GetHexString(SecretDigits, lowercase: true);
            var now = database.Now;
            var token = new TokenRow
            {
                Id = Guid.NewGuid(),
                PersonId = access.Me.Id,
                Name = clean,
                Hash = HashOf(secret),
                IsReadOnly = isReadOnly,
                CreatedAt = now,
                ExpiresAt = now.AddDays(days),
            };
            tables.Tokens.Add(token);
            return new NewToken(Describe(token), secret);
        });

    /// <summary>Someone else's token stays, whoever asks.</summary>
    public Task RevokeAsync(TokenInfo token) =>
        database.WriteAsync(tables => Mine(tables).Where(row => row.Id == token.Id).ExecuteDeleteAsync());

    private static string HashOf(string secret) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    private static TokenInfo Describe(TokenRow row) =>
        new(row.Id, row.Name, row.IsReadOnly, row.CreatedAt, row.ExpiresAt, row.UsedAt);

    private static async Task NoteUseAsync(Database database, Guid id, DateTimeOffset now)
    {
        try
        {
            await database.WriteAsync(tables =>
                tables
                    .Tokens.Where(row => row.Id == id)
                    .ExecuteUpdateAsync(set => set.SetProperty(row => row.UsedAt, now))
            );
        }
        catch (StorageException)
        {
            // A full disk must not stop a feed that only reads.
        }
    }

    private IQueryable<TokenRow> Mine(Tables tables)
    {
        var me = access.Me.Id;
        return tables.Tokens.Where(row => row.PersonId == me);
    }
}
