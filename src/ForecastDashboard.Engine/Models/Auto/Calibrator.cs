using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Auto;

/// <summary>
/// Finds one origin's <see cref="Calibration"/>. In each of a few rounds, a sample of the series is forecast from an
/// earlier period. The errors are pooled, since one series has too few.
/// </summary>
internal sealed class Calibrator(Func<int, CalibrationRound> begin)
{
    public const int Rounds = 4;

    private const double Z80 = 1.2815515655446004;
    private const double MinRatio = 0.5;
    private const double MaxRatio = 2.5;

    /// <summary>How many forecasts the prior, that the ranges are right as they are, counts for.</summary>
    private const double PriorSampleSize = 12;

    private readonly Lazy<CalibrationRound>[] _rounds =
    [
        .. Enumerable.Range(0, Rounds).Select(number => new Lazy<CalibrationRound>(() => begin(number))),
    ];

    /// <summary>Works on one round. Threads that call this at once share its series between them.</summary>
    public void Work(int round, CancellationToken cancellation) => _rounds[round].Value.Work(cancellation);

    /// <summary>The errors of one round, after whatever work is left of it.</summary>
    public RoundErrors ErrorsOf(int round) => _rounds[round].Value.Finish();

    /// <summary>Does whatever work is left. The result does not depend on the run's horizon.</summary>
    public Calibration Finish()
    {
        RoundErrors[] rounds = [.. Enumerable.Range(0, Rounds).Select(ErrorsOf)];
        double[] errors = [.. rounds.SelectMany(round => round.Errors)];
        if (errors.Length == 0)
            return new Calibration(Factor: 1);

        // Those forecasts had less history than this one, so they erred more. They count by the share that they had.
        var forecasts = (double)errors.Length / rounds[0].Ahead;
        var historyShare = rounds.Sum(round => round.History) / errors.Length;
        var ratio = Math.Clamp(Statistics.Quantile(errors, 0.8) / Z80, MinRatio, MaxRatio);
        return new Calibration(Math.Pow(ratio, historyShare * forecasts / (forecasts + PriorSampleSize)));
    }
}

/// <summary>What one round found. Runs of release 0.1 store these.</summary>
/// <param name="Ahead">How many periods each series was forecast for.</param>
/// <param name="Errors">The size of each error, in its own standard deviations.</param>
/// <param name="History">The sum, over the errors, of the share of its series' history that the forecast saw.</param>
internal sealed record RoundErrors(int Ahead, double[] Errors, double History);
