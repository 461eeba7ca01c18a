using ForecastDashboard.Engine.Models.Options;

namespace ForecastDashboard.Engine.Models.Auto;

/// <summary>
/// Finds one origin's <see cref="Calibration"/>. In each of a few rounds, a sample of the series is forecast from an
/// earlier period. The errors are pooled, since one series has too few.
/// </summary>
internal sealed class Calibrator(Hierarchy hierarchy, Edition edition, Func<int, CalibrationRound> begin)
{
    public const int Rounds = 4;

    private readonly Lazy<CalibrationRound>[] _rounds =
    [
        .. Enumerable.Range(0, Rounds).Select(number => new Lazy<CalibrationRound>(() => begin(number))),
    ];

    /// <summary>Works on one round. Threads that call this at once share its series between them.</summary>
    public void Work(int round, CancellationToken cancellation) => _rounds[round].Value.Work(cancellation);

    /// <summary>The errors of one round as the first edition takes them, after whatever work is left of it.</summary>
    public RoundErrors ErrorsOf(int round) => _rounds[round].Value.Errors();

    /// <summary>Does whatever work is left. The result does not depend on the run's horizon.</summary>
    public Calibration Finish()
    {
        if (edition == Edition.First)
            return ReleasedCalibration.From([.. Enumerable.Range(0, ReleasedCalibration.Rounds).Select(ErrorsOf)]);
        return new RangeEvidence(hierarchy, [.. _rounds.SelectMany(round => round.Value.Trials())]).Calibration();
    }
}

/// <summary>What one round found, as release 0.1 stored it.</summary>
/// <param name="Ahead">How many periods each series was forecast for.</param>
/// <param name="Errors">The size of each error, in its own standard deviations.</param>
/// <param name="History">The sum, over the errors, of the share of its series' history that the forecast saw.</param>
internal sealed record RoundErrors(int Ahead, double[] Errors, double History);

/// <summary>One series forecast from an earlier period.</summary>
/// <param name="Series">The series.</param>
/// <param name="Fit">The forecast, with no calibration.</param>
/// <param name="Errors">Actual less forecast in each period; NaN where that does not count.</param>
/// <param name="History">The share of the series' history that the forecast saw.</param>
internal sealed record Trial(Series Series, SeriesFit Fit, double[] Errors, double History)
{
    /// <summary>The size of one error in its standard deviations; not finite where it has none.</summary>
    public double Standardised(int period) => Math.Abs(Errors[period]) / Fit.StdDev[period];
}
