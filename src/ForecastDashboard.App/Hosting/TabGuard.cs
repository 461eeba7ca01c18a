using System.Diagnostics;
using System.Diagnostics.Metrics;
using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Components.Server.Circuits;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Hosting;

/// <summary>
/// Stands in front of every action in one tab. A page keeps what it has loaded, so when the tab's access to any of that
/// ends, or its sign-in does, the browser clears the screen and leaves, and nothing more that the tab sends is acted
/// on.
/// </summary>
internal sealed class TabGuard(
    CurrentUser user,
    UserWorkspace workspace,
    OpenTabs tabs,
    Sessions sessions,
    IJSRuntime browser,
    AuthenticationStateProvider authentication,
    TimeProvider clock
) : CircuitHandler, IDisposable
{
    private static readonly Histogram<double> ActionDuration = Telemetry.Meter.CreateHistogram<double>(
        "forecast.tab.action.duration",
        "s",
        "Time that the server takes over one message from a tab."
    );

    /// <summary>A tab is closed this long after its sign-in ends, so that the cookie has expired too.</summary>
    private static readonly TimeSpan ExpiryGrace = TimeSpan.FromSeconds(2);

    /// <summary>A timer cannot wait much longer.</summary>
    private static readonly TimeSpan MaxWait = TimeSpan.FromDays(40);

    private IDisposable? _watch;
    private ITimer? _expiry;
    private volatile bool _closed;
    private string? _destination;

    public Guid? Person => user.Person?.Id;

    /// <summary>Null without sign-in, and once the tab is closed.</summary>
    public Guid? Session { get; private set; }

    public bool IsConnected { get; private set; } = true;

    public override async Task OnCircuitOpenedAsync(Circuit circuit, CancellationToken cancellationToken)
    {
        var principal = (await authentication.GetAuthenticationStateAsync()).User;
        user.Person ??= SessionClaims.PersonOf(principal);
        Session = SessionClaims.SessionOf(principal);
        if (!tabs.TryAdd(this))
            Close();
        if (SessionClaims.ExpiryOf(principal) is { } expires)
            _expiry = clock.CreateTimer(_ => Close(), null, WaitFor(expires), Timeout.InfiniteTimeSpan);
        _watch = workspace.WatchForLostAccess(() => Close());

        // The sign-in may have ended between the tab's connecting and its being listed.
        if (Session is { } session && !await sessions.IsLiveAsync(session))
            Close(SignInPages.SignedOut);
    }

    public override Task OnConnectionUpAsync(Circuit circuit, CancellationToken cancellationToken)
    {
        IsConnected = true;
        if (_closed)
            Close(_destination);
        return Task.CompletedTask;
    }

    public override Task OnConnectionDownAsync(Circuit circuit, CancellationToken cancellationToken)
    {
        IsConnected = false;
        return Task.CompletedTask;
    }

    public override Func<CircuitInboundActivityContext, Task> CreateInboundActivityHandler(
        Func<CircuitInboundActivityContext, Task> next
    ) =>
        async context =>
        {
            if (_closed)
                return;
            var started = Stopwatch.GetTimestamp();
            await next(context);
            ActionDuration.Record(Stopwatch.GetElapsedTime(started).TotalSeconds);
        };

    /// <summary>
    /// Ends the tab's access, and sends it to <paramref name="destination"/> or has it load its address afresh.
    /// </summary>
    public void Close(string? destination = null)
    {
        _closed = true;
        _destination = destination;
        user.Person = null;
        Session = null;
        _ = SendAwayAsync(destination);
    }

    public void Dispose()
    {
        tabs.Remove(this);
        _watch?.Dispose();
        _expiry?.Dispose();
    }

    private TimeSpan WaitFor(DateTimeOffset expiry)
    {
        var wait = expiry + ExpiryGrace - clock.GetUtcNow();
        return TimeSpan.FromSeconds(Math.Clamp(wait.TotalSeconds, 0, MaxWait.TotalSeconds));
    }

    private async Task SendAwayAsync(string? destination)
    {
        try
        {
            await browser.InvokeVoidAsync("dashboard.leave", [destination]);
        }
        catch (Exception failure) when (failure is JSDisconnectedException or OperationCanceledException)
        {
            // A closed tab's answer is not taken, and one that has lost its connection is told when it is back.
        }
    }
}
