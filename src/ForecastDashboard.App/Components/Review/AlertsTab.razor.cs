using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Plan;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Review;

public sealed partial class AlertsTab
{
    internal const string Name = "alerts";

    /// <summary>Tracing a total reads all its leaves.</summary>
    private const int MostListed = 500;

    private Content? _content;

    protected override Task BuildAsync() =>
        Shelf.Tested(View.Hierarchy).Count == 0
            ? Task.CompletedTask
            : PrepareAsync<Content>(MakeAsync, content => _content = content);

    private Publication<VintageSummary> Chosen(DataSetView view) =>
        Shelf.Tested(view.Hierarchy).Find(one => one.Name == view.State["against"]) ?? Shelf.Tested(view.Hierarchy)[^1];

    private async Task<Content> MakeAsync(DataSetView view)
    {
        var vintage = await Shelf.ReadAsync(Chosen(view), view);
        if (WhyNotComparable(vintage, view) is { } why)
            throw new InputException(why);
        var key = (vintage.Name, view.Run.Id, view.RollUp);
        var alerts =
            _content is { } kept && kept.Key.Equals(key)
                ? kept.Alerts
                : new Alerts(vintage, view.Hierarchy, view.RollUp);

        // The top line stands for the whole data set, which may have other top lines beside it.
        var isTop = view.Series == view.Hierarchy.Roots[0];
        var numbers = view.Numbers;
        var all = isTop ? alerts.All : alerts.Under(view.Series);
        var listed = all.Take(MostListed).ToList();
        var scale = numbers.For(listed.Select(alert => alert.Outcome.Actual));
        var traced = listed.Exists(alert => !alert.Outcome.Series.IsLeaf);
        var table = new TableView(
            isTop ? "Actuals outside their range" : $"Actuals outside their range, within {view.Series.Name}",
            [
                new("Series"),
                new("Period"),
                new("Actual", scale.Cell),
                new("Published", scale.Cell),
                new("95% low", scale.Cell),
                new("95% high", scale.Cell),
                new("At stake", scale.Cell),
                new("Reads as") { Term = "Stands out" },
                .. !traced ? [] : new TableColumn[] { new("Largest causes") },
            ],
            [.. listed.Select(alert => RowOf(view, alert, traced ? alerts.Trace(alert) : null))]
        )
        {
            Units = PlanCharts.Caption(
                all.Count > listed.Count
                    ? $"The first {MostListed} of {numbers.Plain(all.Count)}. Choose a branch in the tree for its own"
                    : "Those that stand out first, by the money at stake",
                scale
            ),
        };
        return new(key, alerts, table, VintageViews.Chart(view, vintage, []));
    }

    private static TableRow RowOf(DataSetView view, Alert alert, IReadOnlyList<AlertCause>? causes)
    {
        var outcome = alert.Outcome;
        var sign = view.SignOf(outcome.Series);
        TableCell Read(TableCell amount) => amount.AsRead(sign);
        string Listed(IEnumerable<AlertCause> leaves, int turn) =>
            string.Join(
                "; ",
                leaves.Select(leaf =>
                    $"{Within(outcome.Series, leaf.Series)} {view.Numbers.Change(turn * leaf.Surprise)}"
                )
            );

        return new TableRow([
            outcome.Series.Name,
            outcome.Period,
            Read(outcome.Actual),
            Read(outcome.Forecast),
            .. ReadViews.EndsOf(outcome.Range, sign),
            Read(outcome.Surprise),
            alert.StandsOut ? "Stands out" : "May be chance",
            .. causes is null ? [] : new[] { new TableCell(Listed(causes, sign)) { Stored = Listed(causes, 1) } },
        ])
        {
            Link = view.LinkTo(outcome.Series),
        };
    }

    /// <summary>A leaf's name without the labels that it shares with a total above it.</summary>
    private static string Within(Series total, SeriesKey leaf) =>
        Adjustment.NameOf(SeriesKey.Of([.. leaf.Parts.Except(total.Key.Parts)]));

    private sealed record Content(object Key, Alerts Alerts, TableView Table, Figure? Chart);
}
