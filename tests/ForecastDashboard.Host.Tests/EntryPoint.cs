namespace ForecastDashboard.App.Hosting.Tests;

internal static class EntryPoint
{
    public static Task<int> Main(string[] arguments) =>
        arguments is [Clerk.Command, .. var rest]
            ? Clerk.RunAsync(rest)
            : Xunit.Runner.InProc.SystemConsole.ConsoleRunner.Run(arguments);
}
