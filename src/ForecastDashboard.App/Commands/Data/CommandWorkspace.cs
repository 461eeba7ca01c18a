using System.CommandLine;
using ForecastDashboard.App.Hosting;
using ForecastDashboard.Workspace.Storage;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Commands.Data;

/// <summary>The workspace that a command's options name, open for as long as the command runs.</summary>
internal sealed class CommandWorkspace(IHost host, bool isStarted) : IAsyncDisposable
{
    public Operator Operator => host.Services.GetRequiredService<Operator>();

    public Database Database => host.Services.GetRequiredService<Database>();

    /// <summary>
    /// With <paramref name="runsJobs"/> this process fits series too, so that a run needs no dashboard.
    /// </summary>
    public static async Task<CommandWorkspace> OpenAsync(
        HostOptionSet options,
        ParseResult parsed,
        bool runsJobs,
        CancellationToken cancellation
    )
    {
        string[] settings = [.. options.Arguments(parsed), $"--Workspace:RunJobs={runsJobs}"];
        var builder = HostSettings.Headless(settings, out _);
        builder.Logging.AddFilter(level => level >= LogLevel.Warning);
        var host = builder.Build();
        try
        {
            await HostSettings.PrepareAsync(host);
            if (runsJobs)
                await host.StartAsync(cancellation);
            return new CommandWorkspace(host, runsJobs);
        }
        catch
        {
            host.Dispose();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (isStarted)
            await host.StopAsync();
        host.Dispose();
    }
}
