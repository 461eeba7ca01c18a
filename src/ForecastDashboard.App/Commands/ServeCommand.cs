using System.CommandLine;
using ForecastDashboard.App.Hosting;
using ForecastDashboard.Workspace.Basics;

namespace ForecastDashboard.App.Commands;

internal static class ServeCommand
{
    private const string Name = "serve";

    /// <summary>
    /// No arguments open the dashboard, and options alone serve it. A mistyped command stays a mistake.
    /// </summary>
    public static string[] ByDefault(string[] arguments) =>
        arguments switch
        {
            [] => [OpenCommand.Name],
            [['-', '-', ..] and not ("--help" or "--version"), ..] => [Name, .. arguments],
            _ => arguments,
        };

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
                await RunAsync(
                    parsed,
                    [.. parsed.UnmatchedTokens, .. options.Arguments(parsed), .. listen],
                    cancellation
                );
            }
        );
        return command;
    }

    public static async Task RunAsync(ParseResult parsed, string[] settings, CancellationToken cancellation)
    {
        await using var app = await DashboardHost.StartAsync(settings);
        var workspace = app.Services.GetRequiredService<WorkspaceOptions>();
        var isAlone = !workspace.UsesPostgres && !app.Configuration.Read<SignInOptions>("SignIn").IsOn;
        using var copy = isAlone ? RunningCopy.TryClaim(workspace) : null;
        copy?.Announce(app.Urls.First());
        await SayReadyAsync(parsed, app);
        await app.WaitForShutdownAsync(cancellation);
    }

    public static async Task SayReadyAsync(ParseResult parsed, WebApplication app)
    {
        foreach (var address in app.Urls)
            await parsed.InvocationConfiguration.Output.WriteLineAsync(address);
        await parsed.InvocationConfiguration.Error.WriteLineAsync(
            "Forecast Dashboard is ready: open that address in a browser. "
                + $"Data is kept in {app.Services.GetRequiredService<WorkspaceOptions>()}. Ctrl+C stops it."
        );
    }

    private static bool IsSetting(string token) =>
        token.StartsWith("--", StringComparison.Ordinal) && token.Contains('=');
}
