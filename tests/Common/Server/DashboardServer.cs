using ForecastDashboard.App.Hosting;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Builder;

namespace ForecastDashboard.Testing;

/// <summary>The real server in this process, on a free loopback port, with a temporary data folder.</summary>
internal sealed class DashboardServer(string[] settings) : IAsyncDisposable
{
    private readonly ScratchFolder _folder = new();
    private WebApplication _app;

    /// <summary>With no slash at the end.</summary>
    public string Url { get; private set; } = "http://127.0.0.1:0";

    public IServiceProvider Services => _app.Services;

    /// <summary>For setting data up, and checking it, without the browser.</summary>
    public UserWorkspace Workspace => TestWorkspace.TabOf(Services, Person.Local);

    /// <param name="settings">Each as --Section:Name=VALUE.</param>
    public static async Task<DashboardServer> StartAsync(params string[] settings)
    {
        var server = new DashboardServer(settings);
        await server.RestartAsync();
        return server;
    }

    /// <summary>Starts again with the same folder and address.</summary>
    public async Task RestartAsync()
    {
        await StopAsync();

        // In Development the log shows exceptions' messages, which a failing test needs.
        _app = await DashboardHost.StartAsync([
            $"--urls={Url}",
            $"--Workspace:Folder={_folder.Path}",
            "--environment=Development",
            "--shutdownTimeoutSeconds=5",
            .. settings,
        ]);
        Url = _app.Urls.Single();
    }

    public async Task StopAsync()
    {
        if (_app is null)
            return;
        await _app.StopAsync();
        await _app.DisposeAsync();
        _app = null;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        _folder.Dispose();
    }
}
