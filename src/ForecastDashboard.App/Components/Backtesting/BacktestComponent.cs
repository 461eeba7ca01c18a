using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Engine;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Backtesting;

/// <summary>
/// A part of the Accuracy screen. It is built again when more scores arrive, as well as for each view.
/// </summary>
public abstract class BacktestComponent : ViewComponent
{
    private Backtest? _built;

    [CascadingParameter]
    private protected Backtest Backtest { get; set; } = null!;

    private protected MeasureInfo Info => MeasureInfo.In(View.State);

    /// <summary>The level in the URL, or all of them.</summary>
    private protected string Level =>
        Backtest.Board.Levels.FirstOrDefault(level => level == View.State["level"]) ?? Engine.Accuracy.AllLevels;

    private protected IEnumerable<(string, string)> LevelChoices =>
        Backtest.Board.Levels.Select(level => (level, NameOf(level)));

    protected string NameOf(string level) => NameOf(View.Hierarchy, level);

    protected static string NameOf(Hierarchy hierarchy, string level) =>
        level == Engine.Accuracy.AllLevels ? "All series" : hierarchy.NameOfLevel(level);

    protected override Task OnParametersSetAsync()
    {
        if (!ReferenceEquals(_built, Backtest))
            Forget();
        _built = Backtest;
        return base.OnParametersSetAsync();
    }

    protected void SetLevel(string level) =>
        Go(View.State.With("level", level == Engine.Accuracy.AllLevels ? null : level));
}
