using System.CommandLine;
using ForecastDashboard.App.Hosting;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Copying;
using ForecastDashboard.Workspace.Storage;

namespace ForecastDashboard.App.Commands;

internal static class BackupCommand
{
    public static Command Create()
    {
        var file = new Argument<FileInfo>("FILE") { Description = "The backup to write. It must not exist yet." };
        var command = new Command("backup", "Writes the whole workspace to one file. The dashboard can go on running.")
        {
            file,
        };
        var options = new HostOptionSet(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var target = parsed.GetRequiredValue(file);
                if (Path.Exists(target.FullName))
                    throw new UsageException(
                        $"{target} is there already, and a backup overwrites nothing. Choose another name."
                    );
                if (target.Directory is not { Exists: true })
                    throw new UsageException(
                        $"There is no folder {target.DirectoryName}. Create it, or choose another."
                    );

                using var host = HostSettings.Headless([.. options.Arguments(parsed)], out var workspace).Build();
                var database = host.Services.GetRequiredService<Database>();
                if (!workspace.UsesPostgres && !File.Exists(database.FilePath))
                    throw new InputException(
                        $"There is no workspace in {workspace}. "
                            + $"Name its folder with --data, or its settings with --settings."
                    );

                await Schema.PrepareAsync(database);
                var count = await BackupFile.WriteAsync(
                    database,
                    tables => tables.DataSets,
                    target.DirectoryName!,
                    finished => File.Move(finished, target.FullName),
                    cancellation
                );
                await parsed.InvocationConfiguration.Error.WriteLineAsync(
                    $"Backed up {Names.Count(count, "data set")} from {workspace} to {target.FullName}."
                );
            }
        );
        return command;
    }
}
