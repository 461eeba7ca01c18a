using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Reporting;
using MudBlazor;

namespace ForecastDashboard.App.Components.Backtesting;

public sealed partial class AccuracyPage : IDisposable
{
    private static readonly TimeSpan WorthShowing = TimeSpan.FromSeconds(1.5);

    private static readonly (string? Name, string Title)[] AllTabs =
    [
        (null, "Lines, methods and levels"),
        ("past", "Past forecasts"),
        ("worst", "Worst series"),
        ("frequencies", "Across frequencies"),
    ];

    private (FittedRun, ReconcileOptions, Frequency, bool)? _scoring;
    private Backtest? _backtest;
    private string? _failure;
    private double _progress;
    private int _turn;

    private (string? Name, string Title)[] Tabs =>
        [.. AllTabs.Where(tab => tab.Name != "frequencies" || View.Hierarchy.Frequency != Frequency.Year)];

    private string? Tab => Tabs.Any(tab => tab.Name == View.State.Tab) ? View.State.Tab : null;

    /// <summary>Whether a stretch that the models leave out lies in the periods that are scored.</summary>
    private bool ScoresExcluded =>
        View.Fitted.FirstScored is { } first
        && View.Run.Options.Fit.Excluded.Any(days => days.Last >= first.Start && days.First <= View.Hierarchy.Last.End);

    public void Dispose() => _turn++;

    protected override async Task BuildAsync()
    {
        var view = View;
        var withAuto = View.State["auto"] is not null;
        if (_scoring == (view.Fitted, view.Options, view.RollUp, withAuto))
            return;
        _scoring = (view.Fitted, view.Options, view.RollUp, withAuto);

        var turn = ++_turn;
        var methods = Backtest.MethodsFor(view, withAuto);
        var started = TimeProvider.System.GetTimestamp();
        var scored = new List<Accuracy>();
        var refusals = new List<string>();
        PastAccuracy? lines = null;
        _backtest = null;
        _failure = null;
        _progress = 0;
        foreach (var (i, method) in methods.Index())
        {
            try
            {
                scored.Add(await Task.Run(() => view.Fitted.Score(view.Options with { Method = method }, view.RollUp)));
                lines ??= await Task.Run(() => new PastAccuracy(view.Fitted, scored[0], view.Sense()));
            }
            catch (InputException refused)
            {
                refusals.Add(i == 0 ? refused.Message : $"{method.Title} is left out. {refused.Message}");
            }

            if (turn != _turn)
                return;
            if (lines is null)
            {
                _failure = refusals[0];
                return;
            }

            // A large data set shows each method as it is scored. A small one is shown once, whole.
            _progress = (i + 1.0) / methods.Count;
            if (_progress == 1 || TimeProvider.System.GetElapsedTime(started) > WorthShowing)
                _backtest = Backtest.Of(scored, refusals, lines);
            StateHasChanged();
        }
    }
}
