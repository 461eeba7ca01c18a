using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Services;

/// <summary>
/// Something published, with the small <paramref name="Summary"/> that lists show in place of its content.
/// </summary>
internal sealed record Publication<TSummary>(
    Guid Id,
    string Name,
    TSummary Summary,
    string Author,
    DateTimeOffset PublishedAt
);

/// <summary>Frozen, named values such as vintages. One is there whole or not at all, and nothing changes it.</summary>
internal sealed class Publications(Database database, Blobs blobs, AccessControl access)
{
    /// <summary>
    /// The caller chooses <paramref name="id"/> once, so that a repeated call publishes nothing more and returns the
    /// first.
    /// </summary>
    public async Task<Publication<TSummary>> PublishAsync<TSummary, TContent>(
        Guid id,
        Guid dataSetId,
        string kind,
        string name,
        TSummary summary,
        TContent content
    )
    {
        name = Names.Require(name, "version");
        Task<PublicationRow?> EarlierAsync(Tables tables) => FindEarlierAsync(tables, id, dataSetId, kind, name);

        async Task<PublicationRow> AddAsync(Tables tables, Guid blobId)
        {
            var added = new PublicationRow
            {
                Id = id,
                DataSetId = dataSetId,
                Number = await tables.Publications.CountAsync(row => row.DataSetId == dataSetId) + 1,
                Kind = kind,
                Name = name,
                Summary = Documents.Bounded(StoredJson.Write(summary), database.Options.Limits),
                BlobId = blobId,
                Author = access.Me.Name,
                PublishedAt = database.Now,
            };
            tables.Publications.Add(added);
            return added;
        }

        if (await access.ReadAsync(dataSetId, EarlierAsync, Role.Editor) is { } earlier)
            return Describe<TSummary>(earlier);

        using var activity = Telemetry.Source.StartActivity("publish");
        return await blobs.PackAsync(content, async blobId =>
        {
            // Another call may have published while the content was being stored.
            var published = await access.WriteAsync(dataSetId, Role.Editor, ChangeKind.Publication, async tables =>
                await EarlierAsync(tables) ?? await AddAsync(tables, blobId)
            );
            if (published.BlobId != blobId)
                await blobs.DiscardAsync(blobId);
            return Describe<TSummary>(published);
        });
    }

    /// <summary>The oldest first.</summary>
    public Task<IReadOnlyList<Publication<TSummary>>> ListAsync<TSummary>(Guid dataSetId, string kind) =>
        access.ReadAsync<IReadOnlyList<Publication<TSummary>>>(dataSetId, async tables =>
        {
            var rows = await OfKind(tables, dataSetId, kind).OrderBy(row => row.Number).ToListAsync();
            return rows.ConvertAll(Describe<TSummary>);
        });

    public async Task<TContent> ReadAsync<TContent>(Guid id)
    {
        var found = await access.FindAsync(
            tables => tables.Publications.Where(row => row.Id == id),
            row => row.DataSetId
        );
        return await blobs.UnpackAsync<TContent>(found.BlobId);
    }

    /// <summary>What an earlier call with this id published; null if there was none.</summary>
    /// <exception cref="InputException">Something else has the name.</exception>
    private static async Task<PublicationRow?> FindEarlierAsync(
        Tables tables,
        Guid id,
        Guid dataSetId,
        string kind,
        string name
    )
    {
        var ofKind = OfKind(tables, dataSetId, kind);
        var earlier = await ofKind.SingleOrDefaultAsync(row => row.Id == id);
        if (earlier is null && await ofKind.AnyAsync(row => row.Name == name))
            throw new InputException(
                $"A version named \"{name}\" is already published, and cannot be changed. Choose another name."
            );
        return earlier;
    }

    private static IQueryable<PublicationRow> OfKind(Tables tables, Guid dataSetId, string kind) =>
        tables.Publications.Where(row => row.DataSetId == dataSetId && row.Kind == kind);

    private static Publication<TSummary> Describe<TSummary>(PublicationRow row) =>
        new(row.Id, row.Name, StoredJson.Read<TSummary>(row.Summary), row.Author, row.PublishedAt);
}
