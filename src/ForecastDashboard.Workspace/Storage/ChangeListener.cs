using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;
using Npgsql;

namespace ForecastDashboard.Workspace.Storage;

/// <summary>Carries changes between the processes that share a PostgreSQL database, by LISTEN and NOTIFY.</summary>
internal sealed class ChangeListener(Database database, ChangeFeed changes) : BackgroundService
{
    private const string Channel = "workspace_changes";

    /// <summary>Called inside the transaction, so others hear of a change exactly when it commits.</summary>
    public static async Task SendAsync(Tables tables, Guid origin)
    {
        foreach (var change in tables.Changes)
        {
            var message = $"{origin} {change.DataSetId} {change.Kind}";
            await tables.Database.ExecuteSqlAsync($"SELECT pg_notify({Channel}, {message})");
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var settings = new NpgsqlConnectionStringBuilder(database.ConnectionString) { Pooling = false, KeepAlive = 10 };
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await using var connection = new NpgsqlConnection(settings.ToString());
                connection.Notification += (_, notice) => Hear(notice.Payload);
                await connection.OpenAsync(stoppingToken);
                await using (var listen = new NpgsqlCommand($"LISTEN {Channel}", connection))
                    await listen.ExecuteNonQueryAsync(stoppingToken);

                await AnnounceEverythingAsync();
                while (true)
                    await connection.WaitAsync(stoppingToken);
            }
            catch (Exception failure) when (failure is not OperationCanceledException)
            {
                await Task.Delay(TimeSpan.FromSeconds(1), stoppingToken);
            }
        }
    }

    private void Hear(string message)
    {
        if (message.Split(' ') is not [var origin, var dataSet, var kind])
            return;

        var isOwn = origin == changes.Origin.ToString();
        if (!isOwn && Guid.TryParse(dataSet, out var id) && Enum.TryParse<ChangeKind>(kind, out var parsed))
            changes.Announce(new Change(id, parsed));
    }

    /// <summary>Anything may have changed while nobody was listening.</summary>
    private async Task AnnounceEverythingAsync()
    {
        var ids = await database.ReadAsync(tables => tables.DataSets.Select(dataSet => dataSet.Id).ToListAsync());
        foreach (var id in ids)
        {
            foreach (var kind in Enum.GetValues<ChangeKind>())
                changes.Announce(new Change(id, kind));
        }
    }
}
