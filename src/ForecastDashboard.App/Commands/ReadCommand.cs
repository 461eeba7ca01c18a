using System.CommandLine;
using ForecastDashboard.Files.Writing;

namespace ForecastDashboard.App.Commands;

/// <summary>Prints the actuals of every series, totals included.</summary>
internal static class ReadCommand
{
    public static Command Create()
    {
        var command = new Command("read", "Print a file's actuals as a long table, with every total.");
        var (input, output) = (new ReadOptionSet(), new Output());
        input.AddTo(command);
        output.AddTo(command);
        command.SetAction(parsed => output.Write(parsed, ActualsTable.Of(input.Read(parsed).Hierarchy)));
        return command;
    }
}
