using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Kit.Tables;

namespace ForecastDashboard.App.Components.Backtesting;

public sealed partial class WorstSeriesView
{
    private const int Count = 50;

    private TableView _table = null!;

    protected override void Build() =>
        _table = MeasureInfo.Table(
            $"The series that miss most, by {Info.Short}",
            "Series",
            [
                .. Scoreboard
                    .Worst(Backtest.InUse, Info.Measure, Level, Count)
                    .Select(entry =>
                        (
                            entry.Series.Name,
                            (string?)(View.State.At(entry.Series.Key) with { Tab = "past" }).Url,
                            entry.Scores
                        )
                    ),
            ],
            View.Numbers
        );
}
