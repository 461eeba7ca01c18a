using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine;

/// <summary>One series' own model, before reconciling: what it is, what it found, and how well it fits.</summary>
public sealed class ModelReport
{
    private readonly SeriesFit _fit;
    private readonly Lazy<IReadOnlyList<Component>> _components;

    internal ModelReport(FittedRun run, Series series)
    {
        var hierarchy = run.Hierarchy;
        Series = series;
        _fit = run.Base.Fits[series.Index];
        var fitter = new HierarchyFitter(hierarchy, run.Options.Fit, run.Options.Horizon);
        Model = fitter.ModelOf(series.Index);
        IsPinned = fitter.IsPinned(series.Index);
        Residuals = [.. Statistics.Repeat(double.NaN, hierarchy.Periods - _fit.Residuals.Length), .. _fit.Residuals];
        Fitted = Statistics.Add(hierarchy.Histories.Filled.Row(series.Index), [.. Residuals], -1);
        Diagnostics = ResidualDiagnostics.Of(_fit.Residuals, hierarchy.Frequency.Season());

        Component[] Placed(IEnumerable<FitComponent> parts) =>
            [
                .. parts.Select(part => new Component(
                    part.Name,
                    hierarchy.Last + run.Options.Horizon - (part.Values.Length - 1),
                    part.Values
                )),
            ];
        Contributions = Placed(_fit.Components.Where(part => part.IsDriver));
        _components = new(() =>
            Placed(
                (_fit.Components.Any(part => !part.IsDriver) ? _fit : fitter.Decompose(series.Index)).Components.Where(
                    part => !part.IsDriver
                )
            )
        );
    }

    /// <summary>The series.</summary>
    public Series Series { get; }

    /// <summary>The model asked for: the series' pin, or the run's.</summary>
    public Model Model { get; }

    /// <summary>Whether a pin on the series or on a branch above it sets <see cref="Model"/>.</summary>
    public bool IsPinned { get; }

    /// <summary>The textbook name of what was fitted: "ETS(A,Ad,M)".</summary>
    public string Name => _fit.Model;

    /// <summary>What was fitted, in plain words.</summary>
    public string Description => _fit.Description;

    /// <summary>The fallbacks taken, each a sentence.</summary>
    public IReadOnlyList<string> Notes => _fit.Notes;

    /// <summary>The model's own forecast for each period of the horizon.</summary>
    public IReadOnlyList<double> Forecast => _fit.Mean;

    /// <summary>The forecast of each period of the hierarchy from the one before; NaN where there is none.</summary>
    public IReadOnlyList<double> Fitted { get; }

    /// <summary>Actual less <see cref="Fitted"/>, for each period of the hierarchy; NaN where there is none.</summary>
    public IReadOnlyList<double> Residuals { get; }

    /// <summary>Whether the residuals look like noise; null where there are too few to tell.</summary>
    public ResidualDiagnostics? Diagnostics { get; }

    /// <summary>The unusual actuals, oldest first.</summary>
    public IReadOnlyList<Outlier> Outliers => _fit.Outliers;

    /// <summary>The estimated coefficients of a regression or an ARIMA model; none for other models.</summary>
    public IReadOnlyList<Coefficient> Coefficients => _fit.Coefficients;

    /// <summary>What each driver, event and calendar effect adds, through the history and the horizon.</summary>
    public IReadOnlyList<Component> Contributions { get; }

    /// <summary>
    /// The level, trend and season through the history and the horizon. They are the model's own where it has such
    /// parts, and otherwise those of a decomposition made when they are first asked for. None for a constant or very
    /// short series.
    /// </summary>
    public IReadOnlyList<Component> Components => _components.Value;
}

/// <summary>A part of a series, in the data's units.</summary>
/// <param name="Name">What it is: "Season", or a driver's name.</param>
/// <param name="First">The period of the first value.</param>
/// <param name="Values">One value a period, to the end of the horizon.</param>
public sealed record Component(string Name, Period First, IReadOnlyList<double> Values);
