using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace ForecastDashboard.App.Components.Models;

public sealed partial class CompareTab : IDisposable
{
    private CancellationTokenSource? _comparing;
    private (FittedRun Run, Series Series)? _compared;
    private IReadOnlyList<ModelScore>? _scores;
    private TableView? _table;
    private Figure? _rivals;
    private string? _failure;
    private bool _branch;

    [Inject]
    private Downloads Downloads { get; set; } = null!;

    private int Origins => _scores!.Max(score => score.Origins);

    /// <summary>The periods that decide the ranking, since an odd stretch among them can turn it upside down.</summary>
    private string Scored => $"{View.Fitted.FirstScored?.Label()} to {View.Hierarchy.Last.Label()}";

    public void Dispose() => _comparing?.Cancel();

    protected override async Task BuildAsync()
    {
        var run = View.Fitted;
        var series = View.Series;
        if (_compared != (run, series))
        {
            _comparing?.Cancel();
            using var comparing = new CancellationTokenSource();
            _comparing = comparing;
            _compared = (run, series);
            _scores = null;
            _failure = null;
            try
            {
                var scores = await Task.Run(() => run.CompareModels(series, comparing.Token));
                if (_comparing == comparing)
                    _scores = scores;
            }
            catch (Exception stopped) when (stopped is InputException or OperationCanceledException)
            {
                if (!comparing.IsCancellationRequested)
                    _failure = stopped.Message;
            }
            finally
            {
                if (_comparing == comparing)
                    _comparing = null;
            }
        }

        if (_scores is not null)
        {
            _table = Ranking(_scores);
            _rivals = new ModelCharts(View).Rivals(_scores);
        }
    }

    private TableView Ranking(IReadOnlyList<ModelScore> scores)
    {
        var scale = View.Numbers.For(scores.Select(score => score.Rmse ?? 0));
        var pastForecasts = Origins == 1 ? "1 past forecast" : $"{Origins} past forecasts";
        var tested = Origins == 0 ? "" : $"Best first, from {pastForecasts} within {Scored}";
        return new(
            $"{View.Series.Name}: models {(Origins == 0 ? "tried" : "ranked by backtest error")}",
            [
                new("Model"),
                new("Fitted as"),
                new("Rank", rank => scale.Plain(rank)),
                new("RMSE", scale.Cell) { Term = "RMSE" },
                new("MAE", scale.Cell) { Term = "MAE" },
                new("MASE", mase => scale.Plain(mase, 2)) { Term = "MASE" },
                new("In 80% range", share => scale.Percent(share, 0)) { Term = "Coverage" },
            ],
            [
                .. scores.Select(score => new TableRow([
                    score.Model.Title,
                    score.Name,
                    score.Rmse is null ? double.NaN : 1 + scores.Count(other => other.Rmse < score.Rmse),
                    score.Rmse,
                    score.Mae,
                    score.Mase,
                    score.Coverage80,
                ])),
            ]
        )
        {
            Units = string.Join(" · ", new[] { tested, scale.Units }.Where(part => part != "")),
        };
    }
}
