using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;

namespace ForecastDashboard.App.Components.Plan.Editing;

public sealed partial class OverridesTab
{
    private const int MostMoved = 8;

    private Content? _content;

    protected override Task BuildAsync() => PrepareAsync(Make, content => _content = content);

    private static Content Make(DataSetView view)
    {
        var result = view.Plan().Result;
        var moves = result.MovedByOverrides(MostMoved);
        var scale = view.ScaleFor(
            moves.Select(move => move.Series),
            moves.SelectMany(move => new[] { move.Before, move.After })
        );
        var moved = new TableView(
            "What the overrides moved most",
            [
                new("Series"),
                new("Before", scale.Cell),
                new("After", scale.Cell),
                new("Change", scale.Cell),
                new("Change %", scale.Growth),
            ],
            [
                .. moves.Select(move =>
                    new TableRow([move.Series.Name, move.Before, move.After, move.Change, move.Relative])
                    {
                        Link = view.LinkTo(move.Series),
                    }.AsRead(view.SignOf(move.Series))
                ),
            ]
        )
        {
            Units = PlanCharts.Caption(PlanCharts.HorizonOf(view.Forecast, moves.Select(move => move.Series)), scale),
        };
        var subject = moves.Count > 0 ? "before and after overrides" : "the forecast, with no override yet";
        var title = $"{view.Series.Name}: {subject}";
        return new(
            PlanCharts.Against(
                view,
                title,
                ("Forecast", view.Forecast),
                view.RollUp,
                ("Before overrides", result.BeforeOverrides)
            ),
            moved
        );
    }

    private sealed record Content(Figure Chart, TableView Moved);
}
