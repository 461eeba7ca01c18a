namespace ForecastDashboard.Engine;

/// <summary>Whether more of a line is good or bad.</summary>
public enum Sense
{
    /// <summary>More is good.</summary>
    Income,

    /// <summary>More is bad.</summary>
    Cost,
}
