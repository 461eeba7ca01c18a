using System.CommandLine;
using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.App.Commands;

/// <summary>What commands say on standard error.</summary>
internal static class Remarks
{
    public static void Warn(this ParseResult parsed, string message) =>
        parsed.InvocationConfiguration.Error.WriteLine($"Warning: {message}");

    /// <summary>Says the warnings among a file's findings.</summary>
    public static void Warn(this ParseResult parsed, IEnumerable<Finding> findings)
    {
        foreach (var finding in findings.Where(finding => finding.IsWarning))
            parsed.Warn(finding.Problem.ForCommandLine());
    }

    public static void Note(this ParseResult parsed, string message) =>
        parsed.InvocationConfiguration.Error.WriteLine($"Note: {message}");

    /// <summary>Says each fallback, and any choice that was made for the user.</summary>
    public static void Explain(this ParseResult parsed, Forecast forecast)
    {
        if (forecast.Explanation != forecast.Method.Description)
            parsed.Note(forecast.Explanation);
        foreach (var note in forecast.Notes)
            parsed.Note(note);
    }

    /// <summary>Says whether the breaks would have helped on the periods since, as a warning where not.</summary>
    public static void TryBreaks(this ParseResult parsed, FittedRun run, ReconcileOptions options, BreakOptions? breaks)
    {
        if (breaks is null)
            return;
        var trial = BreakTrial.Of(run, options, breaks);
        if (!trial.WouldHaveHurt)
            parsed.Note(trial.Sentence);
        else if (breaks.LatestPeriods is null)
            parsed.Warn($"{trial.Sentence} If the shares have gone on moving, try --break-latest 1.");
        else
            parsed.Warn(trial.Sentence);
    }

    /// <summary>A line that counts up on a terminal. A log file gets none.</summary>
    public static IProgress<double>? Progress(ParseResult parsed) =>
        ReferenceEquals(parsed.InvocationConfiguration.Error, Console.Error) && !Console.IsErrorRedirected
            ? new Counter()
            : null;

    private sealed class Counter : IProgress<double>
    {
        public void Report(double value) =>
            Console.Error.Write(
                value < 1 ? FormattableString.Invariant($"\rFitting {value, 4:0%}") : "\r            \r"
            );
    }
}
