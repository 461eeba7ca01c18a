using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Explore;

public sealed partial class MethodView
{
    private const int Examples = 6;
    private const int MostNotes = 20;
    private const int MostMoves = 8;
    private const int PastPeriods = 4;

    private Headline _headline = null!;
    private Figure _beforeAndAfter = null!;
    private TableView _moved = null!;

    /// <summary>Before any scenario, whose adjustments are not the method's doing.</summary>
    private Forecast Baseline => View.Shown.Baseline;

    private SeriesForecast Own => Baseline[View.Series];

    private string Effect
    {
        get
        {
            const double RoundingNoise = 1e-9;
            var sign = View.SignOf(View.Series);
            var move = new Move(View.Series, sign * _headline.Point.Base, sign * _headline.Point.Mean);
            var subject = $"{View.Series.Name} in {_headline.Point.Period.Label()}";
            if (Math.Abs(move.Change) <= RoundingNoise * Math.Abs(move.Before))
                return $"leaves {subject} as it was.";

            var effect =
                $"takes {subject} from {View.Numbers.Amount(move.Before)} to {View.Numbers.Amount(move.After)}";
            if (move.Relative is not { } share)
                return $"{effect}.";
            return $"{effect}, {(share > 0 ? "up" : "down")} {View.Numbers.Percent(Math.Abs(share), 2)}.";
        }
    }

    protected override void Build()
    {
        var outlook = Outlook.Of(Baseline, View.Series, View.RollUp);
        _headline = outlook.Headline;
        _beforeAndAfter = BeforeAndAfter(outlook);
        _moved = MovedMost();
    }

    private Figure BeforeAndAfter(Outlook outlook)
    {
        var points = Fan.PointsOf(outlook, PastPeriods);
        var figure = Fan.Of(
            $"{View.Series.Name}: base against reconciled",
            points,
            View.InkOf(View.Series),
            View.Numbers,
            View.SignOf(View.Series)
        );
        figure = figure with
        {
            Marks =
            [
                .. figure
                    .Marks.OfType<LineMark>()
                    .Select(line => line.Name == "Forecast" ? line with { Name = "Reconciled" } : line),
            ],
            Table = null,
        };
        return figure.With(
            figure.Overlay(outlook, "Base forecast", outlook.Future.Select(point => point.Base), Ink.Muted)
        );
    }

    private TableRow RowOf(Move move) =>
        View.RowOf(move.Series, move.Before, move.After, move.Change, move.Relative).AsRead(View.SignOf(move.Series));

    private TableView MovedMost()
    {
        var moves = Baseline
            .MovedMost(MostMoves, View.Series.IsLeaf ? null : View.Series)
            .OrderByDescending(move => Math.Abs(move.Change))
            .ToList();

        // Moves are small beside the amounts, and would round to nothing at the amounts' own scale.
        var scale = View.Numbers.For(moves.SelectMany(move => new[] { move.Change, move.After / 20 }));
        var last = (Baseline.First + (Baseline.Horizon - 1)).Label();
        var span =
            View.Hierarchy.KindOf(View.Series) == SeriesKind.Flow
                ? $"{Baseline.First.Label()} to {last}, added up"
                : $"At {last}";
        return new TableView(
            View.Series.IsLeaf || View.Trail.Above is null
                ? "What reconciliation moved most"
                : $"What it moved most in {View.Series.Name}",
            [
                new("Series"),
                new("Base", scale.Cell) { Term = "Base forecast" },
                new("Reconciled", scale.Cell),
                new("Moved", scale.Cell),
                new("By", scale.Growth),
            ],
            moves.ConvertAll(RowOf)
        )
        {
            Units = scale.Units == "" ? span : $"{span} · {scale.Units}",
        };
    }
}
