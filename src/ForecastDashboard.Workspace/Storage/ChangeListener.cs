using ForecastDashboard.Workspace.Basics;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace ForecastDashboard.Workspace.Storage;

/// <summary>
/// Carries changes between the processes that share a PostgreSQL database, by LISTEN and NOTIFY. A pooler in
/// transaction mode accepts LISTEN and then delivers nothing. So the process keeps sending itself a probe, and polls
/// for as long as it does not hear it.
/// </summary>
internal sealed class ChangeListener(
    Database database,
    ChangeFeed changes,
    ChangePoller poller,
    ILogger<ChangeListener> logger
) : BackgroundService
{
    private const string Channel = "workspace_changes";

    /// <summary>A probe that is this many ticks late will not come.</summary>
    private const int TicksPerProbe = 3;

    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);

    private volatile bool _heardProbe;
    private volatile bool _missedChanges;

    /// <summary>Whether the last probe went unheard.</summary>
    public bool IsPolling { get; private set; }

    private string Probe => $"{changes.Origin} probe";

    /// <summary>Called inside the transaction, so others hear of a change exactly when it commits.</summary>
    public static async Task SendAsync(Tables tables, Guid origin)
    {
        foreach (var change in tables.Changes)
            await NotifyAsync(tables, $"{origin} {change.DataSetId} {change.Kind}");
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(ListenAsync(stoppingToken), ProbeAsync(stoppingToken));

    private static Task<int> NotifyAsync(Tables tables, string message) =>
        tables.Database.ExecuteSqlAsync($"SELECT pg_notify({Channel}, {message})");

    private async Task ListenAsync(CancellationToken stopping)
    {
        var settings = new NpgsqlConnectionStringBuilder(database.ConnectionString) { Pooling = false, KeepAlive = 10 };
        while (true)
        {
            try
            {
                await using var connection = new NpgsqlConnection(settings.ToString());
                connection.Notification += (_, notice) => Hear(notice.Payload);
                await connection.OpenAsync(stopping);
                await using (var listen = new NpgsqlCommand($"LISTEN {Channel}", connection))
                    await listen.ExecuteNonQueryAsync(stopping);

                _missedChanges = true;
                while (true)
                    await connection.WaitAsync(stopping);
            }
            catch (Exception failure) when (failure is not OperationCanceledException)
            {
                await Task.Delay(Tick, stopping);
            }
        }
    }

    private async Task ProbeAsync(CancellationToken stopping)
    {
        while (true)
        {
            await Task.Delay(Tick, stopping);
            try
            {
                await CatchUpAsync();
                _heardProbe = false;
                await database.ReadAsync(tables => NotifyAsync(tables, Probe));
                for (var tick = 0; tick < TicksPerProbe; tick++)
                {
                    await Task.Delay(Tick, stopping);
                    await CatchUpAsync();
                }

                SetPolling(!_heardProbe);
            }
            catch (Exception failure) when (failure is not OperationCanceledException)
            {
                _missedChanges = true;
            }
        }
    }

    private async Task CatchUpAsync()
    {
        if (Interlocked.Exchange(ref _missedChanges, false))
            await poller.AnnounceEverythingAsync();
        else if (IsPolling)
            await poller.PollAsync();
    }

    private void SetPolling(bool isPolling)
    {
        if (isPolling == IsPolling)
            return;
        if (isPolling)
            Logs.NotificationsLost(logger);
        else
            Logs.NotificationsBack(logger);
        IsPolling = isPolling;
        _missedChanges = true;
    }

    private void Hear(string message)
    {
        if (message == Probe)
            _heardProbe = true;
        if (message.Split(' ') is not [var origin, var dataSet, var kind])
            return;

        var isOwn = origin == changes.Origin.ToString();
        if (!isOwn && Guid.TryParse(dataSet, out var id) && Enum.TryParse<ChangeKind>(kind, out var parsed))
            changes.Announce(new Change(id, parsed));
    }
}
