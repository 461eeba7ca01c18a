namespace ForecastDashboard.Engine.Models.Bayesian;

/// <summary>One mix of the sources' variances, in units of the noise and the wander together.</summary>
/// <param name="Variances">A variance for each <see cref="Source"/>.</param>
/// <param name="Prior">Its prior weight.</param>
/// <param name="SeasonRank">0 where it has next to no season, and one more for each stronger season.</param>
internal sealed record VarianceMix(double[] Variances, double Prior, int SeasonRank);

/// <summary>The mixes that a series may be, and how likely each is before its values are seen.</summary>
internal static class VariancePrior
{
    private const int Months = 12;

    /// <summary>Beyond this rank a season is so clear that the values alone show it.</summary>
    private const int MaxSeasonRank = 3;

    /// <summary>
    /// The odds of a steady trend over a damped one, and of the other kinds of season over a rough one.
    /// </summary>
    private const double SteadyOdds = 4;
    private const double SmoothOdds = 0.5;
    private const double QuarterlyOdds = 0.1;
    private const double WaveOdds = 0.1;
    private const double NoSeasonPrior = 3;

    /// <summary>A fainter wave cannot be told from a smooth season.</summary>
    private const double MinWaveVariance = 400;

    private static readonly (double Share, double Prior)[] Wanders =
    [
        (0.02, 1),
        (0.12, 0.5),
        (0.45, 0.25),
        (0.95, 0.125),
    ];

    /// <summary>Variances of a monthly slope.</summary>
    private static readonly (double Variance, double Prior)[] Slopes =
    [
        (0.008, 0.5),
        (0.08, 0.25),
        (0.8, 0.125),
        (12, 0.06),
        (1200, 0.03),
    ];

    private static readonly (double Variance, double Prior)[] Seasons =
    [
        (2, 0.5),
        (8, 0.5),
        (40, 1),
        (400, 0.5),
        (20_000, 0.01),
    ];

    public static List<VarianceMix> For(int season)
    {
        var mixes = new List<VarianceMix>();
        foreach (var wander in Wanders)
        {
            foreach (var trend in Trends(season))
            {
                foreach (var pattern in Patterns(season))
                {
                    var variances = new double[ChangeCovariance.Sources];
                    variances[(int)Source.Noise] = 1 - wander.Share;
                    variances[(int)Source.Wander] = wander.Share;
                    variances[(int)trend.Source] = trend.Variance;
                    variances[(int)pattern.Source] = pattern.Variance;
                    mixes.Add(new VarianceMix(variances, wander.Prior * trend.Prior * pattern.Prior, pattern.Rank));
                }
            }
        }

        return mixes;
    }

    private static IEnumerable<Choice> Trends(int season)
    {
        var scale = Math.Pow((double)Months / season, 2);
        yield return new(Source.SteadyTrend, 0.0008 * scale, 1 + SteadyOdds);
        foreach (var (variance, prior) in Slopes)
        {
            yield return new(Source.DampedTrend, variance * scale, prior);
            yield return new(Source.SteadyTrend, variance * scale, prior * SteadyOdds);
        }
    }

    private static IEnumerable<Choice> Patterns(int season)
    {
        yield return new(Source.RoughSeason, 0.03, NoSeasonPrior);
        foreach (var (k, (variance, prior)) in Seasons.Index())
        {
            var rank = Math.Min(k + 1, MaxSeasonRank);
            yield return new(Source.RoughSeason, variance, prior, rank);
            yield return new(Source.SmoothSeason, variance, prior * SmoothOdds, rank);
            if (season >= Months && variance >= MinWaveVariance)
                yield return new(Source.Wave, variance, prior * WaveOdds, rank);
            if (season == Months && k % 2 == 0)
                yield return new(Source.QuarterlySeason, variance, prior * QuarterlyOdds, rank);
        }
    }

    private sealed record Choice(Source Source, double Variance, double Prior, int Rank = 0);
}
