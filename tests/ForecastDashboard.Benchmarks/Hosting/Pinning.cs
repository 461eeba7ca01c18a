using System.Diagnostics;

namespace ForecastDashboard.Benchmarks;

/// <summary>Gives processes cores of their own through taskset, so that one machine can stand in for several.</summary>
internal static class Pinning
{
    /// <summary>The cores that this process was given.</summary>
    public static int[] Cores { get; } = Allowed();

    /// <summary>What to put before a command.</summary>
    public static string[] To(params int[] cores) => ["taskset", "--cpu-list", string.Join(',', cores)];

    /// <summary>Moves this process, and with it whatever it starts from now on.</summary>
    public static async Task MoveSelfAsync(int[] cores)
    {
        await using var taskset = new ChildProcess([
            "taskset",
            "--all-tasks",
            "--pid",
            "--cpu-list",
            string.Join(',', cores),
            $"{Environment.ProcessId}",
        ]);
        if (await taskset.FinishAsync() != 0)
            throw new InvalidOperationException(taskset.Text);
    }

    private static int[] Allowed()
    {
        using var self = Process.GetCurrentProcess();
        var mask = OperatingSystem.IsLinux() ? (long)self.ProcessorAffinity : 0;
        int[] cores = [.. Enumerable.Range(0, 64).Where(core => ((mask >> core) & 1) == 1)];
        return cores.Length >= 2
            ? cores
            : throw new PlatformNotSupportedException("This benchmark needs Linux and two cores.");
    }
}
