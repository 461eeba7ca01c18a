using ForecastDashboard.Workspace.Basics;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace ForecastDashboard.App.Hosting;

/// <summary>
/// Writes the log to standard error. An exception's message may quote a cell, a label or a secret, so only its type and
/// stack are written, unless the environment is Development.
/// </summary>
internal sealed class PrivateConsole(bool showMessages) : ConsoleFormatter(FormatterName)
{
    public const string FormatterName = "private";

    public override void Write<TState>(
        in LogEntry<TState> logEntry,
        IExternalScopeProvider? scopeProvider,
        TextWriter textWriter
    )
    {
        var failures = Causes(logEntry.Exception).ToList();
        var text = logEntry.Formatter(logEntry.State, logEntry.Exception);
        foreach (var failure in failures.Where(IsWithheld))
            text = text.Replace(failure.Message, "(message withheld)", StringComparison.Ordinal);
        var line = text.ReplaceLineEndings(" ");

        textWriter.WriteLine(
            FormattableString.Invariant($"{DateTime.UtcNow:u} {logEntry.LogLevel} {logEntry.Category}: {line}")
        );
        foreach (var failure in failures)
        {
            var message = IsWithheld(failure) ? "" : $": {failure.Message}";
            textWriter.WriteLine($"  {failure.GetType()}{message}");
            if (failure is not StorageException && failure.StackTrace is { } stack)
                textWriter.WriteLine(stack);
        }
    }

    private bool IsWithheld(Exception failure) =>
        !showMessages && failure is not StorageException && failure.Message.Length > 0;

    private static IEnumerable<Exception> Causes(Exception? failure) =>
        failure switch
        {
            null => [],
            AggregateException several => [failure, .. several.InnerExceptions.SelectMany(Causes)],
            _ => [failure, .. Causes(failure.InnerException)],
        };
}

internal static class PrivateConsoleExtensions
{
    public static void AddPrivateConsole(this ILoggingBuilder logging, bool showMessages)
    {
        logging
            .ClearProviders()
            .AddConsole(console =>
            {
                console.FormatterName = PrivateConsole.FormatterName;
                console.LogToStandardErrorThreshold = LogLevel.Trace;
            });
        logging.Services.AddSingleton<ConsoleFormatter>(new PrivateConsole(showMessages));

        // A failure to start reaches the user as a plain message.
        logging.AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical);

        // It warns that keys are stored as plain files, which docs/team.md says.
        logging.AddFilter("Microsoft.AspNetCore.DataProtection.KeyManagement.XmlKeyManager", LogLevel.Error);

        // Below Warning, ASP.NET Core logs addresses and events, which hold series' labels and what was typed.
        logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
    }
}
