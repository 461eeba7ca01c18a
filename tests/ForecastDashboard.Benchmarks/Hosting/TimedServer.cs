using System.Diagnostics;
using ForecastDashboard.App.Hosting;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Server.Circuits;
using Microsoft.Extensions.DependencyInjection;

namespace ForecastDashboard.Benchmarks;

/// <summary>The real server, with a stopwatch on every tab. It prints "drill MILLISECONDS" for each drill, and "dropped" for each lost connection.</summary>
internal static class TimedServer
{
    /// <summary>Serves until standard input closes.</summary>
    public static async Task RunAsync(string[] settings)
    {
        await using var app = await DashboardHost.StartAsync(settings, services =>
            services.AddScoped<CircuitHandler, Stopwatched>()
        );
        Console.WriteLine(app.Urls.Single());
        await Task.Factory.StartNew(Console.In.ReadToEnd, TaskCreationOptions.LongRunning);
        await app.StopAsync();
    }

    /// <summary>
    /// A drill is two messages from the tab: the click, which asks the browser for a new address, and the browser's word
    /// that it has one, which renders the view. Its delay is the time that both take, waiting for the tab's turn included.
    /// </summary>
    private sealed class Stopwatched(NavigationManager navigation) : CircuitHandler
    {
        private static readonly AsyncLocal<Message> Current = new();
        private TimeSpan _click;

        public override Task OnCircuitOpenedAsync(Circuit circuit, CancellationToken cancellationToken)
        {
            navigation.RegisterLocationChangingHandler(_ =>
            {
                Current.Value?.IsClick = true;
                return default;
            });
            navigation.LocationChanged += (_, _) => Current.Value?.IsArrival = true;
            return Task.CompletedTask;
        }

        public override Task OnConnectionDownAsync(Circuit circuit, CancellationToken cancellationToken) =>
            Console.Out.WriteLineAsync("dropped");

        public override Func<CircuitInboundActivityContext, Task> CreateInboundActivityHandler(
            Func<CircuitInboundActivityContext, Task> next
        ) =>
            async context =>
            {
                var (message, started) = (Current.Value = new Message(), Stopwatch.GetTimestamp());
                await next(context);
                var taken = Stopwatch.GetElapsedTime(started);
                if (message.IsArrival)
                    Console.WriteLine($"drill {(taken + _click).TotalMilliseconds}");
                if (message.IsArrival || message.IsClick)
                    _click = message.IsArrival ? default : taken;
            };
    }

    private sealed class Message
    {
        public bool IsClick { get; set; }

        public bool IsArrival { get; set; }
    }
}
