using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Backtesting;

public sealed partial class TrustFigures
{
    private (string Level, Scores Scores) Top => Backtest.InUse.ByLevel[0];

    private Scores All => Backtest.InUse.ByLevel[^1].Scores;

    private string TopName =>
        View.Hierarchy switch
        {
            { Roots: [var only] } => only.Name,
            { HasTotals: false } => "All series",
            _ => "The top lines",
        };

    private string Season => View.RollUp == Frequency.Day ? "week" : "year";

    private string Ranges =>
        All[Measure.Coverage80] switch
        {
            null => "",
            < 0.70 => "The ranges were too narrow",
            > 0.90 => "The ranges were cautious",
            _ => "The ranges were about right",
        };

    private string Bias
    {
        get
        {
            const double SmallestShown = 0.0005;
            var bias = MeasureInfo.Of(Measure.Mpe).From(Top.Scores);
            if (double.IsNaN(bias))
                return Numbers.Missing;
            if (Math.Abs(bias) < SmallestShown)
                return "None";
            return $"{View.Numbers.Percent(Math.Abs(bias))} too {(bias > 0 ? "high" : "low")}";
        }
    }

    private string Text(Measure measure, Scores scores) =>
        MeasureInfo.Of(measure).Format(View.Numbers)(MeasureInfo.Of(measure).From(scores));
}
