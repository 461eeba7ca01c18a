using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Services;

/// <summary>Something published, with the small <paramref name="Summary"/> that lists show in place of its content.</summary>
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
    /// <summary>The caller chooses <paramref name="id"/> once, so that a repeated call publishes nothing more and returns the first.</summary>
    public async Task<Publication<TSummary>> PublishAsync<TSummary, TContent>(
        Guid id,
        Guid dataSetId,
        string kind,
        string name,
        TSummary summary,
        TContent content
    )
    {
        name = Names.Require(name, kind);
        async Task<PublicationRow?> EarlierAsync(Tables tables)
        {
            var ofKind = tables.Publications.Where(row => row.DataSetId == dataSetId && row.Kind == kind);
            return await ofKind.SingleOrDefaultAsync(row => row.Id == id)
                ?? (
                    await ofKind.AnyAsync(row => row.Name == name)
                        ? throw new InputException(
                            $"A {kind} named \"{name}\" is already published, and cannot be changed. Choose another name."
                        )
                        : null
                );
        }

        if (await access.ReadAsync(dataSetId, EarlierAsync, Role.Editor) is { } earlier)
            return Describe<TSummary>(earlier);

        using var activity = Telemetry.Source.StartActivity("publish");
        return await blobs.PackAsync(content, async blobId =>
        {
            var published = await access.WriteAsync(dataSetId, Role.Editor, ChangeKind.Publication, async tables =>
                await EarlierAsync(tables)
                ?? tables
                    .Publications.Add(
                        new PublicationRow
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
                        }
                    )
                    .Entity
            );
            if (published.BlobId != blobId)
                await blobs.DiscardAsync(blobId);
            return Describe<TSummary>(published);
        });
    }

    /// <summary>The oldest first.</summary>
    public Task<IReadOnlyList<Publication<TSummary>>> ListAsync<TSummary>(Guid dataSetId, string kind) =>
        access.ReadAsync<IReadOnlyList<Publication<TSummary>>>(dataSetId, async tables =>
            (
                await tables
                    .Publications.Where(row => row.DataSetId == dataSetId && row.Kind == kind)
                    .OrderBy(row => row.Number)
                    .ToListAsync()
            ).ConvertAll(Describe<TSummary>)
        );

    public async Task<TContent> ReadAsync<TContent>(Guid id) =>
        await blobs.UnpackAsync<TContent>(
            (
                await access.FindAsync(tables => tables.Publications.Where(row => row.Id == id), row => row.DataSetId)
            ).BlobId
        );

    private static Publication<TSummary> Describe<TSummary>(PublicationRow row) =>
        new(row.Id, row.Name, StoredJson.Read<TSummary>(row.Summary), row.Author, row.PublishedAt);
}
