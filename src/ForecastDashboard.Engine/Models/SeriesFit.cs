using ForecastDashboard.Engine.Models.Auto;
using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models;

/// <summary>
/// All that is kept of a model fitted to one series. It is plain numbers, so a stored run needs no model's code to be
/// reconciled, scored or simulated again.
/// </summary>
internal sealed record SeriesFit
{
    /// <summary>The textbook name: "ETS(A,Ad,M)".</summary>
    public required string Model { get; init; }

    /// <summary>The model in a sentence that an analyst understands.</summary>
    public required string Description { get; init; }

    /// <summary>The mean forecast at each horizon, in the data's units.</summary>
    public required double[] Mean { get; init; }

    /// <summary>The standard deviation of the error at each horizon, in the data's units.</summary>
    public required double[] StdDev { get; init; }

    /// <summary>
    /// The psi weights, or impulse response, under the name by which they are stored: how much of a one-step error
    /// remains 0, 1, 2 ... periods later. The first is 1. Sample paths take their correlation over time from it, and
    /// their size from <see cref="StdDev"/>.
    /// </summary>
    public required double[] Persistence { get; init; }

    /// <summary>
    /// One-step errors, actual less fitted, in the data's units. The last belongs to the last period; NaN where there
    /// is none.
    /// </summary>
    public required double[] Residuals { get; init; }

    /// <summary>0 for normal errors, 1 for log-normal ones, and 1 - lambda after a Box-Cox transform.</summary>
    public double Skew { get; init; }

    /// <summary>
    /// A share of each error that lasts for good, beyond what <see cref="Persistence"/> allows for. It ties the periods
    /// of a sample path together, and so widens the range of a year without changing that of a month.
    /// </summary>
    public double Carryover { get; init; }

    /// <summary>Student's degrees of freedom, where errors have heavier <see cref="Tails"/> than normal ones.</summary>
    public int? TailDegrees { get; init; }

    /// <summary>
    /// Whether the line falls due or steps on a schedule, which reconciling would blur if it took a share of the gaps.
    /// </summary>
    public bool KeepsShape { get; init; }

    /// <summary>
    /// Whether <see cref="StdDev"/> is still to be multiplied by the factor that <see cref="Calibration"/> finds for
    /// the whole origin.
    /// </summary>
    public bool AwaitsCalibration { get; init; }

    /// <summary>
    /// Fallbacks and other things the analyst should know, each a sentence. Equal sentences are counted together for
    /// the run.
    /// </summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<Outlier> Outliers { get; init; } = [];

    public IReadOnlyList<FitComponent> Components { get; init; } = [];

    public IReadOnlyList<Coefficient> Coefficients { get; init; } = [];

    /// <summary>What the model wants to start from at the next origin. It is never stored.</summary>
    public object? WarmStart { get; init; }
}

/// <summary>
/// A part of a fit, such as the trend or one driver's contribution. The last value belongs to the end of the horizon.
/// </summary>
internal sealed record FitComponent(string Name, double[] Values, bool IsDriver = false)
{
    public const string Trend = "Trend";
    public const string Season = "Season";
    public const string YearlySeason = "Yearly season";
    public const string MonthlySeason = "Monthly season";
}
