using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;

namespace ForecastDashboard.App.Hosting;

/// <summary>Closes this server's tabs whose sign-in has been ended, on whichever server that was.</summary>
internal sealed class SessionWatch(Sessions sessions, OpenTabs tabs) : BackgroundService
{
    /// <summary>
    /// News can be lost in an outage, and a command on SQLite sends none, so the rows are also read this often.
    /// </summary>
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var watch = sessions.Watch(CloseEndedAsync);
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
            await CloseEndedAsync();
    }

    private async Task CloseEndedAsync()
    {
        var open = tabs.Sessions();
        if (open.Count == 0)
            return;
        try
        {
            open.ExceptWith(await sessions.LiveAmongAsync(open));
            tabs.SignOut(open);
        }
        catch (StorageException)
        {
            // No tab can read or save meanwhile, and the next turn asks again.
        }
    }
}
