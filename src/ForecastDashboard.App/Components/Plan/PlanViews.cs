using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Plan;

internal static class PlanViews
{
    /// <summary>
    /// The plan behind the view. Where the URL's scenario could not be had, it is one with nothing in it.
    /// </summary>
    public static PlannedScenario Plan(this DataSetView view) => view.Shown.Scenario;

    /// <summary>The slice of the selected series.</summary>
    public static SeriesKey Slice(this DataSetView view) => view.Hierarchy.SliceOf(view.Series);

    /// <summary>The rules of the scenario on show, and those of the main plan that it has not replaced.</summary>
    public static List<Rule> RulesOnShow(this DataSetView view)
    {
        var plan = view.Plan();
        var rules = plan.Book.LayersOf(plan.Scenario).SelectMany(layer => layer.OfType<Rule>());
        return [.. rules.GroupBy(rule => rule.Name, StringComparer.OrdinalIgnoreCase).Select(named => named.Last())];
    }

    /// <summary>The statement's lines that have postings in the selected series' slice.</summary>
    public static List<Series> LinesInSlice(this DataSetView view)
    {
        var slice = view.Slice();
        return [.. view.Hierarchy.Lines.Select(line => view.Hierarchy.Find(line, slice)).OfType<Series>()];
    }

    /// <summary>
    /// Whether a table is better as the whole statement than as the selected series and its parts: the two terms of a
    /// subtotal say little, and so does the first line where none was chosen.
    /// </summary>
    public static bool ShowsStatement(this DataSetView view)
    {
        if (!view.Hierarchy.Structure.HasLines)
            return false;
        var isUnchosen = view.State.Series is null && view.State.By is null;
        return isUnchosen || (view.Split is { } split && view.Hierarchy.FormulasOf(view.Series).Contains(split));
    }

    /// <summary>
    /// One scale for a table of these series. Where heads stand among money, it is the file's own unit.
    /// </summary>
    public static Numbers ScaleFor(this DataSetView view, IEnumerable<Series> rows, IEnumerable<double> amounts) =>
        (rows.Any(view.Hierarchy.IsMeasure) ? PlanWords.AsTyped(view.Numbers) : view.Numbers).For(amounts);

    /// <summary>A line's label for a list in the statement's order, set in where it is an account.</summary>
    public static string Indented(this Hierarchy hierarchy, Series series)
    {
        const char EmSpace = '\u2003';
        var isAccount = !hierarchy.Lines.Contains(hierarchy.LineOf(series));
        return isAccount ? EmSpace + hierarchy.LabelOf(series) : hierarchy.LabelOf(series);
    }

    /// <summary>The years that the forecast completes, or its last period where it completes none.</summary>
    public static List<Period> Years(this DataSetView view) =>
        view.Forecast.PeriodsAhead(Frequency.Year) is [_, ..] years
            ? years
            : [view.Forecast.First + (view.Forecast.Horizon - 1)];

    /// <summary>The one of <see cref="Years"/> that the URL names, or else the first.</summary>
    public static Period Year(this DataSetView view)
    {
        var years = view.Years();
        return years.FirstOrDefault(year => year.ToString() == view.State[DataSetView.YearSetting], years[0]);
    }
}
