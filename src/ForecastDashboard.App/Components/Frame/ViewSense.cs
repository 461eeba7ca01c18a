using System.Runtime.CompilerServices;
using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Frame;

/// <summary>Lets a screen read costs as costs, whichever sign they are stored with.</summary>
internal static class ViewSense
{
    private static readonly ConditionalWeakTable<ShownForecast, CostSense> Cache = [];

    public static CostSense Sense(this DataSetView view) => Cache.GetValue(view.Shown, Statements.SenseOf);

    /// <summary>-1 for a line that the file keeps as negative numbers, and otherwise 1.</summary>
    public static int SignOf(this DataSetView view, Series series) => view.Sense().SignOf(series);

    public static ReadHeadline Read(this DataSetView view, Outlook outlook) =>
        new(outlook.Headline, view.SignOf(outlook.Series));

    /// <summary>A part of the selected series.</summary>
    public static Contribution Read(this DataSetView view, Contribution part) =>
        part.AsRead(view.SignOf(part.Part.Series), view.SignOf(view.Series));
}
