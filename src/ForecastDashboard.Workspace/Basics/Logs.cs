using Microsoft.Extensions.Logging;

namespace ForecastDashboard.Workspace.Basics;

internal static partial class Logs
{
    [LoggerMessage(LogLevel.Warning, "A page could not take in a change.")]
    public static partial void WatcherFailed(ILogger logger, Exception failure);

    [LoggerMessage(LogLevel.Warning, "{Work} was interrupted, and will be tried again.")]
    public static partial void Interrupted(ILogger logger, string work, Exception failure);

    [LoggerMessage(
        LogLevel.Warning,
        "PostgreSQL's notifications do not arrive, as behind a pooler in transaction mode. Polling for changes instead."
    )]
    public static partial void NotificationsLost(ILogger logger);

    [LoggerMessage(LogLevel.Information, "PostgreSQL's notifications arrive again.")]
    public static partial void NotificationsBack(ILogger logger);

    [LoggerMessage(LogLevel.Error, "Batch {Batch} of run {Run} failed.")]
    public static partial void BatchFailed(ILogger logger, Guid run, int batch, Exception failure);

    [LoggerMessage(LogLevel.Information, "Took batch {Batch} of run {Run}.")]
    public static partial void BatchTaken(ILogger logger, Guid run, int batch);

    [LoggerMessage(LogLevel.Information, "Stored batch {Batch} of run {Run}.")]
    public static partial void BatchStored(ILogger logger, Guid run, int batch);
}
