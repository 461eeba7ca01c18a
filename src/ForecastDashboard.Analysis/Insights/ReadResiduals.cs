namespace ForecastDashboard.Analysis.Insights;

internal static class ReadResiduals
{
    /// <summary>
    /// The checks of a model's residuals as they are read, so that a cost that is forecast "too low" was overspent,
    /// whichever sign it is stored with.
    /// </summary>
    public static ResidualDiagnostics? DiagnosticsAsRead(this ModelReport report, Frequency frequency, int sign)
    {
        if (sign > 0)
            return report.Diagnostics;
        var residuals = report.Residuals.SkipWhile(double.IsNaN);
        return ResidualDiagnostics.Of([.. residuals.Select(residual => -residual)], frequency.Season());
    }
}
