using ForecastDashboard.App.Components.Import;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.History;

/// <summary>Says what a step of a data set's history was, and what it changed.</summary>
internal static class HistoryWords
{
    public static string KindOf(HistoryEntry entry) =>
        entry.Step.Kind switch
        {
            StepKind.Import => "First file",
            StepKind.Delivery => "Delivery",
            StepKind.Rereading => "Change of reading",
            _ => "Replaced history",
        };

    /// <param name="entry">The step.</param>
    /// <param name="history">Its history.</param>
    /// <param name="workedOut">Its changes, where it was saved without them.</param>
    public static string ChangesOf(HistoryEntry entry, DataSetHistory history, ChangeSummary? workedOut)
    {
        var version = entry.Version;
        var span = $"{version.First.Label()} to {version.Last.Label()}";
        if ((entry.Step.Changes ?? workedOut) is not { } changes)
            return $"{Words.Count(version.Leaves, "line")}, {span}";

        var isNextPeriod = changes.NewPeriods == 1 && history.Before(entry)?.Version.First == version.First;
        string[] parts =
        [
            isNextPeriod
                ? $"Added {version.Last.Label()}"
                : Some(changes.NewPeriods, "new period", $", to {version.Last.Label()}"),
            Some(changes.DroppedPeriods, "period", " dropped"),
            Some(changes.NewLines, "new line"),
            Some(changes.DroppedLines, "line", " dropped"),
            Some(changes.FilledValues, "blank", " filled in"),
            Some(changes.RemovedValues, "value", " removed"),
            Some(changes.RestatedValues, "restated actual"),
            .. history.RenamingsMadeBy(entry).Select(ShownChanges.InWords),
        ];
        return string.Join("; ", parts.Where(part => part != "").DefaultIfEmpty("No number changed"));
    }

    private static string Some(int count, string noun, string after = "") =>
        count == 0 ? "" : Words.Count(count, noun) + after;
}
