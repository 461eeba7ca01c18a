using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Auto;

/// <summary>
/// How much wider or narrower the automatic model's ranges must be at one origin. It is stored with the run, so that
/// retuning <see cref="Calibrator"/> changes no run that has been made.
/// </summary>
/// <param name="Factor">What standard deviations are multiplied by.</param>
internal sealed record Calibration(double Factor)
{
    /// <summary>The fit with its final ranges.</summary>
    public SeriesFit Apply(SeriesFit fit) =>
        fit with
        {
            StdDev = Statistics.Times(fit.StdDev, Factor),
            AwaitsCalibration = false,
        };
}
