using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Plan;

internal static class PlanViews
{
    /// <summary>
    /// The plan behind the view. Where the URL's scenario could not be had, it is one with nothing in it.
    /// </summary>
    public static PlannedScenario Plan(this DataSetView view) => view.Shown.Scenario;
}
