using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Access;
using Microsoft.AspNetCore.Components.Endpoints;
using Microsoft.AspNetCore.Components.Server;
using Microsoft.AspNetCore.Components.Server.Circuits;

namespace ForecastDashboard.App.Hosting;

/// <summary>The part of the "Limits" section of the settings that bounds the memory of open tabs.</summary>
internal sealed record TabLimits
{
    public int OpenTabs { get; init; } = 500;
    public int OpenTabsPerPerson { get; init; } = 100;

    /// <summary>Tabs that have lost their connection, and are kept for three minutes in case it comes back.</summary>
    public int DisconnectedTabs { get; init; } = 50;
}

/// <summary>This server's tabs, and whose they are.</summary>
internal sealed class OpenTabs(TabLimits limits)
{
    private readonly HashSet<TabGuard> _tabs = [];

    /// <summary>Why this person may not open another tab, or null if they may.</summary>
    public string? WhyNot(Guid? person)
    {
        lock (_tabs)
        {
            var connected = _tabs.Where(tab => tab.IsConnected).ToList();
            if (connected.Count(tab => tab.Person == person) >= limits.OpenTabsPerPerson)
            {
                return $"The limit on open tabs for one person is {limits.OpenTabsPerPerson}. "
                    + "Close some and reload this one, or raise Limits:OpenTabsPerPerson.";
            }

            if (connected.Count >= limits.OpenTabs)
                return $"The limit on open tabs is {limits.OpenTabs}. Try again later, or raise Limits:OpenTabs.";
            return null;
        }
    }

    public bool TryAdd(TabGuard tab)
    {
        lock (_tabs)
            return WhyNot(tab.Person) is null && _tabs.Add(tab);
    }

    public void Remove(TabGuard tab)
    {
        lock (_tabs)
            _tabs.Remove(tab);
    }

    /// <summary>The sign-ins of the tabs that can still act.</summary>
    public HashSet<Guid> Sessions()
    {
        lock (_tabs)
            return [.. _tabs.Select(tab => tab.Session).OfType<Guid>()];
    }

    public void SignOut(IReadOnlySet<Guid> sessions)
    {
        List<TabGuard> tabs;
        lock (_tabs)
            tabs = [.. _tabs.Where(tab => tab.Session is { } session && sessions.Contains(session))];
        tabs.ForEach(tab => tab.Close(SignInPages.SignedOut));
    }
}

internal static class OpenTabsServices
{
    public static IServiceCollection AddOpenTabs(this IServiceCollection services, TabLimits limits) =>
        services
            .AddSingleton(new OpenTabs(limits))
            .AddScoped<CircuitHandler, TabGuard>()
            .Configure<CircuitOptions>(circuits =>
            {
                circuits.DisconnectedCircuitMaxRetained = limits.DisconnectedTabs;
                circuits.DisconnectedCircuitRetentionPeriod = TimeSpan.FromMinutes(3);
                circuits.PersistedCircuitInMemoryMaxRetained = limits.DisconnectedTabs;
            });

    /// <summary>
    /// Refuses a page while the refusal can still be put in words. <see cref="TabGuard"/> holds the limit itself.
    /// </summary>
    public static void UseTabLimit(this WebApplication app) => app.Use(RefuseOverLimitAsync);

    private static Task RefuseOverLimitAsync(HttpContext context, RequestDelegate next)
    {
        var isPage = context.GetEndpoint()?.Metadata.GetMetadata<ComponentTypeMetadata>() is not null;
        if (!isPage)
            return next(context);

        var person = context.RequestServices.GetRequiredService<CurrentUser>().Person;
        var refusal = context.RequestServices.GetRequiredService<OpenTabs>().WhyNot(person?.Id);
        if (refusal is null)
            return next(context);
        return RequestGuard.RefuseAsync(context, StatusCodes.Status429TooManyRequests, refusal);
    }
}
