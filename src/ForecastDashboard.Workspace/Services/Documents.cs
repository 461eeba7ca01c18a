using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Services;

/// <summary>A saved value. Its <paramref name="Revision"/> is what the next save must name.</summary>
internal sealed record Document<T>(string Name, T Value, int Revision, string Author, DateTimeOffset SavedAt);

/// <summary>A data set's settings, plans, scenarios and budget: JSON values, each found by a kind and a name.</summary>
internal sealed class Documents(Database database, AccessControl access)
{
    public Task<Document<T>?> GetAsync<T>(Guid dataSetId, string kind, string name = "") =>
        access.ReadAsync(dataSetId, async tables =>
        {
            // No document has such a name, and PostgreSQL would refuse some of them in a query.
            if (Names.Fit(name) != name)
                return null;
            var row = await Existing(tables, dataSetId, kind).SingleOrDefaultAsync(document => document.Name == name);
            return row is null ? null : Describe<T>(row);
        });

    /// <summary>In order of name.</summary>
    public Task<IReadOnlyList<Document<T>>> ListAsync<T>(Guid dataSetId, string kind) =>
        access.ReadAsync<IReadOnlyList<Document<T>>>(dataSetId, async tables =>
        {
            var rows = await Existing(tables, dataSetId, kind).ToListAsync();
            return [.. rows.OrderBy(row => row.Name, StringComparer.OrdinalIgnoreCase).Select(Describe<T>)];
        });

    /// <summary>
    /// Saves over the revision that the caller read, or 0 where it found none. <paramref name="logEntry"/> joins the
    /// log of the same kind in the same transaction.
    /// </summary>
    /// <exception cref="StaleException">Someone has saved since, and their work is kept.</exception>
    public async Task<Document<T>> SaveAsync<T>(
        Guid dataSetId,
        string kind,
        string name,
        T value,
        int expectedRevision,
        object? logEntry = null
    )
    {
        if (name != "" && Names.Require(name, kind) != name)
            throw new InputException("A name cannot start or end with a space, or hold a tab or a line break.");
        var json = Bounded(StoredJson.Write(value), database.Options.Limits);
        var row = await ReplaceAsync(dataSetId, kind, name, json, expectedRevision, logEntry);
        return new Document<T>(name, value, row.Revision, row.Author, row.SavedAt);
    }

    /// <exception cref="StaleException">Someone has saved since, and their work is kept.</exception>
    public Task DeleteAsync(Guid dataSetId, string kind, string name, int expectedRevision, object? logEntry = null) =>
        ReplaceAsync(dataSetId, kind, name, null, expectedRevision, logEntry);

    internal static string Bounded(string json, WorkspaceLimits limits) =>
        json.Length <= limits.DocumentMegabytes * WorkspaceLimits.Megabyte
            ? json
            : throw new InputException(
                $"The limit on a saved plan, budget or setting is {limits.DocumentMegabytes} MB, "
                    + "and this is larger. Make it smaller, or raise Limits:DocumentMegabytes in appsettings.json."
            );

    private Task<DocumentRow> ReplaceAsync(
        Guid dataSetId,
        string kind,
        string name,
        string? json,
        int expectedRevision,
        object? logEntry
    ) => access.WriteAsync(dataSetId, Role.Editor, ChangeKind.Document, async tables =>
        {
            var row = await OfKind(tables, dataSetId, kind).SingleOrDefaultAsync(document => document.Name == name);
            if (row is null)
            {
                row = new DocumentRow
                {
                    DataSetId = dataSetId,
                    Kind = kind,
                    Name = name,
                };
                tables.Documents.Add(row);
            }

            RequireRevision(row, expectedRevision);
            row.Json = json;
            row.Revision++;
            row.Author = access.Me.Name;
            row.SavedAt = database.Now;
            if (logEntry is not null)
                await AuditLog.AddAsync(tables, database, access.Me, dataSetId, kind, logEntry);
            return row;
        });

    private static IQueryable<DocumentRow> OfKind(Tables tables, Guid dataSetId, string kind) =>
        tables.Documents.Where(row => row.DataSetId == dataSetId && row.Kind == kind);

    /// <summary>A deleted document keeps its row, with no JSON, so that its revisions go on counting.</summary>
    private static IQueryable<DocumentRow> Existing(Tables tables, Guid dataSetId, string kind) =>
        OfKind(tables, dataSetId, kind).Where(row => row.Json != null);

    private static void RequireRevision(DocumentRow row, int expected)
    {
        var current = row.Json is null ? 0 : row.Revision;
        if (current == expected)
            return;

        var action = row.Json is null ? "deleted" : "changed";
        var cause = row.Revision == 0 ? "This is no longer there" : $"{row.Author} {action} this in another tab";
        throw new StaleException(
            $"{cause}, so your change was not saved. Look at the latest version and make your change again."
        );
    }

    private static Document<T> Describe<T>(DocumentRow row) =>
        new(row.Name, StoredJson.Read<T>(row.Json!), row.Revision, row.Author, row.SavedAt);
}
