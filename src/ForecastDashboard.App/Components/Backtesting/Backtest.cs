using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Reporting;

// Not named after the folder: a namespace called Accuracy would hide the engine's type from every component.
namespace ForecastDashboard.App.Components.Backtesting;

/// <summary>
/// What the Accuracy screen's tabs share: the scores of the method in use, and of those it is compared with.
/// </summary>
/// <param name="InUse">The method that made the forecast on the other screens.</param>
/// <param name="Board">Every method scored so far, base forecasts first.</param>
/// <param name="Refusals">Why some methods could not be scored.</param>
/// <param name="Lines">How the method in use did on the lines that she reports.</param>
internal sealed record Backtest(Accuracy InUse, Scoreboard Board, IReadOnlyList<string> Refusals, PastAccuracy Lines)
{
    /// <summary>
    /// Whether any period could be scored, which none can where the horizon completes none at the roll-up.
    /// </summary>
    public bool HasScores => InUse.ByLevel[^1].Scores[Measure.Mae] is not null;

    /// <summary>
    /// The methods to score, the one in use first. Scoring the automatic choice refits models, so it is done only when
    /// asked.
    /// </summary>
    public static List<Reconciler> MethodsFor(DataSetView view, bool withAuto) =>
        !view.Hierarchy.HasTotals
            ? [view.Forecast.Method]
            :
            [
                .. Reconciler
                    .All.Where(method => method != Reconciler.Auto && method.WhyNot(view.Hierarchy) is null)
                    .Prepend(view.Forecast.Method)
                    .Concat(withAuto ? [Reconciler.Auto] : [])
                    .Distinct(),
            ];

    public static Backtest Of(IReadOnlyList<Accuracy> scored, IReadOnlyList<string> refusals, PastAccuracy lines) =>
        new(
            scored[0],
            new Scoreboard([
                .. Reconciler
                    .All.OrderBy(method => method == Reconciler.Auto)
                    .SelectMany(method => scored.Where(accuracy => accuracy.Method == method)),
            ]),
            [.. refusals],
            lines
        );
}
