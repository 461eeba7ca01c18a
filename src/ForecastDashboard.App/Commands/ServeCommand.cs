using System.CommandLine;
using ForecastDashboard.App.Hosting;
using ForecastDashboard.Workspace.Basics;

namespace ForecastDashboard.App.Commands;

internal static class ServeCommand
{
    private const string Name = "serve";

    /// <summary>Makes serve the command where none is named. A mistyped command stays a mistake.</summary>
    public static string[] ByDefault(string[] arguments) =>
        arguments is [] or [['-', '-', ..] and not ("--help" or "--version"), ..] ? [Name, .. arguments] : arguments;

    public static Command Create()
    {
        var urls = new Option<string?>("--urls")
        {
            HelpName = "URL",
            Description =
                $"Where to listen; by default {DashboardHost.DefaultUrl}. Beyond loopback, sign-in must be configured.",
        };
        var command = new Command(Name, "Serves the dashboard. Any setting can be added as --Section:Name=VALUE.")
        {
            urls,
        };
        var options = new HostOptionSet(command);
        command.TreatUnmatchedTokensAsErrors = false;
        command.SetAction(
            async (parsed, cancellation) =>
            {
                if (parsed.UnmatchedTokens.FirstOrDefault(token => !IsSetting(token)) is { } unknown)
                    throw new UsageException(
                        $"Unrecognized command or argument '{unknown}'. Add --help to see the options."
                    );

                string[] listen = parsed.GetValue(urls) is { } given ? [$"--urls={given}"] : [];
                await using var app = await DashboardHost.StartAsync([
                    .. parsed.UnmatchedTokens,
                    .. options.Arguments(parsed),
                    .. listen,
                ]);
                var (output, error) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
                foreach (var address in app.Urls)
                    await output.WriteLineAsync(address);
                await error.WriteLineAsync(
                    $"Forecast Dashboard is ready: open that address in a browser. "
                        + $"Data is kept in {app.Services.GetRequiredService<WorkspaceOptions>()}. Ctrl+C stops it."
                );
                await app.WaitForShutdownAsync(cancellation);
            }
        );
        return command;
    }

    private static bool IsSetting(string token) =>
        token.StartsWith("--", StringComparison.Ordinal) && token.Contains('=');
}
