using ForecastDashboard.Workspace.Basics;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace ForecastDashboard.Workspace.Storage;

/// <summary>Creates the database, or brings it up to this release.</summary>
internal static class Schema
{
    /// <summary>The key of PostgreSQL's advisory lock: "Forecast" in ASCII.</summary>
    private const long MigrationLock = 0x466F7265_63617374;

    private const string MigrationLockName = "migration.lock";

    /// <summary>Stands beside SQLite's file from before it is made until it has tables.</summary>
    private const string NewWorkspaceMark = "workspace.new";

    private const int LockRetries = 600;
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private static readonly TimeSpan LockRetryDelay = TimeSpan.FromMilliseconds(100);

    /// <exception cref="StorageException">
    /// The database is from a newer release, is an empty file or cannot be written, and has been left as it was.
    /// </exception>
    public static Task PrepareAsync(Database database, string what = "workspace")
    {
        if (!database.Options.UsesPostgres)
            return PrepareSqliteAsync(database, what);
        CreateFolder(database.Options.Folder);
        return PreparePostgresAsync(database, what);
    }

    /// <summary>Creates a folder that only this account can open.</summary>
    public static void CreateFolder(string folder) => Write(folder, () =>
        {
            if (OperatingSystem.IsWindows())
                Directory.CreateDirectory(folder);
            else
                Directory.CreateDirectory(folder, OwnerOnly);
        });

    /// <summary>Creates the folder if need be, and tries writing in it.</summary>
    public static void RequireWritable(string folder)
    {
        CreateFolder(folder);
        var probe = Path.Combine(folder, $".probe-{Guid.NewGuid():N}");
        Write(folder, () => File.Create(probe, bufferSize: 1, FileOptions.DeleteOnClose).Dispose());
    }

    private static Task<bool> PreparePostgresAsync(Database database, string what) =>
        database.ReadAsync(async tables =>
        {
            // The lock is a transaction's, since a pooler may hand a session's lock on to another client for good.
            await using var connection = new NpgsqlConnection(database.ConnectionString);
            await connection.OpenAsync();
            await using var transaction = await connection.BeginTransactionAsync();
            await using (var takeLock = new NpgsqlCommand($"SELECT pg_advisory_xact_lock({MigrationLock})", connection))
                await takeLock.ExecuteNonQueryAsync();

            var isBehind = await IsBehindAsync(tables, what);
            JobTables.Install(database.ConnectionString);
            if (isBehind)
            {
                await JobTables.RemoveQueuedAsync(tables);
                await tables.Database.MigrateAsync();
            }

            return true;
        });

    private static async Task PrepareSqliteAsync(Database database, string what)
    {
        var folder = database.Options.Folder;
        RequireWritable(folder);
        await using var folderLock = await LockFolderAsync(folder);

        var mark = Path.Combine(folder, NewWorkspaceMark);
        CreateFile(database.FilePath, mark);
        await database.ReadAsync(async tables =>
        {
            await tables.Database.OpenConnectionAsync();
            if (!await IsBehindAsync(tables, what))
                return true;

            // EF Core's lock is a row, which a killed process leaves behind for ever. The folder's lock does its job.
            await tables.Database.ExecuteSqlRawAsync(
                "PRAGMA journal_mode = WAL; DROP TABLE IF EXISTS __EFMigrationsLock"
            );
            await tables.Database.MigrateAsync();
            return true;
        });
        File.Delete(mark);
    }

    /// <summary>SQLite takes a file of no bytes for a new database, which would hide the loss of the old one.</summary>
    private static void CreateFile(string path, string mark)
    {
        var file = new FileInfo(path);
        if (!file.Exists)
        {
            File.WriteAllBytes(mark, []);
            File.WriteAllBytes(path, []);
        }
        else if (file.Length == 0 && !File.Exists(mark))
        {
            throw new StorageException(
                $"The database {path} is an empty file, as after a copy or a sync that failed, and has been left so. "
                    + "Put a whole copy in its place. Or remove it, and then restore a backup or start afresh."
            );
        }
    }

    private static async Task<bool> IsBehindAsync(Tables tables, string what)
    {
        var known = tables.Database.GetMigrations().ToList();
        var applied = (await tables.Database.GetAppliedMigrationsAsync()).ToList();
        if (applied.Except(known).Any())
            throw new StorageException(
                $"This {what} was saved by a newer release of Forecast Dashboard, "
                    + "and has been left untouched. Update this installation to open it."
            );
        return applied.Count < known.Count;
    }

    /// <summary>Waits until no other process is migrating SQLite's file.</summary>
    private static async Task<FileStream> LockFolderAsync(string folder)
    {
        for (var attempt = 0; attempt < LockRetries; attempt++)
        {
            if (FolderLock.TryTake(folder, MigrationLockName) is { } taken)
                return taken;
            await Task.Delay(LockRetryDelay);
        }

        throw new StorageException(
            $"Another program is bringing the workspace in {Path.GetFullPath(folder)} up to date. "
                + "Try again when it has finished."
        );
    }

    private static void Write(string folder, Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw StorageFailure.Unwritable(folder);
        }
    }
}
