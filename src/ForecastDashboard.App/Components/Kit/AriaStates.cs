namespace ForecastDashboard.App.Components.Kit;

internal static class AriaStates
{
    /// <summary>The value of an ARIA state, which is a word even when false.</summary>
    public static string Aria(this bool state) => state ? "true" : "false";
}
