using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Auto;

/// <summary>
/// How the automatic model's ranges must be changed at one origin. It is stored with the run, so that retuning
/// <see cref="Calibrator"/> changes no run that has been made.
/// </summary>
/// <param name="Factor">What every standard deviation is multiplied by.</param>
internal sealed record Calibration(double Factor)
{
    /// <summary>What is done to each level besides. The first edition has none.</summary>
    public IReadOnlyList<LevelCalibration> Levels { get; init; } = [];

    /// <inheritdoc cref="SeriesFit.TailDegrees"/>
    public int? TailDegrees { get; init; }

    /// <summary>The fit with its final ranges.</summary>
    public SeriesFit Apply(SeriesFit fit, Series series)
    {
        var level = Levels.FirstOrDefault(level => level.Level == series.Level && level.IsLeaf == series.IsLeaf);
        return fit with
        {
            StdDev = Statistics.Tabulate(fit.StdDev.Length, h => fit.StdDev[h] * Factor * (level?.FactorAt(h) ?? 1)),
            Carryover = level?.Carryover ?? 0,

            // A transform has given the errors a shape already.
            TailDegrees = fit.Skew == 0 ? TailDegrees : null,
            AwaitsCalibration = false,
        };
    }
}

/// <summary>The calibration of the leaves, or of the totals, of one level.</summary>
/// <param name="Level">The level's name.</param>
/// <param name="IsLeaf">Whether this is for its leaves.</param>
/// <param name="Factors">
/// What standard deviations are multiplied by, by horizon. The last holds for all later ones.
/// </param>
/// <param name="Carryover">See <see cref="SeriesFit.Carryover"/>.</param>
internal sealed record LevelCalibration(string Level, bool IsLeaf, double[] Factors, double Carryover)
{
    public double FactorAt(int period) => Factors[Math.Min(period, Factors.Length - 1)];
}
