using System.Diagnostics;

namespace ForecastDashboard.Benchmarks;

/// <summary>Times work in this process, or the product's executable as a script would run it.</summary>
internal static class Timing
{
    public static double Seconds(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>The median of several runs, after one that is not counted.</summary>
    public static double Median(int runs, Action work)
    {
        work();
        return Enumerable.Range(0, runs).Select(_ => Seconds(work)).Order().ElementAt(runs / 2);
    }

    /// <summary>The wall time and the peak resident memory of one command, from start to exit.</summary>
    public static async Task<(double Seconds, double GiB)> CommandAsync(params string[] arguments)
    {
        var start = Stopwatch.GetTimestamp();
        using var process = Process.Start(
            new ProcessStartInfo(
                "dotnet",
                [Path.Combine(AppContext.BaseDirectory, "forecast-dashboard.dll"), .. arguments]
            )
            {
                RedirectStandardError = true,
            }
        )!;
        var errors = process.StandardError.ReadToEndAsync();
        var peak = 0L;
        while (!process.WaitForExit(20))
            peak = Math.Max(peak, PeakOf(process));
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return process.ExitCode == 0
            ? (seconds, peak / (double)(1 << 30))
            : throw new InvalidOperationException(await errors);
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It exited a moment ago.
            return 0;
        }
    }
}
