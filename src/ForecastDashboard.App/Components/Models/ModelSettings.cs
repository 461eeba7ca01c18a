using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Models;

/// <summary>
/// A part of the Models screen that changes how series are fitted. Each change starts a run, and builds on any that is
/// still under way.
/// </summary>
public abstract class ModelSettings : ViewComponent
{
    /// <summary>Why the last change was not made.</summary>
    protected string? Refusal { get; set; }

    /// <summary>The options of the run under way, or else those of the forecast on screen.</summary>
    protected RunOptions Intended => View.Intended;

    protected FitOptions Fit => Intended.Fit;

    protected bool Locked => !View.Info.CanEdit;

    [Inject]
    private Running Running { get; set; } = null!;

    protected Task RefitAsync(Func<FitOptions, FitOptions> change) =>
        RerunAsync(options => options with { Fit = change(options.Fit) });

    protected async Task RerunAsync(Func<RunOptions, RunOptions> change)
    {
        try
        {
            await Running.StartAsync(View.Info.Id, change);
            Refusal = null;
        }
        catch (InputException refused)
        {
            Refusal = refused.Message;
        }
    }

    /// <summary>
    /// Pins a model on the selected series, in place of any pin of the same reach. A branch's pin also replaces the
    /// series' own.
    /// </summary>
    protected Task PinAsync(Model model, bool branch)
    {
        var pin = new ModelPin(View.Series.Key, model, branch && !View.Series.IsLeaf);
        return RefitAsync(fit =>
            fit with
            {
                Pins = [.. fit.Pins.Where(old => !old.Series.Equals(pin.Series) || (old.Branch && !pin.Branch)), pin],
            }
        );
    }
}
