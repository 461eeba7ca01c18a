using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Access;

/// <summary>The sign-ins that have not been ended. They are rows, so every server sees one end, and for good.</summary>
internal sealed class Sessions(Database database, ChangeFeed changes)
{
    /// <summary>
    /// A row outlives its cookie, so that a sign-in that has run out is not taken for one that was ended.
    /// </summary>
    private static readonly TimeSpan KeptAfterExpiry = TimeSpan.FromDays(1);

    /// <summary>Says that some sign-in has ended. It names no data set.</summary>
    public static Change Ended { get; } = new(Guid.Empty, ChangeKind.Access);

    /// <returns>The new session's id.</returns>
    public Task<Guid> StartAsync(Guid personId, Guid browserId, DateTimeOffset expires) =>
        database.WriteAsync(async tables =>
        {
            var forgotten = database.Now - KeptAfterExpiry;
            await tables.Sessions.Where(row => row.ExpiresAt < forgotten).ExecuteDeleteAsync();

            var session = new SessionRow
            {
                Id = Guid.NewGuid(),
                PersonId = personId,
                BrowserId = browserId,
                ExpiresAt = expires,
            };
            tables.Sessions.Add(session);
            return session.Id;
        });

    /// <summary>
    /// Ends every session of a browser, which is known by its own id, by one of its sessions, or both.
    /// </summary>
    public Task EndAsync(Guid? browserId, Guid? sessionId) =>
        database.WriteAsync(async tables =>
        {
            var given = tables.Sessions.Where(row => row.Id == sessionId);
            var ofBrowser = tables.Sessions.Where(row =>
                row.BrowserId == browserId || given.Any(session => session.BrowserId == row.BrowserId)
            );
            if (await ofBrowser.ExecuteDeleteAsync() > 0)
                tables.Changes.Add(Ended);
        });

    public Task<bool> IsLiveAsync(Guid id) =>
        database.ReadAsync(tables => tables.Sessions.AnyAsync(row => row.Id == id));

    public Task<HashSet<Guid>> LiveAmongAsync(IReadOnlyCollection<Guid> ids) =>
        database.ReadAsync(tables =>
            tables.Sessions.Where(row => ids.Contains(row.Id)).Select(row => row.Id).ToHashSetAsync()
        );

    /// <summary>Calls <paramref name="handler"/> when a session may have ended, on this server or another.</summary>
    public IDisposable Watch(Func<Task> handler) => changes.Watch(change => change == Ended, _ => handler());
}
