using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Services;

internal sealed record Logged<T>(int Number, T Value, string Author, DateTimeOffset At);

/// <summary>Who did what to a data set, and when. Entries are only ever added.</summary>
internal sealed class AuditLog(Database database, AccessControl access)
{
    public Task AppendAsync(Guid dataSetId, string kind, object entry) =>
        access.WriteAsync(dataSetId, Role.Editor, ChangeKind.Document, tables =>
            AddAsync(tables, database, access.Me, dataSetId, kind, entry)
        );

    /// <summary>The newest first.</summary>
    public async Task<IReadOnlyList<Logged<T>>> ReadAsync<T>(Guid dataSetId, string kind, int limit = int.MaxValue) =>
        await access.ReadAsync(dataSetId, async tables =>
        {
            var ofKind = tables.Log.Where(row => row.DataSetId == dataSetId && row.Kind == kind);
            var rows = await ofKind.OrderByDescending(row => row.Number).Take(limit).ToListAsync();
            return rows.ConvertAll(row => new Logged<T>(row.Number, StoredJson.Read<T>(row.Json), row.Author, row.At));
        });

    internal static async Task<LogRow> AddAsync(
        Tables tables,
        Database database,
        Person author,
        Guid dataSetId,
        string kind,
        object entry
    )
    {
        var lastNumber = await tables.Log.Where(row => row.DataSetId == dataSetId).MaxAsync(row => (int?)row.Number);
        var added = new LogRow
        {
            DataSetId = dataSetId,
            Number = (lastNumber ?? 0) + 1,
            Kind = kind,
            Json = Documents.Bounded(StoredJson.Write(entry), database.Options.Limits),
            Author = author.Name,
            At = database.Now,
        };
        tables.Log.Add(added);
        return added;
    }
}
