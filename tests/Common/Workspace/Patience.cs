using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace ForecastDashboard.Testing;

/// <summary>Waits for what should happen, for long enough that a slow machine is never the reason it did not.</summary>
internal static class Patience
{
    public static TimeSpan Limit { get; } = TimeSpan.FromMinutes(4);

    public static async Task UntilAsync(
        Func<Task<bool>> condition,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    )
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(25))
        {
            if (clock.Elapsed > Limit)
                throw new TimeoutException($"It never came true that {what}");
        }
    }

    public static Task UntilAsync(
        Func<bool> condition,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    ) => UntilAsync(() => Task.FromResult(condition()), what);
}
