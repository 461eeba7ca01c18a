using ForecastDashboard.Engine.Models.Decomposition;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Options;

namespace ForecastDashboard.Engine.Models.Bayesian;

/// <summary>
/// A forecast that needs no second cycle of history. With so little, a trend and a season look alike, so the
/// <see cref="BayesianStructural"/> forecast is drawn toward a repeat of the last cycle, the more so the noisier and
/// shorter the series is.
/// </summary>
internal static class FewCycles
{
    private const int MinPeriods = 4;
    private const int MinPeriodsOfPart = 6;

    /// <summary>The weight of the repeat, beside 1 for the model, in a noisy leaf with exactly one cycle.</summary>
    private const double RepeatWeight = 0.5;

    /// <summary>What that weight is multiplied by for each further cycle.</summary>
    private const double RepeatKept = 0.4;

    /// <summary>What it is multiplied by in a total, whose trend is clearer than a leaf's.</summary>
    private const double RepeatInTotals = 0.35;

    /// <summary>
    /// The share of the cycle's variance that one-step errors must have for the repeat to count half.
    /// </summary>
    private const double HalfNoise = 0.15;

    /// <summary>The share of a leaf's swings that the repeat leaves out.</summary>
    private const double NoiseShare = 0.9;

    /// <summary>The odds of a stronger season are the comovement to this power.</summary>
    private const double ComovementPower = 1.3;

    public static bool Applies(FitInput input) =>
        input.Edition >= Edition.Second
        && input.Season > 1
        && input.Count >= Math.Max(input.Season, MinPeriods)
        && !input.IsIntermittent;

    /// <summary>Whether the series has a whole cycle, but too little for the models that estimate a season.</summary>
    public static bool HasOnlyOne(FitInput input) => Applies(input) && !SeasonalShape.CanSee(input);

    /// <summary>
    /// Whether the series has less than a cycle, but enough to tell a trend from a smooth season's rise or fall.
    /// </summary>
    public static bool HasPartOfOne(FitInput input) =>
        input.Edition >= Edition.Second
        && input.Count >= MinPeriodsOfPart
        && input.Count < input.Season
        && !input.IsIntermittent;

    public static SeriesFit Fit(FitInput input)
    {
        var fit = BayesianStructural.Fit(input, seasonOdds: Math.Pow(input.Comovement, ComovementPower));
        var cycle = input.Values[^Math.Min(input.Count, input.Season)..];
        var noise = fit.StdDev[0] * fit.StdDev[0];
        if (noise == 0)
            return fit;

        var noisiness = noise / (noise + (HalfNoise * Statistics.Variance(cycle)));
        var furtherCycles = ((double)input.Count / input.Season) - 1;
        var weight = RepeatWeight * noisiness * Math.Pow(RepeatKept, furtherCycles);
        weight *= input.IsTotal ? RepeatInTotals : 1;

        // Until some periods have come round twice, a trend fitted through a strong season is mostly that season.
        var seenTwice = input.Count - input.Season;
        if (seenTwice >= 0)
            weight *= Math.Pow(input.Comovement, 2.0 / (1 + seenTwice));

        // Swings that the parts of a total share are taken for a season, and the rest for noise.
        var level = Statistics.Mean(cycle);
        var seasonShare = input.Count < input.Season ? 0 : 1 - (NoiseShare / Math.Pow(input.Comovement, 4));
        double Repeat(int h) => level + (seasonShare * (cycle[h % cycle.Length] - level));
        var floor = input.IsAmount ? 0 : double.NegativeInfinity;
        double Blended(int h) => Math.Max(floor, (fit.Mean[h] + (weight * Repeat(h))) / (1 + weight));
        return fit with { Mean = Statistics.Tabulate(input.Horizon, Blended) };
    }
}
