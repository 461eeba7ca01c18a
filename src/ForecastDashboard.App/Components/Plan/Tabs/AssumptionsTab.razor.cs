using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Kit.Charts;

namespace ForecastDashboard.App.Components.Plan.Tabs;

public sealed partial class AssumptionsTab
{
    private string _kind = "impact";
    private Figure? _chart;

    protected override Task BuildAsync() =>
        PrepareAsync(
            view =>
                PlanCharts.Against(
                    view,
                    $"{view.Series.Name}: the plan against the untouched forecast",
                    (PlanBook.TitleOf(view.Plan().Scenario), view.Forecast),
                    view.RollUp,
                    (PlanBook.Untouched, view.Plan().Result.Untouched)
                ),
            chart => _chart = chart
        );
}
