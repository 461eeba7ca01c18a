using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;
using Hangfire.Logging;
using Microsoft.Extensions.Logging;
using HangfireLevel = Hangfire.Logging.LogLevel;
using LogLevel = Microsoft.Extensions.Logging.LogLevel;

namespace ForecastDashboard.Workspace.Jobs;

/// <summary>
/// Passes Hangfire's log to ours, with a failure of the database put into words in place of its stack.
/// </summary>
internal sealed class JobLog(ILogger logger) : ILogProvider, ILog
{
    public const string Category = "Hangfire";

    public ILog GetLogger(string name) => this;

    /// <summary>With no message, Hangfire is asking whether the level is on.</summary>
    public bool Log(HangfireLevel logLevel, Func<string>? messageFunc, Exception? exception = null)
    {
        var level = logLevel switch
        {
            HangfireLevel.Trace => LogLevel.Trace,
            HangfireLevel.Debug => LogLevel.Debug,
            HangfireLevel.Info => LogLevel.Information,
            HangfireLevel.Warn => LogLevel.Warning,
            HangfireLevel.Error => LogLevel.Error,
            _ => LogLevel.Critical,
        };
        if (!logger.IsEnabled(level))
            return false;
        if (messageFunc is null)
            return true;

        var failure = StorageFailure.Explain(exception) is { } explained ? new StorageException(explained) : exception;
        logger.Log(level, default, messageFunc(), failure, (message, _) => message);
        return true;
    }
}
