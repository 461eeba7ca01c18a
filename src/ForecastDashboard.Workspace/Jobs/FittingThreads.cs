namespace ForecastDashboard.Workspace;

/// <summary>Runs a batch's parallel loops on threads of their own, so that pages never queue behind them in the thread pool.</summary>
internal sealed class FittingThreads : TaskScheduler
{
    public override int MaximumConcurrencyLevel => Environment.ProcessorCount;

    protected override void QueueTask(Task task) =>
        new Thread(() => TryExecuteTask(task)) { IsBackground = true, Name = "Fitting", Priority = ThreadPriority.BelowNormal }.Start();

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => Current == this && TryExecuteTask(task);

    protected override IEnumerable<Task> GetScheduledTasks() => [];
}
