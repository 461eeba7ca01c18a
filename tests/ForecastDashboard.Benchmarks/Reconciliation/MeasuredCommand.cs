using System.Diagnostics;

namespace ForecastDashboard.Benchmarks;

/// <summary>What one run of the product's executable cost, from start to exit.</summary>
internal sealed record MeasuredCommand(double Seconds, double CpuSeconds, double GiB)
{
    private static readonly string[] RaisedLimits = ["Bytes", "Rows", "Cells", "Series", "Values"];

    /// <summary>Runs a command with the reader's limits raised. CPU time and memory are sampled every 20 ms.</summary>
    public static async Task<MeasuredCommand> RunAsync(params string[] arguments)
    {
        var program = Path.Combine(AppContext.BaseDirectory, "forecast-dashboard.dll");
        var start = new ProcessStartInfo("dotnet", [program, .. arguments]) { RedirectStandardError = true };
        foreach (var limit in RaisedLimits)
            start.Environment[$"Limits__Files__{limit}"] = "2000000000";

        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        var cost = new MeasuredCommand(0, 0, 0);
        while (!process.WaitForExit(20))
            cost = cost.Updated(process);
        if (process.ExitCode != 0)
            throw new InvalidOperationException(await errors);
        return cost with { Seconds = clock.Elapsed.TotalSeconds };
    }

    public override string ToString() => $"{CpuSeconds:0.0} CPU s, {Seconds:0.0} s, {GiB:0.00} GiB";

    private MeasuredCommand Updated(Process process)
    {
        try
        {
            process.Refresh();
            var peak = process.PeakWorkingSet64 / (double)(1 << 30);
            return this with { CpuSeconds = process.TotalProcessorTime.TotalSeconds, GiB = Math.Max(GiB, peak) };
        }
        catch (Exception failure) when (failure is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            // It exited a moment ago.
            return this;
        }
    }
}
