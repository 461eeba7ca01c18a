using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using MudBlazor;

namespace ForecastDashboard.App.Components.Backtesting;

public sealed partial class MethodsView
{
    private TableView _lines = null!;
    private Figure _heat = null!;
    private Figure _horizon = null!;
    private Figure _coverage = null!;
    private Figure _bias = null!;
    private TableView _measures = null!;

    private int LeftOut => Backtest.InUse.ByLevel[^1].Scores.LeftOut(Info.Measure);

    private string Verdict =>
        Backtest.Board.Best(Backtest.Board.Levels.Count - 1, Info.Measure) switch
        {
            [] => $"{Info.Short} is undefined for this data, so choose another measure.",
            var best when best.Count == Backtest.Board.Contenders.Count =>
                "Every method that adds up did equally well.",
            var best when best.Contains(Backtest.InUse) =>
                "Of the methods that add up, the one in use did best over all series.",
            var best => $"Of the methods that add up, {best[0].Method.Title} did best over all series. "
                + "Click its row to use it.",
        };

    protected override void Build()
    {
        var figures = new MethodFigures(View, Backtest, Info, NameOf);
        _lines = LinesTable();
        _heat = figures.HeatMap();
        _horizon = figures.ByHorizon(Level);
        _coverage = figures.Coverage();
        _bias = figures.Bias();
        _measures = MeasureInfo.Table(
            $"Errors by level: {Backtest.InUse.Method.Title}",
            "Level",
            [.. Backtest.InUse.ByLevel.Select(entry => (NameOf(entry.Level), (string?)null, entry.Scores))],
            View.Numbers
        );
    }

    private TableView LinesTable()
    {
        var past = Backtest.Lines;
        var scale = View
            .Numbers.For(past.Lines.Select(line => line.Size))
            .Showing(past.Lines.Select(line => line.Miss).OrderDescending().Take(1));
        TableRow RowOf(LineAccuracy line) =>
            new([line.Line.Name, line.Miss, line.MissShare, past.LeanShareOf(line), line.Coverage])
            {
                Link = (View.State.At(line.Line.Key) with { Tab = "past" }).Url,
                IsStrong = past.KeyLines.IsTotal(line.Line),
            };

        TableColumn[] columns =
        [
            new("Line"),
            new("Average miss", scale.ChangeCell) { Term = "MAE" },
            new("Miss in percent", share => double.IsNaN(share) ? Numbers.NotMeaningful : scale.Percent(share))
            {
                Term = "WAPE",
            },
            new("Bias", share => double.IsNaN(share) ? Numbers.NotMeaningful : scale.Growth(share)),
            new("In 80% range", share => scale.Percent(share, 0)) { Term = "Coverage" },
        ];
        return new("Misses of the lines that you report", columns, [.. past.Lines.Select(RowOf)])
        {
            Units = scale.Units,
        };
    }
}
