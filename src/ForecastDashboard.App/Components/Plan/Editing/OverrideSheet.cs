using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Plan.Editing;

/// <summary>
/// The grid of overrides as data: a series and its parts down, and the forecast's periods across, with a flow's years
/// last.
/// </summary>
internal sealed class OverrideSheet
{
    private readonly ScenarioForecast _result;
    private readonly Dictionary<(SeriesKey, Period), Override> _own;
    private readonly Dictionary<(SeriesKey, Period), Override> _inherited;

    public OverrideSheet(DataSetView view)
    {
        var plan = view.Plan();
        _result = plan.Result;
        _own = OverridesOf(plan.Book, plan.Scenario);
        _inherited = plan.Scenario == PlanBook.Untouched ? [] : OverridesOf(plan.Book, PlanBook.Baseline);
        Rows = [new Part(view.Series, view.Trail.Label, 1), .. view.Split?.Parts ?? []];
        var periods = view.Forecast.PeriodsAhead(view.RollUp);
        Columns =
            view.RollUp == Frequency.Year || view.Hierarchy.Kind == SeriesKind.Balance
                ? periods
                : [.. periods, .. view.Forecast.PeriodsAhead(Frequency.Year)];
        Periods = periods.Count;
        Scale = PlanWords
            .AsTyped(view.Numbers)
            .For(Rows.Take(2).SelectMany(row => periods.Select(period => view.Forecast.ValueIn(row.Series, period))));
    }

    public IReadOnlyList<Part> Rows { get; }

    public IReadOnlyList<Period> Columns { get; }

    /// <summary>How many columns come before the years.</summary>
    public int Periods { get; }

    /// <summary>The file's own unit, so that what is shown can be typed or pasted back.</summary>
    public Numbers Scale { get; }

    public static Dictionary<(SeriesKey, Period), Override> OverridesOf(PlanBook book, string scenario) =>
        book.Of(scenario).OfType<Override>().ToDictionary(entry => (entry.Series, entry.Period));

    /// <summary>The cell before and after the scenario's own overrides.</summary>
    public Move At(int row, int column) =>
        _result.BeforeOverrides.MoveTo(_result.Forecast, Rows[row].Series, Columns[column]);

    public Override? Own(SeriesKey series, Period period) => _own.GetValueOrDefault((series, period));

    public Override? InForce(SeriesKey series, Period period) =>
        Own(series, period) ?? _inherited.GetValueOrDefault((series, period));
}
