using ForecastDashboard.Engine;
using MudBlazor;

namespace ForecastDashboard.App.Components.Backtesting;

public sealed partial class AccuracyPage : IDisposable
{
    private static readonly TimeSpan WorthShowing = TimeSpan.FromSeconds(1.5);

    private static readonly (string? Name, string Title)[] AllTabs =
    [
        (null, "Methods and levels"),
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
        _backtest = null;
        _failure = null;
        _progress = 0;
        foreach (var (i, method) in methods.Index())
        {
            try
            {
                scored.Add(await Task.Run(() => view.Fitted.Score(view.Options with { Method = method }, view.RollUp)));
            }
            catch (InputException refused)
            {
                refusals.Add(i == 0 ? refused.Message : $"{method.Title} is left out. {refused.Message}");
            }

            if (turn != _turn)
                return;
            if (scored.Count == 0)
            {
                _failure = refusals[0];
                return;
            }

            // A large data set shows each method as it is scored. A small one is shown once, whole.
            _progress = (i + 1.0) / methods.Count;
            if (_progress == 1 || TimeProvider.System.GetElapsedTime(started) > WorthShowing)
                _backtest = Backtest.Of(scored, refusals);
            StateHasChanged();
        }
    }
}
