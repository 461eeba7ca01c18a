using System.CommandLine;
using ForecastDashboard.App.Hosting;

namespace ForecastDashboard.App.Commands;

internal static class WorkerCommand
{
    public static Command Create()
    {
        var command = new Command(
            "worker",
            "Takes jobs from a team server's queue. Give it the server's Workspace:Postgres setting."
        );
        var options = new HostOptionSet(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var builder = HostSettings.Headless(
                    [.. options.Arguments(parsed), "--Workspace:RunJobs=true"],
                    out var workspace
                );
                if (!workspace.UsesPostgres)
                    throw new UsageException(
                        "A worker needs a team server's PostgreSQL database. "
                            + "Set the environment variable Workspace__Postgres to its connection string, "
                            + "or name a file that has it with --settings."
                    );

                using var host = builder.Build();
                await HostSettings.PrepareAsync(host);
                await host.StartAsync(cancellation);
                await parsed.InvocationConfiguration.Error.WriteLineAsync(
                    "The worker is ready. Ctrl+C stops it, and hands back the batch it is on."
                );
                await host.WaitForShutdownAsync(cancellation);
            }
        );
        return command;
    }
}
