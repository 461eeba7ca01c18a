using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Frame;

public sealed partial class RunSettings
{
    private static readonly (Transform?, string)[] Transforms =
    [
        (null, "Let the model choose"),
        (Transform.None, "The amounts as they are"),
        (Transform.Log, "Percentage changes (log)"),
        (Transform.BoxCox, "Whatever evens out the swings (Box-Cox)"),
    ];

    private Panel _panel = null!;
    private RunOptions? _filledFrom;
    private Guid _filledFromRun;
    private int _horizon;
    private int _origins;
    private int _step;
    private int? _window;
    private Model _model = Model.Auto;
    private Transform? _transform;
    private bool _automatic;
    private bool _allFrequencies;
    private string? _refusal;

    [Inject]
    private Running Running { get; set; } = null!;

    private string Noun => View.Hierarchy.Frequency.Noun();

    protected override void Build()
    {
        var runId = View.Info.LastRun is { IsActive: true } pending ? pending.Id : View.Run.Id;
        if (_filledFromRun == runId)
            return;
        var options = View.Intended;
        _filledFrom = options;
        _filledFromRun = runId;
        _horizon = options.Horizon;
        _model = options.Fit.Model;
        _transform = options.Fit.Transform;
        _allFrequencies = options.AllFrequencies;
        _automatic = options.Backtest is null;
        _origins = options.Backtest?.Origins ?? 3;
        _step = options.Backtest?.Step ?? 1;
        _window = options.Backtest?.Window;
    }

    /// <summary>Only the fields that she edited count, so that another tab's changes to the others are kept.</summary>
    private RunOptions WithEdits(RunOptions current)
    {
        T Edited<T>(T typed, Func<RunOptions, T> field) => Equals(typed, field(_filledFrom!)) ? field(current) : typed;

        var backtest = _automatic
            ? null
            : new BacktestOptions
            {
                Origins = _origins,
                Step = _step,
                Window = _window,
            };
        return current with
        {
            Horizon = Edited(_horizon, options => options.Horizon),
            Fit = current.Fit with
            {
                Model = Edited(_model, options => options.Fit.Model),
                Transform = Edited(_transform, options => options.Fit.Transform),
            },
            Backtest = Edited(backtest, options => options.Backtest),
            AllFrequencies = Edited(_allFrequencies, options => options.AllFrequencies),
        };
    }

    private async Task RunAsync()
    {
        try
        {
            await Running.StartAsync(View.Info.Id, WithEdits);
            _refusal = null;
            _panel.Close();
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }
    }
}
