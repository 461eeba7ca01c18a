namespace ForecastDashboard.Analysis.Insights;

internal static class Rounding
{
    /// <summary>Two amounts that differ by less than this share of their size differ by rounding error only.</summary>
    public const double Tolerance = 1e-9;
}
