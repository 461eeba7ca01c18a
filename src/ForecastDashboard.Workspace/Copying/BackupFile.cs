using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging.Abstractions;

namespace ForecastDashboard.Workspace.Copying;

/// <summary>
/// A backup is a SQLite workspace in one file, whichever database it was taken from. So the migrations that bring an
/// old workspace up to date do the same for an old backup. It is built or read in a private folder, which goes on
/// disposal.
/// </summary>
internal sealed class BackupFile : IDisposable
{
    public const string FolderPrefix = ".backup-in-progress-";

    private const string Damaged =
        "This is not a whole backup of Forecast Dashboard: it is another kind of file, "
        + "or was cut short or damaged. Nothing was restored. Use another copy.";

    private BackupFile(string parent)
    {
        var options = new WorkspaceOptions { Folder = Path.Combine(parent, $"{FolderPrefix}{Guid.NewGuid():N}") };
        Database = new(options, new ChangeFeed(NullLogger<ChangeFeed>.Instance), TimeProvider.System);
    }

    public Database Database { get; }

    /// <summary>
    /// Copies the data sets as they stood at one moment, while work goes on, and passes the finished file's path to
    /// <paramref name="take"/>.
    /// </summary>
    public static async Task<int> WriteAsync(
        Database source,
        Func<Tables, IQueryable<DataSetRow>> dataSets,
        string workFolder,
        Action<string> take,
        CancellationToken cancellation
    )
    {
        using var activity = Telemetry.Source.StartActivity("back up");
        using var file = new BackupFile(workFolder);
        await Schema.PrepareAsync(file.Database);

        // With no write-ahead log, the one file is all there is.
        await file.Database.ReadAsync(tables => tables.Database.ExecuteSqlRawAsync("PRAGMA journal_mode = DELETE"));
        var count = await source.SnapshotAsync(from =>
            file.Database.WriteAsync(async to =>
            {
                var ids = await dataSets(from).Select(dataSet => dataSet.Id).ToListAsync();
                await new RowCopier(from, to, NewIds.None, cancellation).CopyAsync(ids);
                return ids.Count;
            })
        );
        file.Database.Dispose();
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(file.Database.FilePath, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        take(file.Database.FilePath);
        return count;
    }

    /// <summary>Takes a copy of the backup, checks it, and brings it up to this release.</summary>
    public static async Task<BackupFile> OpenAsync(Stream content, string workFolder, CancellationToken cancellation)
    {
        var file = new BackupFile(workFolder);
        try
        {
            Schema.CreateFolder(file.Database.Options.Folder);
            await using (var copy = File.Create(file.Database.FilePath))
                await content.CopyToAsync(copy, cancellation);
            if (!await file.Database.ReadAsync(file.IsWholeAsync))
                throw new InputException(Damaged);
            await Schema.PrepareAsync(file.Database, "backup");
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>The id of the data set that has this name or id in the backup.</summary>
    /// <exception cref="InputException">There is none, or there are several.</exception>
    public async Task<Guid> FindAsync(string nameOrId)
    {
        bool IsNamed(DataSetRow row) =>
            nameOrId.Equals(row.Name, StringComparison.OrdinalIgnoreCase)
            || nameOrId.Equals(row.Id.ToString(), StringComparison.OrdinalIgnoreCase);

        var all = await Database.ReadAsync(tables => tables.DataSets.OrderBy(row => row.Name).ToListAsync());
        var found = all.FindAll(IsNamed);
        var names = string.Join(", ", all.Select(row => $"\"{row.Name}\"").DefaultIfEmpty("none"));
        var ids = string.Join(", ", found.Select(row => row.Id));
        return found switch
        {
            [var only] => only.Id,
            [] => throw new InputException($"The backup has no data set \"{nameOrId}\". Those in it are: {names}."),
            _ => throw new InputException($"Several data sets are called \"{nameOrId}\". Give the id of one: {ids}."),
        };
    }

    public void Dispose()
    {
        Database.Dispose();
        if (Directory.Exists(Database.Options.Folder))
            Directory.Delete(Database.Options.Folder, recursive: true);
    }

    private async Task<bool> IsWholeAsync(Tables tables)
    {
        const string LengthQuery = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size";
        var sqlite = tables.Database;
        try
        {
            var verdict = await sqlite.SqlQueryRaw<string>("PRAGMA integrity_check(1)").ToListAsync();
            if (verdict is not ["ok"])
                return false;

            // A file that is cut inside its last page passes SQLite's own check.
            var lengths = await sqlite.SqlQueryRaw<long>(LengthQuery).ToListAsync();
            if (lengths is not [var length] || length != new FileInfo(Database.FilePath).Length)
                return false;

            // Any workspace has the first migration, which another program's database lacks.
            var applied = await sqlite.GetAppliedMigrationsAsync();
            return applied.Contains(sqlite.GetMigrations().First());
        }
        catch (SqliteException)
        {
            return false;
        }
    }
}
