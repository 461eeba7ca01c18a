using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Plan;

public sealed partial class UndoButton
{
    private const int Reach = 200;

    private PlanChange? _last;
    private PlanBook? _readFor;

    private string Hint
    {
        get
        {
            const int Longest = 200;
            if (_last is null)
                return "You have no change to undo";
            var summary = PlanWords.Summary(_last, View);
            return summary.Length > Longest ? $"{summary[..Longest]}…" : summary;
        }
    }

    protected override Task BuildAsync()
    {
        if (ReferenceEquals(_readFor, Book))
            return Task.CompletedTask;
        _readFor = Book;
        return PrepareAsync<IReadOnlyList<Logged<PlanChange>>>(
            view => Plans.LogAsync(view.Info.Id, Reach),
            log => _last = Plans.LastToUndo(log ?? [])?.Value
        );
    }

    private async Task UndoAsync()
    {
        if (_last is not { } change)
            return;
        _last = null;
        await AttemptAsync(async () =>
        {
            await SaveAsync(change.Undo());
            var subject = change.Note ?? change.Added.Concat(change.Removed).First().Title;
            var others = change is { Note: null, Added.Count: > 1 } ? $" and {change.Added.Count - 1} more" : "";
            Snackbar.Add($"Undone: {subject}{others}.");
        });
    }
}
