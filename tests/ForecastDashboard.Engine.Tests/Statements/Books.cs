using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;

namespace ForecastDashboard.Engine.Tests;

/// <summary>Shorthand for statements over naive forecasts, whose every future value is the last actual.</summary>
internal static class Books
{
    public static LoadedFigures Budget(
        this Hierarchy hierarchy,
        params (string Series, string Period, double Value)[] lines
    )
    {
        SeriesKey KeyOf(string text) => SeriesKey.TryParse(text, out var key) ? key : hierarchy.Named(text).Key;
        var values = lines.Select(line => new BudgetLine(
            KeyOf(line.Series),
            Period.Parse(line.Period, hierarchy.Calendar),
            line.Value
        ));
        return new LoadedFigures(new("Budget", [.. values]), hierarchy);
    }

    public static double In(this VersionFigures version, Hierarchy hierarchy, string series, string period) =>
        version.In(hierarchy.Named(series), PeriodSpan.Of(Period.Parse(period, hierarchy.Calendar), hierarchy));

    public static StatementSource Against(this Hierarchy hierarchy, VersionFigures against, int horizon = 4)
    {
        var forecast = hierarchy.Run("naive", horizon).Reconcile(Make.Unbounded(Reconciler.BottomUp));
        return new(forecast, new CostSense(hierarchy, []), new OutlookFigures(forecast)) { Against = against };
    }

    public static StatementRow Row(this StatementTable table, string label) =>
        table.Rows.Single(row => row.Label == label);

    public static double[] Rounded(this Figures figures) =>
        [
            .. new[] { figures.Value, figures.Against, figures.Variance, figures.LastYear }.Select(one =>
                Math.Round(one, 8)
            ),
        ];
}
