using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Backtesting;

/// <summary>The charts that compare methods and levels.</summary>
internal sealed class MethodFigures(DataSetView view, Backtest backtest, MeasureInfo info, Func<string, string> nameOf)
{
    /// <summary>A gain or loss of this share against the base forecasts takes the strongest shade.</summary>
    private const double StrongGain = 0.2;

    private Scoreboard Board => backtest.Board;

    private string[] Levels => [.. Board.Levels.Select(nameOf)];

    public Figure HeatMap()
    {
        var title = $"{info.Title} by method and level";
        var best = Board.Levels.Select((_, level) => Board.Best(level, info.Measure)).ToList();
        var cells = Board
            .Methods.SelectMany(method =>
                method.ByLevel.Select(
                    (entry, level) =>
                        new HeatCell(
                            method,
                            info.From(entry.Scores),
                            Board.Gain(method, level, info.Measure),
                            IsBest: best[level].Contains(method) && best[level].Count < Board.Contenders.Count
                        )
                )
            )
            .ToList();
        var scale = view.Numbers.For(cells.Select(cell => cell.Value));
        var format = info.Format(scale);
        var heat = new HeatMark(
            info.Short,
            [.. Board.Methods.Select(RowName)],
            [.. cells.Select(cell => cell.Value)],
            [.. cells.Select(cell => (cell.Gain ?? 0) / StrongGain)],
            [.. cells.Select(cell => format(cell.Value) + (cell.IsBest ? " ★" : ""))]
        )
        {
            Notes = [.. cells.Select(cell => AgainstBase(cell.Gain, scale))],
            Links = [.. cells.Select(cell => Use(cell.Method))],
        };
        return new Figure(title, Levels, [heat], view.Numbers)
        {
            Kind = info.Kind,
            Subtitle =
                Board.Methods.Count == 1
                    ? null
                    : "★ is the best that adds up. Blue beats the base forecasts, and orange does worse",
            Table = () => HeatTable(title, cells, format),
        };
    }

    private TableView HeatTable(string title, List<HeatCell> cells, Func<double, string> format)
    {
        TableRow RowOf(HeatCell[] row) =>
            new([
                row[0].Method.Method.Title,
                .. row.Select(cell => new TableCell(null, cell.Value) { IsStrong = cell.IsBest }),
            ])
            {
                Link = Use(row[0].Method),
            };

        return new TableView(
            title,
            [new("Method"), .. Levels.Select(level => new TableColumn(level, format))],
            [.. cells.Chunk(Levels.Length).Select(RowOf)]
        );
    }

    private static string? AgainstBase(double? gain, Numbers numbers)
    {
        const double SmallestShown = 0.0005;
        if (gain is not { } share || Math.Abs(share) < SmallestShown)
            return null;
        return $"{numbers.Percent(Math.Abs(share))} {(share > 0 ? "better" : "worse")} than base";
    }

    public Figure ByHorizon(string level)
    {
        double[] Errors(Accuracy method) =>
            [.. method.ByHorizon.Where(entry => entry.Level == level).Select(entry => info.From(entry.Scores))];
        var best = Board.Best(Board.Levels.ToList().IndexOf(level), info.Measure);
        List<Mark> marks =
        [
            new LineMark(backtest.InUse.Method.Title, Errors(backtest.InUse), Ink.Accent) { Width = 2.5 },
        ];
        if (Board.Methods[0] != backtest.InUse)
            marks.Add(
                new LineMark(Board.Methods[0].Method.Title, Errors(Board.Methods[0]), Ink.Muted)
                {
                    Stroke = Stroke.Dashed,
                }
            );
        if (best is [var rival, ..] && !best.Contains(backtest.InUse) && rival != Board.Methods[0])
            marks.Add(new LineMark(rival.Method.Title, Errors(rival), Ink.Of(1)));
        var steps = marks[0].Values.Count;
        return new Figure(
            $"{info.Short} by horizon: {nameOf(level)}",
            [.. Enumerable.Range(1, steps).Select(step => view.Numbers.Plain(step))],
            marks,
            view.Numbers
        )
        {
            Kind = info.Kind,
            CategoryName = $"{view.RollUp.Title()}s ahead",
            NameAxis = true,
            FromZero = true,
            Ticks = [.. Enumerable.Range(0, steps)],
        };
    }

    public Figure Coverage() =>
        ByLevel(
            "Actuals inside the ranges, by level",
            (Measure.Coverage80, "Inside the 80% range", Ink.Accent),
            (Measure.Coverage95, "Inside the 95% range", Ink.Of(4))
        ) with
        {
            Subtitle = "Honest ranges reach the dashed lines",
            Levels = [(0.80, ""), (0.95, "")],
        };

    public Figure Bias() =>
        ByLevel("Bias by level (MPE)", (Measure.Mpe, "Bias", Ink.Accent)) with
        {
            Subtitle = view.Hierarchy.Series.Any(series => view.SignOf(series) < 0)
                ? "Above zero the forecasts ran high, or too small for lines that are negative in the data"
                : "Above zero the forecasts ran high",
        };

    private Figure ByLevel(string title, params (Measure Measure, string Name, Ink Ink)[] bars) =>
        new(
            title,
            Levels,
            [
                .. bars.Select(bar => new BarMark(
                    bar.Name,
                    [.. backtest.InUse.ByLevel.Select(entry => MeasureInfo.Of(bar.Measure).From(entry.Scores))],
                    bar.Ink
                )
                {
                    InLegend = bars.Length > 1,
                }),
            ],
            view.Numbers
        )
        {
            Kind = ValueKind.Share,
            CategoryName = "Level",
            FromZero = true,
        };

    private string RowName(Accuracy method)
    {
        if (!view.Hierarchy.HasTotals)
            return "Forecast";
        return method == backtest.InUse ? $"{method.Method.Title}, in use" : method.Method.Title;
    }

    private string Use(Accuracy method) =>
        (view.State with { Options = view.State.Options with { Method = method.Method } }).Url;

    private sealed record HeatCell(Accuracy Method, double Value, double? Gain, bool IsBest);
}
