namespace ForecastDashboard.Engine;

/// <summary>How each series is to be modelled.</summary>
public sealed record FitOptions
{
    /// <summary>The model.</summary>
    public Model Model { get; init; } = Model.All[0];
}
