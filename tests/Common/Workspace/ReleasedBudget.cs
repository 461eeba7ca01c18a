using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.Testing;

/// <summary>A data set's one budget, stored as release 0.1.0 stored it. It opens as a version.</summary>
internal static class ReleasedBudget
{
    private const string Kind = "plan";
    private const string Name = "budget";

    public static Task SaveReleasedBudgetAsync(this UserWorkspace workspace, Guid dataSetId, Budget budget)
    {
        var change = new PlanChange([], []) { Note = $"Uploaded the budget \"{budget.Name}\"" };
        return workspace.Documents.SaveAsync(dataSetId, Kind, Name, budget, 0, change);
    }

    public static async Task<Budget> ReleasedBudgetAsync(this UserWorkspace workspace, Guid dataSetId) =>
        (await workspace.Documents.GetAsync<Budget>(dataSetId, Kind, Name)).Value;

    /// <summary>The same under the names that its lines have in a forecast.</summary>
    public static async Task<Budget> ReleasedBudgetAsync(this UserWorkspace workspace, ShownForecast shown) =>
        shown.Names.Follow(await workspace.ReleasedBudgetAsync(shown.Info.Id), shown.Fitted.Hierarchy);
}
