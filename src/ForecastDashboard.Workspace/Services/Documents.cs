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
            Names.Fit(name) == name
            && await OfKind(tables, dataSetId, kind).SingleOrDefaultAsync(row => row.Name == name && row.Json != null)
                is { } row
                ? Describe<T>(row)
                : null
        );

    /// <summary>In order of name.</summary>
    public Task<IReadOnlyList<Document<T>>> ListAsync<T>(Guid dataSetId, string kind) =>
        access.ReadAsync<IReadOnlyList<Document<T>>>(dataSetId, async tables =>
            [
                .. (await OfKind(tables, dataSetId, kind).Where(row => row.Json != null).ToListAsync())
                    .OrderBy(row => row.Name, StringComparer.OrdinalIgnoreCase)
                    .Select(Describe<T>),
            ]
        );

    /// <summary>
    /// Saves over the revision that the caller read, or 0 where it found none. <paramref name="logEntry"/> joins the log of
    /// the same kind in the same transaction.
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
        var row = await ReplaceAsync(
            dataSetId,
            kind,
            name,
            Bounded(StoredJson.Write(value), database.Options.Limits),
            expectedRevision,
            logEntry
        );
        return new Document<T>(name, value, row.Revision, row.Author, row.SavedAt);
    }

    /// <exception cref="StaleException">Someone has saved since, and their work is kept.</exception>
    public Task DeleteAsync(Guid dataSetId, string kind, string name, int expectedRevision, object? logEntry = null) =>
        ReplaceAsync(dataSetId, kind, name, null, expectedRevision, logEntry);

    internal static string Bounded(string json, WorkspaceLimits limits) =>
        json.Length <= limits.DocumentMegabytes * WorkspaceLimits.Megabyte
            ? json
            : throw new InputException(
                $"The limit on a saved plan, budget or setting is {limits.DocumentMegabytes} MB, and this is larger. Make it smaller, or raise Limits:DocumentMegabytes in appsettings.json."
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
            var row = await OfKind(tables, dataSetId, kind).SingleOrDefaultAsync(document => document.Name == name)
                ?? tables
                    .Documents.Add(
                        new DocumentRow
                        {
                            DataSetId = dataSetId,
                            Kind = kind,
                            Name = name,
                        }
                    )
                    .Entity;
            if (expectedRevision != (row.Json is null ? 0 : row.Revision))
            {
                var what =
                    row.Revision == 0
                        ? "This is no longer there"
                        : $"{row.Author} {(row.Json is null ? "deleted" : "changed")} this in another tab";
                throw new StaleException(
                    $"{what}, so your change was not saved. Look at the latest version and make your change again."
                );
            }

            (row.Json, row.Revision, row.Author, row.SavedAt) = (json, row.Revision + 1, access.Me.Name, database.Now);
            if (logEntry is not null)
                await AuditLog.AddAsync(tables, database, access.Me, dataSetId, kind, logEntry);
            return row;
        });

    private static IQueryable<DocumentRow> OfKind(Tables tables, Guid dataSetId, string kind) =>
        tables.Documents.Where(row => row.DataSetId == dataSetId && row.Kind == kind);

    private static Document<T> Describe<T>(DocumentRow row) =>
        new(row.Name, StoredJson.Read<T>(row.Json!), row.Revision, row.Author, row.SavedAt);
}
