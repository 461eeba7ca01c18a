namespace ForecastDashboard.Engine.Models.Auto;

/// <summary>
/// Release 0.1 stored the errors of each round, and worked the calibration out from them when a run was opened. This is
/// its formula. It is part of the storage format: never tune it, or those runs' ranges will change.
/// </summary>
internal static class ReleasedCalibration
{
    public const int Rounds = 4;

    private const double Coverage = 0.8;
    private const double NormalQuantile = 1.2815515655446004;
    private const double MinRatio = 0.5;
    private const double MaxRatio = 2.5;
    private const double PriorSampleSize = 12;

    /// <param name="rounds">Every round of one origin, in order.</param>
    public static Calibration From(IReadOnlyList<RoundErrors> rounds)
    {
        double[] errors = [.. rounds.SelectMany(round => round.Errors)];
        if (errors.Length == 0)
            return new Calibration(Factor: 1);

        var forecasts = (double)errors.Length / rounds[0].Ahead;
        var historyShare = rounds.Sum(round => round.History) / errors.Length;
        var ratio = Math.Clamp(Quantile(errors) / NormalQuantile, MinRatio, MaxRatio);
        return new Calibration(Math.Pow(ratio, historyShare * forecasts / (forecasts + PriorSampleSize)));
    }

    private static double Quantile(double[] errors)
    {
        Array.Sort(errors);
        var place = Coverage * (errors.Length - 1);
        var below = (int)place;
        if (below + 1 == errors.Length)
            return errors[below];
        return errors[below] + ((place - below) * (errors[below + 1] - errors[below]));
    }
}
