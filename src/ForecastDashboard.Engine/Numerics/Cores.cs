using System.Runtime.ExceptionServices;

namespace ForecastDashboard.Engine.Numerics;

internal static class Cores
{
    /// <summary>
    /// Runs the steps on every core. If several throw, the lowest step's exception is the one raised, as on one core.
    /// </summary>
    public static void For(int count, Action<int> step, CancellationToken cancellation = default)
    {
        var failures = new SortedList<int, Exception>();
        var options = new ParallelOptions { CancellationToken = cancellation, TaskScheduler = TaskScheduler.Current };
        var next = -1;
        Parallel.For(0, Math.Min(count, Environment.ProcessorCount), options, _ =>
        {
            while (!cancellation.IsCancellationRequested)
            {
                var i = Interlocked.Increment(ref next);
                if (i >= count)
                    return;
                try
                {
                    step(i);
                }
                catch (Exception failure)
                {
                    Interlocked.Exchange(ref next, count);
                    lock (failures)
                        failures.Add(i, failure);
                }
            }
        });
        cancellation.ThrowIfCancellationRequested();
        if (failures.Count > 0)
            ExceptionDispatchInfo.Throw(failures.Values[0]);
    }
}
