using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Copying;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ForecastDashboard.Workspace.Storage;

/// <summary>Removes, every hour, what can no longer be reached.</summary>
internal sealed class Housekeeping(Database database, ILogger<Housekeeping> logger) : BackgroundService
{
    public static TimeSpan UndoWindow { get; } = TimeSpan.FromDays(30);

    /// <summary>How long a file waits to be imported. The chunks of an interrupted upload go with it.</summary>
    public static TimeSpan UnusedBlobLife { get; } = TimeSpan.FromDays(1);

    public async Task SweepAsync()
    {
        var deletedBefore = database.Now - UndoWindow;
        var storedBefore = database.Now - UnusedBlobLife;
        await database.WriteAsync(tables =>
            tables.DataSets.Where(dataSet => dataSet.DeletedAt < deletedBefore).ExecuteDeleteAsync()
        );
        await ReplacedRuns.RemoveAsync(database, database.Now - database.Options.ReplacedRunLife);
        await database.WriteAsync(tables =>
            Blobs.Unused(tables).Where(blob => blob.CreatedAt < storedBefore).ExecuteDeleteAsync()
        );

        // Left by a process that was killed while it backed up or restored.
        var backups = new DirectoryInfo(database.Options.Folder).GetFileSystemInfos($"{BackupFile.FolderPrefix}*");
        foreach (var left in backups.Where(backup => backup.LastWriteTimeUtc < storedBefore))
        {
            if (left is DirectoryInfo folder)
                folder.Delete(recursive: true);
            else
                left.Delete();
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await Task.Delay(TimeSpan.FromMinutes(1), stoppingToken);
        while (true)
        {
            try
            {
                await SweepAsync();
            }
            catch (Exception failure)
            {
                Logs.Interrupted(logger, "Housekeeping", failure);
            }

            await Task.Delay(TimeSpan.FromHours(1), stoppingToken);
        }
    }
}
