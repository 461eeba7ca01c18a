using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Engine;

/// <summary>Overrides a forecast.</summary>
public static class Targets
{
    /// <summary>
    /// The nearest forecast, by the method's own weights, that hits every target and still adds up. Nothing is
    /// refitted.
    /// </summary>
    /// <exception cref="InputException">A target lies outside the forecast, or the targets conflict.</exception>
    public static Forecast Meeting(this Forecast forecast, IEnumerable<Target> targets) =>
        forecast.SubjectTo([.. targets.Select(forecast.PinFor)]);
}
