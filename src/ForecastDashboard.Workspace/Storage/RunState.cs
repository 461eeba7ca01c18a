namespace ForecastDashboard.Workspace.Storage;

internal enum RunState
{
    Queued = 0,
    Running = 1,
    Done = 2,
    Failed = 3,
    Cancelled = 4,
}
