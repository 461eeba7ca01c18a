using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;
using MudBlazor;

namespace ForecastDashboard.App.Components.Models;

public sealed partial class OutliersTab
{
    private static readonly (OutlierHandling?, string)[] Handlings =
    [
        (null, "Let the model choose"),
        (OutlierHandling.Discount, "Discount them"),
        (OutlierHandling.Keep, "Keep them"),
    ];

    private static readonly (Transform?, string)[] Transforms =
    [
        (null, "Let the model choose"),
        (Transform.None, "None"),
        (Transform.Log, "Percentage changes (log)"),
        (Transform.BoxCox, "Even out the swings (Box-Cox)"),
    ];

    private Figure _chart = null!;
    private TableView _found = null!;
    private (Period Period, string Label)[] _periods = [];
    private Period _from;
    private Period _to;

    protected override void Build()
    {
        var charts = new ModelCharts(View);
        var hierarchy = View.Hierarchy;
        var scale = View.Numbers.For(charts.Report.Outliers.Select(outlier => outlier.Size));
        _chart = charts.Unusual();
        _found = new TableView(
            $"{View.Series.Name}: outliers",
            [new("Period"), new("Kind") { Term = "Outlier" }, new("Effect", scale.Cell), new("In the fit")],
            [
                .. charts.Report.Outliers.Select(outlier => new TableRow([
                    outlier.Period,
                    ModelCharts.Words(outlier.Kind),
                    outlier.Size,
                    outlier.Discounted ? "Discounted" : "Kept",
                ])),
            ]
        )
        {
            Units = charts.Report.Outliers.Count == 0 ? null : scale.Units,
        }.AsRead(View.SignOf(View.Series));

        _periods =
        [
            .. Enumerable.Range(0, hierarchy.Periods).Select(t => (hierarchy.First + t, (hierarchy.First + t).Label())),
        ];
        if (!Array.Exists(_periods, choice => choice.Period == _from))
            _from = _to = hierarchy.Last;
    }

    private async Task ExcludeAsync()
    {
        var days = Stretch.Of(_from, _to);
        if (
            Array.TrueForAll(_periods, choice =>
                Fit.Excluded.Append(days).Any(stretch => stretch.DaysIn(choice.Period) > 0)
            )
        )
            Refusal = "That would leave no actuals to learn from. Exclude a shorter stretch.";
        else
            await RefitAsync(fit =>
                fit with
                {
                    Excluded = [.. fit.Excluded.Union([days]).OrderBy(stretch => stretch.First)],
                }
            );
    }
}
