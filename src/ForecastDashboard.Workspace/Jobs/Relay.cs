using Hangfire.Server;

namespace ForecastDashboard.Workspace.Jobs;

/// <summary>
/// Lets two threads share a Hangfire worker in turns. One fetches its job the moment the other has fitted its batch,
/// so the cores do not stand idle while that batch is stored and its job is closed. No job is fetched any sooner,
/// since it would be kept from an idle process.
/// </summary>
internal sealed class Relay(Worker worker, SemaphoreSlim baton) : IBackgroundProcess
{
    public const int Threads = 2;

    private static readonly AsyncLocal<Turn?> Current = new();

    /// <summary>Lets the other thread fetch a job. It does nothing in a job that no relay runs.</summary>
    public static void Pass() => Current.Value?.End();

    public void Execute(BackgroundProcessContext context)
    {
        baton.Wait(context.StoppingToken);
        Current.Value = new Turn(baton);
        try
        {
            worker.Execute(context);
        }
        finally
        {
            Pass();
        }
    }

    private sealed class Turn(SemaphoreSlim baton)
    {
        private bool _hasEnded;

        public void End()
        {
            if (!Interlocked.Exchange(ref _hasEnded, true))
                baton.Release();
        }
    }
}
