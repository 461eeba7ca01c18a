using System.Runtime.InteropServices;

namespace ForecastDashboard.Workspace.Jobs;

/// <summary>
/// Runs a batch's parallel loops on threads of their own, so that pages never queue behind them in the thread pool.
/// </summary>
internal sealed class FittingThreads : TaskScheduler
{
    /// <summary>Leaves a fitting thread about a seventh of a core that something else wants.</summary>
    private const int Niceness = 8;

    // The arguments by which libc's priority calls mean the calling thread.
    private const int PriorityOfProcess = 0;
    private const int Caller = 0;

    private readonly bool _giveWay;

    private FittingThreads(bool giveWay) => _giveWay = giveWay;

    public override int MaximumConcurrencyLevel => Environment.ProcessorCount;

    /// <summary>
    /// With <paramref name="giveWay"/>, pages and small runs get the cores first. A thread passes its priority to those
    /// it starts, the pool's included, so the result is handed back by one that has kept its own.
    /// </summary>
    public static Task<T> RunAsync<T>(Func<T> fit, bool giveWay, CancellationToken cancellation)
    {
        T FitAndWait()
        {
            var scheduler = new FittingThreads(giveWay);
            var fitting = Task.Factory.StartNew(fit, cancellation, TaskCreationOptions.None, scheduler);
            return fitting.GetAwaiter().GetResult();
        }

        return Task.Factory.StartNew(FitAndWait, cancellation, TaskCreationOptions.LongRunning, Default);
    }

    protected override void QueueTask(Task task)
    {
        void Execute()
        {
            if (_giveWay)
                LowerPriority();
            TryExecuteTask(task);
        }

        var thread = new Thread(Execute) { IsBackground = true, Name = "Fitting" };
        thread.Start();
    }

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) =>
        Current == this && TryExecuteTask(task);

    protected override IEnumerable<Task> GetScheduledTasks() => [];

    /// <summary>
    /// Linux ignores <see cref="Thread.Priority"/>, but keeps a niceness for each thread. A refusal does no harm.
    /// </summary>
    private static void LowerPriority()
    {
        if (!OperatingSystem.IsLinux())
            Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
        else if (GetPriority(PriorityOfProcess, Caller) < Niceness)
            _ = SetPriority(PriorityOfProcess, Caller, Niceness);
    }

    [DllImport("libc", EntryPoint = "getpriority")]
    private static extern int GetPriority(int which, int who);

    [DllImport("libc", EntryPoint = "setpriority")]
    private static extern int SetPriority(int which, int who, int niceness);
}
