using System.Globalization;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Workspace.Jobs;

namespace ForecastDashboard.Workspace.Tests;

public sealed class FittingThreadsTests
{
    [Fact]
    public async Task A_large_run_gives_way_on_every_core_and_leaves_other_threads_as_they_were()
    {
        static int[] OnEveryCore()
        {
            var priorities = new int[16];
            Cores.For(priorities.Length, step => priorities[step] = Priority());
            return priorities;
        }

        var usual = Priority();

        Assert.All(await FittingThreads.RunAsync(OnEveryCore, giveWay: true, default), priority =>
            Assert.True(priority < usual || usual <= -8)
        );
        Assert.All(await FittingThreads.RunAsync(OnEveryCore, giveWay: false, default), priority =>
            Assert.Equal(usual, priority)
        );
        Assert.Equal(usual, Priority());
    }

    private static int Priority() =>
        OperatingSystem.IsLinux()
            ? -int.Parse(
                File.ReadAllText("/proc/thread-self/stat").Split(") ")[^1].Split(' ')[16],
                CultureInfo.InvariantCulture
            )
            : (int)Thread.CurrentThread.Priority;
}
