using System.Text.Json;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Testing;

internal static class StoredRows
{
    /// <summary>These open one server alone, so no backup carries them.</summary>
    private static readonly string[] Credentials = [nameof(Tables.Sessions), nameof(Tables.Tokens)];

    /// <summary>Every row of every other table as text, in an order that does not depend on the database.</summary>
    public static Task<SortedDictionary<string, List<string>>> RowsAsync(this Database database) =>
        database.SnapshotAsync(tables =>
        {
            var rows = typeof(Tables)
                .GetProperties()
                .Where(table => table.PropertyType.IsAssignableTo(typeof(IQueryable<object>)))
                .Where(table => !Credentials.Contains(table.Name))
                .ToDictionary(
                    table => table.Name,
                    table =>
                        ((IQueryable<object>)table.GetValue(tables))
                            .AsEnumerable()
                            .Select(row => JsonSerializer.Serialize(row))
                            .Order(StringComparer.Ordinal)
                            .ToList()
                );
            return Task.FromResult(new SortedDictionary<string, List<string>>(rows, StringComparer.Ordinal));
        });

    public static Task ExecuteAsync(this Database database, string sql) =>
        database.WriteAsync(tables => tables.Database.ExecuteSqlRawAsync(sql));

    public static async Task<byte[]> BytesAsync(this Uploads uploads, Guid id)
    {
        await using var stream = await uploads.OpenAsync(id);
        var bytes = new byte[stream.Length];
        await stream.ReadExactlyAsync(bytes);
        return bytes;
    }
}
