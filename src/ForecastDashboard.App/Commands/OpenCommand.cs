using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using ForecastDashboard.App.Hosting;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;
using Microsoft.AspNetCore.Connections;

namespace ForecastDashboard.App.Commands;

/// <summary>What the program does when it is started with no arguments, as by a double click.</summary>
internal static class OpenCommand
{
    public const string Name = "open";

    /// <summary>The ports after the usual one are tried in order, so that her bookmarks tend to keep working.</summary>
    private const int PortsTried = 10;

    private const int AnyFreePort = 0;
    private const int LooksForAddress = 600;

    /// <summary>The browser gets no part of this terminal, and outlives Ctrl+C and the closing of its window.</summary>
    private const string Detached = """trap '' INT HUP; exec "$0" "$1" </dev/null >/dev/null 2>&1""";

    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(200);

    public static Command Create()
    {
        var command = new Command(Name, "Opens the dashboard in your browser, and starts it if it is not running.");
        var options = new HostOptionSet(command);
        command.SetAction((parsed, cancellation) => RunAsync(parsed, [.. options.Arguments(parsed)], cancellation));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, string[] arguments, CancellationToken cancellation)
    {
        using var settings = HostSettings.Headless(arguments, out var workspace).Configuration;
        settings.AddEnvironmentVariables("ASPNETCORE_");

        // A team server is started by a script, whose settings say where it listens.
        if (settings.Read<SignInOptions>("SignIn").IsOn || workspace.UsesPostgres)
        {
            await ServeCommand.RunAsync(parsed, arguments, cancellation);
            return;
        }

        Schema.RequireWritable(workspace.Folder);
        using var copy = await ClaimOrShowAsync(parsed, workspace, cancellation);
        if (copy is null)
            return;

        var hasAddress = !string.IsNullOrEmpty(settings["urls"]) || settings.GetSection("Kestrel:Endpoints").Exists();
        await using var app = hasAddress ? await DashboardHost.StartAsync(arguments) : await OnFreePortAsync(arguments);
        copy.Announce(app.Urls.First());
        await ServeCommand.SayReadyAsync(parsed, app);
        ShowInBrowser(app.Urls.First());
        await app.WaitForShutdownAsync(cancellation);
    }

    /// <summary>Null once a dashboard that has the folder already is on show.</summary>
    private static async Task<RunningCopy?> ClaimOrShowAsync(
        ParseResult parsed,
        WorkspaceOptions workspace,
        CancellationToken cancellation
    )
    {
        for (var look = 0; look < LooksForAddress; look++)
        {
            if (RunningCopy.TryClaim(workspace) is { } claimed)
                return claimed;

            // The wait lets one that has only just taken the folder remove its predecessor's address.
            await Task.Delay(LookInterval, cancellation);
            if (RunningCopy.AddressIn(workspace) is not { } address)
                continue;

            await parsed.InvocationConfiguration.Output.WriteLineAsync(address);
            await parsed.InvocationConfiguration.Error.WriteLineAsync("Forecast Dashboard is running already, there.");
            ShowInBrowser(address);
            return null;
        }

        throw new InputException(
            $"Another Forecast Dashboard has {workspace} open, but has given no address. Close it, and try again."
        );
    }

    private static async Task<WebApplication> OnFreePortAsync(string[] arguments)
    {
        Task<WebApplication> StartAsync(int port) =>
            DashboardHost.StartAsync([.. arguments, FormattableString.Invariant($"--urls=http://127.0.0.1:{port}")]);

        var ports = Enumerable.Range(new Uri(DashboardHost.DefaultUrl).Port, PortsTried);
        try
        {
            return await StartAsync(ports.FirstOrDefault(IsFree, AnyFreePort));
        }
        catch (IOException failure) when (failure.InnerException?.InnerException is AddressInUseException)
        {
            // Another program took it while this one was starting.
            return await StartAsync(AnyFreePort);
        }
    }

    private static bool IsFree(int port)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    /// <summary>BROWSER names a program to use in place of the system's choice.</summary>
    private static void ShowInBrowser(string address)
    {
        var chosen = Environment.GetEnvironmentVariable("BROWSER");
        var opener = OperatingSystem.IsMacOS() ? "open" : "xdg-open";
        ProcessStartInfo start;
        if (!OperatingSystem.IsWindows())
            start = new("/bin/sh", ["-c", Detached, string.IsNullOrEmpty(chosen) ? opener : chosen, address]);
        else if (string.IsNullOrEmpty(chosen))
            start = new(address) { UseShellExecute = true };
        else
            start = new(chosen, [address]);

        try
        {
            Process.Start(start)?.Dispose();
        }
        catch (Win32Exception)
        {
            // The address has been printed.
        }
    }
}
