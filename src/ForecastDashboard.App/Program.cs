using ForecastDashboard.App.Commands;

int status;
using (new Utf8Console())
    status = await CommandLine.RunAsync(ServeCommand.ByDefault(args), Console.Out, Console.Error);

// A window that a double click opened would close before its message could be read.
if (status != CommandLine.Done && args is [] && OperatingSystem.IsWindows() && !Console.IsInputRedirected)
{
    await Console.Error.WriteLineAsync("Press Enter to close.");
    Console.ReadLine();
}

return status;
