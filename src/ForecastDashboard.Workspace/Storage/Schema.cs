using ForecastDashboard.Workspace.Basics;
using Hangfire.PostgreSql;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace ForecastDashboard.Workspace.Storage;

/// <summary>Creates the database, or brings it up to this release.</summary>
internal static class Schema
{
    /// <summary>The key of PostgreSQL's advisory lock: "Forecast" in ASCII.</summary>
    private const long MigrationLock = 0x466F7265_63617374;

    private const int LockRetries = 100;
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private static readonly TimeSpan LockRetryDelay = TimeSpan.FromMilliseconds(100);

    /// <exception cref="StorageException">
    /// The database is from a newer release, and has been left as it was.
    /// </exception>
    public static async Task PrepareAsync(Database database, string what = "workspace")
    {
        CreateFolder(database.Options.Folder);
        using var folderLock = database.Options.UsesPostgres ? null : await LockFolderAsync(database);
        await database.ReadAsync(async tables =>
        {
            await tables.Database.OpenConnectionAsync();
            if (database.Options.UsesPostgres)
                await tables.Database.ExecuteSqlAsync($"SELECT pg_advisory_lock({MigrationLock})");
            try
            {
                await MigrateAsync(tables, what);
            }
            finally
            {
                if (database.Options.UsesPostgres)
                    await tables.Database.ExecuteSqlAsync($"SELECT pg_advisory_unlock({MigrationLock})");
            }

            return true;
        });
    }

    /// <summary>Creates a folder that only this account can open.</summary>
    public static void CreateFolder(string folder)
    {
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(folder);
        else
            Directory.CreateDirectory(folder, OwnerOnly);
    }

    private static async Task MigrateAsync(Tables tables, string what)
    {
        var known = tables.Database.GetMigrations().ToList();
        var applied = (await tables.Database.GetAppliedMigrationsAsync()).ToList();
        if (applied.Except(known).Any())
            throw new StorageException(
                $"This {what} was saved by a newer release of Forecast Dashboard, "
                    + "and has been left untouched. Update this installation to open it."
            );

        if (tables is PostgresTables)
        {
            if (applied.Count < known.Count)
                await tables.Database.MigrateAsync();
            InstallJobTables(tables.Database.GetConnectionString()!);
        }
        else if (applied.Count < known.Count)
        {
            // EF Core's lock is a row, which a killed process leaves behind for ever. The folder's lock does its job.
            await tables.Database.ExecuteSqlRawAsync(
                "PRAGMA journal_mode = WAL; DROP TABLE IF EXISTS __EFMigrationsLock"
            );
            await tables.Database.MigrateAsync();
        }
    }

    /// <summary>Creates SQLite's file if there is none, and waits until no other process is migrating it.</summary>
    private static async Task<FileStream> LockFolderAsync(Database database)
    {
        static FileStream Open(string path, FileShare share) =>
            File.Open(path, FileMode.OpenOrCreate, FileAccess.Write, share);

        for (var attempt = 0; ; attempt++)
        {
            try
            {
                if (!File.Exists(database.FilePath))
                    await Open(database.FilePath, FileShare.ReadWrite).DisposeAsync();
                return Open(Path.Combine(database.Options.Folder, "migration.lock"), FileShare.None);
            }
            catch (IOException) when (attempt < LockRetries)
            {
                await Task.Delay(LockRetryDelay);
            }
        }
    }

    private static void InstallJobTables(string connectionString)
    {
        using var connection = new NpgsqlConnection(connectionString);
        connection.Open();
        PostgreSqlObjectsInstaller.Install(connection);
    }
}
