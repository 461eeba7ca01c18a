using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Plan.Tabs;

/// <summary>
/// The ways to change the forecast. Each is named in the URL as a tab, so that older addresses lead to it.
/// </summary>
public sealed partial class AdjustTab
{
    private const string ImpactWay = "assumptions";
    private const string RunRateWay = "run-rate";
    private const string DriverWay = "drivers";
    private const string TotalsWay = "tie";

    private Figure? _chart;

    private IEnumerable<(string? Name, string Title)> Ways
    {
        get
        {
            yield return (null, "Type over");
            yield return (ImpactWay, "Impact");
            yield return (RunRateWay, "Run rate");
            yield return (DriverWay, "Drivers and rates");
            if (View.Hierarchy.Frequency != Frequency.Year)
                yield return (TotalsWay, "Spread totals");
        }
    }

    private IEnumerable<(string, string, bool)> Links =>
        Ways.Select(way => (way.Title, (View.State with { Tab = way.Name }).Url, way.Name == Way));

    private string? Way => CanAdjust ? Ways.FirstOrDefault(way => way.Name == View.State.Tab).Name : null;

    protected override Task BuildAsync() =>
        Way is null ? Task.CompletedTask : PrepareAsync(ChartOf, chart => _chart = chart);

    private static Figure ChartOf(DataSetView view) =>
        PlanCharts.Against(
            view,
            $"{view.Series.Name}: the plan against the untouched forecast",
            (PlanBook.TitleOf(view.Plan().Scenario), view.Forecast),
            view.RollUp,
            (PlanBook.Untouched, view.Plan().Result.Untouched)
        );
}
