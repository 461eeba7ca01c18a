namespace ForecastDashboard.Engine.Models.Regression;

internal static class DriverFutures
{
    /// <summary>
    /// A driver's values in some of its own periods, with those that it lacks filled or forecast as a fit's are.
    /// </summary>
    /// <param name="driver">The driver.</param>
    /// <param name="historyFrom">The first period of the actuals, from which it is forecast.</param>
    /// <param name="first">The first period wanted.</param>
    /// <param name="count">How many are wanted.</param>
    public static double[] Completed(this Driver driver, Period historyFrom, Period first, int count)
    {
        var start = Period.Containing(historyFrom.Start, first.Frequency, first.Calendar);
        return Regressors.Complete(driver, start, first + count - start).Values[^count..];
    }
}
