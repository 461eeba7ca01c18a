namespace ForecastDashboard.Engine.Models.Bayesian;

/// <summary>The parts that a series is taken to be the sum of.</summary>
internal enum Source
{
    Noise,

    /// <summary>Shocks to the level, of which some last and some fade over a year or so.</summary>
    Wander,

    DampedTrend,
    SteadyTrend,

    /// <summary>A season in which each period is unrelated to its neighbours.</summary>
    RoughSeason,

    SmoothSeason,

    /// <summary>A season that is little more than one wave.</summary>
    Wave,

    /// <summary>A pattern within the quarter, in monthly data.</summary>
    QuarterlySeason,
}

/// <summary>The autocovariances of a series' changes between periods, given the variance of each source.</summary>
internal sealed class ChangeCovariance(int season)
{
    public const int Sources = (int)Source.QuarterlySeason + 1;

    /// <summary>The share of the wander's shocks that fade.</summary>
    private const double FadingShare = 0.6;

    /// <summary>The variance of the season's drift, over that of a faint season.</summary>
    private const double DriftingShare = 0.6;

    /// <summary>The correlations, one cycle apart, of a fading shock, a damped trend and the season's drift.</summary>
    private const double ShockKept = 0.4;
    private const double TrendKept = 0.5;
    private const double SeasonKept = 0.75;

    private readonly double[] _rough = Correlations(season, decay: 0);
    private readonly double[] _smooth = Correlations(season, decay: 3);
    private readonly double[] _wave = Correlations(season, decay: 7);
    private readonly double[] _quarterly = Correlations(3, decay: 0);

    /// <summary>The autocovariances at so many lags, from lag 0.</summary>
    public double[] Of(ReadOnlySpan<double> variances, int lags)
    {
        var levels = OfStationaryLevels(variances, lags + 1);
        var changes = new double[lags];
        var damped = variances[(int)Source.DampedTrend];
        var damping = PerPeriod(TrendKept);
        for (var lag = 0; lag < lags; lag++)
        {
            var differenced = (2 * levels[lag]) - levels[Math.Abs(lag - 1)] - levels[lag + 1];
            changes[lag] = differenced + damped + variances[(int)Source.SteadyTrend];
            damped *= damping;
        }

        changes[0] += (1 - FadingShare) * variances[(int)Source.Wander];
        return changes;
    }

    /// <summary>The correlations of a cycle whose harmonic j has a variance in proportion to j^-decay.</summary>
    private static double[] Correlations(int cycle, double decay)
    {
        var sums = new double[cycle];
        for (var harmonic = 1; harmonic < cycle; harmonic++)
        {
            var variance = Math.Pow(Math.Min(harmonic, cycle - harmonic), -decay);
            for (var lag = 0; lag < cycle; lag++)
                sums[lag] += variance * Math.Cos(Math.Tau * harmonic * lag / cycle);
        }

        return Array.ConvertAll(sums, sum => sum / sums[0]);
    }

    private double PerPeriod(double perCycle) => Math.Pow(perCycle, 1.0 / season);

    /// <summary>The autocovariances of the sources that return to a mean: noise, fading shocks and seasons.</summary>
    private double[] OfStationaryLevels(ReadOnlySpan<double> variances, int lags)
    {
        var shockKept = PerPeriod(ShockKept);
        var fading = FadingShare * variances[(int)Source.Wander] / (2 * (1 - shockKept));
        var seasonKept = PerPeriod(SeasonKept);
        // The season's drift is bounded by the noise, so that a clean pattern stays clean.
        var irregular = variances[(int)Source.Noise] + variances[(int)Source.Wander];
        var size = variances[(int)Source.RoughSeason] + variances[(int)Source.SmoothSeason];
        var drifting = DriftingShare * Math.Min(size, 3 * irregular);
        var levels = new double[lags];
        for (var lag = 0; lag < lags; lag++)
        {
            var seasonal = variances[(int)Source.RoughSeason] * _rough[lag % season];
            seasonal += variances[(int)Source.SmoothSeason] * _smooth[lag % season];
            seasonal += variances[(int)Source.Wave] * _wave[lag % season];
            seasonal += variances[(int)Source.QuarterlySeason] * _quarterly[lag % _quarterly.Length];

            levels[lag] = seasonal + (drifting * _rough[lag % season]) + fading;
            drifting *= seasonKept;
            fading *= shockKept;
        }

        levels[0] += variances[(int)Source.Noise];
        return levels;
    }
}
