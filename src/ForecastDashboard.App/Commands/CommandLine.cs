using System.CommandLine;
using ForecastDashboard.App.Commands.Data;
using ForecastDashboard.App.Hosting;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Commands;

/// <summary>The list of commands, and the one place where a failure becomes a message and an exit status.</summary>
internal static class CommandLine
{
    public const int Done = 0;
    public const int WrongUsage = 1;
    public const int UnusableInput = 2;

    public static async Task<int> RunAsync(string[] arguments, TextWriter output, TextWriter error)
    {
        var root = new RootCommand("Forecasts that add up at every level. With no command, opens the dashboard.");
        root.Subcommands.Add(InspectCommand.Create());
        root.Subcommands.Add(ReadCommand.Create());
        root.Subcommands.Add(ForecastCommand.Create());
        root.Subcommands.Add(BacktestCommand.Create());
        root.Subcommands.Add(ReconcileCommand.Create());
        root.Subcommands.Add(ReconcileTimeCommand.Create());
        root.Subcommands.Add(DataCommand.Create());
        root.Subcommands.Add(PeopleCommand.Create());
        root.Subcommands.Add(OpenCommand.Create());
        root.Subcommands.Add(ServeCommand.Create());
        root.Subcommands.Add(WorkerCommand.Create());
        root.Subcommands.Add(BackupCommand.Create());
        root.Subcommands.Add(RestoreCommand.Create());

        var configuration = new InvocationConfiguration
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
        };
        try
        {
            var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count == 0)
                return await parsed.InvokeAsync(configuration);

            foreach (var mistake in parsed.Errors)
                await error.WriteLineAsync(mistake.Message);
            await error.WriteLineAsync("Add --help to see the commands and their options.");
            return WrongUsage;
        }
        catch (Exception failure)
        {
            await error.WriteLineAsync(
                failure switch
                {
                    InputException refusal => refusal.Problem.ForCommandLine(),
                    UsageException or IOException or UnauthorizedAccessException => failure.Message,
                    OperationCanceledException => "Cancelled.",
                    _ => $"The command failed unexpectedly ({failure.GetType().Name}: {failure.Message}). "
                        + $"Please report this with the command you ran.",
                }
            );
            return failure is UsageException ? WrongUsage : UnusableInput;
        }
    }
}
