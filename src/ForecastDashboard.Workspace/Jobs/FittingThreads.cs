using System.Runtime.InteropServices;

namespace ForecastDashboard.Workspace.Jobs;

/// <summary>Runs a batch's parallel loops on threads of their own, so that pages never queue behind them in the thread pool.</summary>
internal sealed class FittingThreads : TaskScheduler
{
    /// <summary>Leaves a fitting thread about a seventh of a core that something else wants.</summary>
    private const int Niceness = 8;

    private readonly bool _giveWay;

    private FittingThreads(bool giveWay) => _giveWay = giveWay;

    public override int MaximumConcurrencyLevel => Environment.ProcessorCount;

    /// <summary>
    /// With <paramref name="giveWay"/>, pages and small runs get the cores first. A thread passes its priority to those it
    /// starts, the pool's included, so the result is handed back by one that has kept its own.
    /// </summary>
    public static Task<T> RunAsync<T>(Func<T> fit, bool giveWay, CancellationToken cancellation) =>
        Task.Factory.StartNew(
            () =>
                Task
                    .Factory.StartNew(fit, cancellation, TaskCreationOptions.None, new FittingThreads(giveWay))
                    .GetAwaiter()
                    .GetResult(),
            cancellation,
            TaskCreationOptions.LongRunning,
            Default
        );

    protected override void QueueTask(Task task) =>
        new Thread(() =>
        {
            if (_giveWay)
                LowerPriority();
            TryExecuteTask(task);
        })
        {
            IsBackground = true,
            Name = "Fitting",
        }.Start();

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) =>
        Current == this && TryExecuteTask(task);

    protected override IEnumerable<Task> GetScheduledTasks() => [];

    /// <summary>Linux ignores <see cref="Thread.Priority"/>, but keeps a niceness for each thread. A refusal does no harm.</summary>
    private static void LowerPriority()
    {
        if (!OperatingSystem.IsLinux())
            Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
        else if (GetPriority(0, 0) < Niceness)
            _ = SetPriority(0, 0, Niceness);
    }

    [DllImport("libc", EntryPoint = "getpriority")]
    private static extern int GetPriority(int which, int who);

    [DllImport("libc", EntryPoint = "setpriority")]
    private static extern int SetPriority(int which, int who, int niceness);
}
