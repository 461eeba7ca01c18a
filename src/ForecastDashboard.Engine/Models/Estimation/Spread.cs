namespace ForecastDashboard.Engine.Models.Estimation;

/// <summary>How one-step errors build up over the horizon.</summary>
internal static class Spread
{
    /// <summary>The standard deviation at each horizon of a linear model: sigma * sqrt(sum of persistence^2 so far).</summary>
    public static double[] Of(ReadOnlySpan<double> persistence, double sigma)
    {
        var spread = new double[persistence.Length];
        var sum = 0.0;
        for (var h = 0; h < spread.Length; h++)
            spread[h] = sigma * Math.Sqrt(sum += persistence[h] * persistence[h]);
        return spread;
    }

    /// <summary>The persistence of a level that keeps a share of each error for good.</summary>
    public static double[] Lasting(double share, int horizon)
    {
        var persistence = Statistics.Repeat(share, horizon);
        persistence[0] = 1;
        return persistence;
    }
}
