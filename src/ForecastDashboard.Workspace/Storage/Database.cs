using System.Data;
using ForecastDashboard.Workspace.Basics;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace ForecastDashboard.Workspace.Storage;

/// <summary>
/// The way to the database. Each write is one transaction that is on disk before it returns, and each failure of the
/// database becomes a <see cref="StorageException"/>.
/// </summary>
internal sealed class Database(WorkspaceOptions options, ChangeFeed changes, TimeProvider clock) : IDisposable
{
    public const string FileName = "workspace.db";

    // SQLite has one writer, and would have the others sleep and retry on their threads.
    private readonly SemaphoreSlim? _writer = options.UsesPostgres ? null : new(1);

    public WorkspaceOptions Options => options;

    /// <summary>The time in whole microseconds, which is what both databases keep.</summary>
    public DateTimeOffset Now
    {
        get
        {
            var ticks = clock.GetUtcNow().UtcTicks;
            return new(ticks - (ticks % TimeSpan.TicksPerMicrosecond), TimeSpan.Zero);
        }
    }

    public string FilePath { get; } = FilePathOf(options);

    public string ConnectionString { get; } =
        options.UsesPostgres ? PostgresConnectionString(options.Postgres) : SqliteConnectionString(FilePathOf(options));

    public Task<T> ReadAsync<T>(Func<Tables, Task<T>> read) =>
        Task.Run(async () =>
        {
            try
            {
                await using var tables = Open();
                tables.ChangeTracker.QueryTrackingBehavior = QueryTrackingBehavior.NoTracking;
                return await read(tables);
            }
            catch (Exception failure) when (Explain(failure) is { } explained)
            {
                throw explained;
            }
        });

    /// <summary>Reads the database as it stood at one moment, and holds up no writer.</summary>
    public Task<T> SnapshotAsync<T>(Func<Tables, Task<T>> read) =>
        ReadAsync(async tables =>
        {
            await tables.Database.OpenConnectionAsync();
            var connection = tables.Database.GetDbConnection();
            await using var transaction = connection is SqliteConnection sqlite
                ? sqlite.BeginTransaction(deferred: true)
                : await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead);
            await tables.Database.UseTransactionAsync(transaction);
            return await read(tables);
        });

    public async Task<T> WriteAsync<T>(Func<Tables, Task<T>> write)
    {
        if (_writer is not null)
            await _writer.WaitAsync().ConfigureAwait(false);
        T result;
        List<Change> made;
        try
        {
            (result, made) = await ReadAsync(tables => CommitAsync(tables, write)).ConfigureAwait(false);
        }
        finally
        {
            _writer?.Release();
        }

        made.ForEach(changes.Announce);
        return result;
    }

    public Task WriteAsync(Func<Tables, Task> write) =>
        WriteAsync(async tables =>
        {
            await write(tables);
            return true;
        });

    /// <summary>
    /// A write whose loss in a crash does no harm, such as progress. PostgreSQL does not wait for it to reach the disk.
    /// </summary>
    public Task<T> WriteUnflushedAsync<T>(Func<Tables, Task<T>> write) =>
        WriteAsync(async tables =>
        {
            if (options.UsesPostgres)
                await tables.Database.ExecuteSqlRawAsync("SET LOCAL synchronous_commit = off");
            return await write(tables);
        });

    public Task PingAsync() => ReadAsync(tables => tables.People.AnyAsync());

    public void Dispose() => ClearPool();

    private async Task<(T Result, List<Change> Made)> CommitAsync<T>(Tables tables, Func<Tables, Task<T>> write)
    {
        tables.ChangeTracker.QueryTrackingBehavior = QueryTrackingBehavior.TrackAll;
        await using var transaction = await tables.Database.BeginTransactionAsync();
        var result = await write(tables);
        await tables.SaveChangesAsync();
        if (options.UsesPostgres)
            await ChangeListener.SendAsync(tables, changes.Origin);
        await transaction.CommitAsync();
        return (result, tables.Changes);
    }

    private Tables Open()
    {
        if (options.UsesPostgres)
            return new PostgresTables(ConnectionString);

        // A pooled connection would go on writing to a file that has been removed, and acknowledge what is already
        // lost.
        if (File.Exists(FilePath))
            return OpenSqlite();
        ClearPool();
        throw new StorageException(
            $"The database {FilePath} is missing, so nothing can be read or saved. "
                + "Put it back and try again, or restore a backup."
        );
    }

    private SqliteTables OpenSqlite()
    {
        var tables = new SqliteTables(ConnectionString);
        var connection = (SqliteConnection)tables.Database.GetDbConnection();

        // On macOS a plain fsync leaves the write in the drive's cache. Other systems ignore this setting.
        connection.StateChange += (_, change) =>
        {
            if (change.CurrentState == ConnectionState.Open)
                SQLitePCL.raw.sqlite3_exec(connection.Handle, "PRAGMA fullfsync = ON");
        };
        return tables;
    }

    private void ClearPool()
    {
        if (options.UsesPostgres)
        {
            using var connection = new NpgsqlConnection(ConnectionString);
            NpgsqlConnection.ClearPool(connection);
        }
        else
        {
            using var connection = new SqliteConnection(ConnectionString);
            SqliteConnection.ClearPool(connection);
        }
    }

    private StorageException? Explain(Exception failure)
    {
        if (StorageFailure.Explain(failure) is not { } message)
            return null;

        // Connections from before an outage would each fail once more.
        ClearPool();
        return new StorageException(message);
    }

    private static string FilePathOf(WorkspaceOptions options) =>
        Path.GetFullPath(Path.Combine(options.Folder, FileName));

    private static string SqliteConnectionString(string path) =>
        new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Mode = SqliteOpenMode.ReadWrite,
            ForeignKeys = true,
        }.ToString();

    private static string PostgresConnectionString(string text)
    {
        try
        {
            var connection = new NpgsqlConnectionStringBuilder(text) { IncludeErrorDetail = false };

            // Trying Kerberos first prints an error wherever its library is not installed.
            if (!connection.ShouldSerialize("GSS Encryption Mode"))
                connection.GssEncryptionMode = GssEncryptionMode.Disable;
            return string.IsNullOrEmpty(connection.Host)
                ? throw new ArgumentException("No host.", nameof(text))
                : connection.ToString();
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new StorageException(
                "Workspace:Postgres is not a connection string. "
                    + "Write it like \"Host=db;Database=forecasts;Username=forecasts;Password=...\"."
            );
        }
    }
}
