using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Copying;
using ForecastDashboard.Workspace.Storage;

namespace ForecastDashboard.Workspace.Services;

/// <summary>
/// My own data sets as one file. The whole workspace is backed up from the command line, by whoever runs it.
/// </summary>
internal sealed class Backups(Database database, AccessControl access)
{
    /// <summary>Every data set that I own, deleted ones too. The file is removed when the stream is closed.</summary>
    public async Task<Stream> CreateAsync(CancellationToken cancellation = default)
    {
        var folder = database.Options.Folder;
        var path = Path.Combine(folder, $"{BackupFile.FolderPrefix}{Guid.NewGuid():N}.db");
        await BackupFile.WriteAsync(database, access.Owned, folder, done => File.Move(done, path), cancellation);
        return new FileStream(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.None,
            bufferSize: 1,
            FileOptions.DeleteOnClose
        );
    }

    public async Task<Restored> RestoreAsync(Stream backup, CancellationToken cancellation = default)
    {
        using var opened = await OpenAsync(backup, cancellation);
        return await opened.RestoreAsync(cancellation);
    }

    /// <summary>
    /// A backup names people and their access, so on a team server it is not for users to bring one in.
    /// </summary>
    public async Task<OpenedBackup> OpenAsync(Stream backup, CancellationToken cancellation = default) =>
        access.IsAlone
            ? new OpenedBackup(database, await BackupFile.OpenAsync(backup, database.Options.Folder, cancellation))
            : throw new AccessException("On a team server, ask whoever runs it to restore the backup for you.");
}

/// <summary>A checked backup, from which the user who works alone restores. It is removed on disposal.</summary>
internal sealed class OpenedBackup(Database database, BackupFile file) : IDisposable
{
    public Task<Restored> RestoreAsync(CancellationToken cancellation = default) =>
        Restoring.RestoreAsync(database, file, Person.LocalId, cancellation);

    /// <summary>Returns the copy's name.</summary>
    public Task<string> AddCopyAsync(HeldTwice dataSet, CancellationToken cancellation = default) =>
        Restoring.AddCopyAsync(database, file, dataSet.Id, Person.LocalId, cancellation);

    public void Dispose() => file.Dispose();
}
