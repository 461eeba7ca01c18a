using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Auto;

/// <summary>
/// How much wider or narrower a data set's ranges must be to hold what came next. In each of a few rounds, a sample of its
/// series is forecast from earlier periods. The errors are pooled, since one series has too few.
/// </summary>
internal static class Calibration
{
    public const int Rounds = 4;

    private const double Z80 = 1.2815515655446004;

    /// <summary>How many forecasts the belief that the ranges are right counts for.</summary>
    private const double Belief = 12;

    /// <summary>What to multiply standard deviations by, given every round in order. It does not depend on the run's horizon.</summary>
    public static double Factor(IReadOnlyList<RoundErrors> rounds)
    {
        double[] errors = [.. rounds.SelectMany(round => round.Errors)];
        if (errors.Length == 0)
            return 1;

        // Those forecasts had less history than this one has, so they erred more. They are heeded by the share that they had.
        double evidence = (double)errors.Length / rounds[0].Ahead,
            history = rounds.Sum(round => round.History) / errors.Length;
        return Math.Pow(
            Math.Clamp(Statistics.Quantile(errors, 0.8) / Z80, 0.5, 2.5),
            history * evidence / (evidence + Belief)
        );
    }

    /// <summary>The fit with its final ranges.</summary>
    public static SeriesFit Apply(SeriesFit fit, Lazy<double> factor) =>
        fit.AwaitsCalibration
            ? fit with
            {
                StdDev = Statistics.Times(fit.StdDev, factor.Value),
                AwaitsCalibration = false,
            }
            : fit;
}

/// <summary>What one round of <see cref="Calibration"/> found.</summary>
/// <param name="Ahead">How many periods each series was forecast for.</param>
/// <param name="Errors">The size of each error, in its own standard deviations.</param>
/// <param name="History">The sum, over the errors, of the share of its series' history that the forecast saw.</param>
internal sealed record RoundErrors(int Ahead, double[] Errors, double History);
