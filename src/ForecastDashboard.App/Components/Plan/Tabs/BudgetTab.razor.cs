using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Plan.Tabs;

public sealed partial class BudgetTab
{
    private Content? _content;
    private (PlannedScenario Shown, Document<Budget>? Saved, BudgetSheet? Sheet)? _read;
    private bool _removing;

    protected override Task BuildAsync() =>
        PrepareAsync<Content>(MakeAsync, content => (_content, _removing) = (content, false));

    /// <summary>
    /// The frame applies the plan afresh whenever anything is saved, so a drill-down need not read the budget again.
    /// </summary>
    private async Task<Content> MakeAsync(DataSetView view)
    {
        if (_read is not { } read || !ReferenceEquals(read.Shown, view.Shown.Scenario))
        {
            var saved = await Plans.BudgetAsync(view.Shown);
            var sheet = saved is null ? null : new BudgetSheet(saved.Value, view.Hierarchy);
            read = (view.Shown.Scenario, saved, sheet);
            _read = read;
        }

        return new(read.Saved, read.Sheet is null ? null : new BudgetViews(view, read.Sheet));
    }

    private Task UploadAsync(UploadedValues file) =>
        Plans.SaveBudgetAsync(
            View.Info.Id,
            new Budget(
                file.Name,
                [.. file.Values.Select(value => new BudgetLine(value.Series, value.Period, value.Value))]
            ),
            _content?.Saved
        );

    /// <summary>The first press asks, and the second removes.</summary>
    private Task RemoveAsync()
    {
        _removing = !_removing;
        return _removing ? Task.CompletedTask : Plans.RemoveBudgetAsync(View.Info.Id, _content!.Saved!);
    }

    /// <summary>A period that is over has no chance, only its outcome.</summary>
    private string ChanceOfMeeting(double? chance, double variance)
    {
        if (chance is { } open)
            return BudgetViews.Chance(open, View.Numbers);
        return variance < 0 ? "Missed" : "Met";
    }

    private sealed record Content(Document<Budget>? Saved, BudgetViews? Views);
}
