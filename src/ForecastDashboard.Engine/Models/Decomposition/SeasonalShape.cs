using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Decomposition;

/// <summary>
/// Seasonal indices that weigh recent cycles most, drawn toward those of the series' parents, or toward no season, by
/// as much as their noise warrants (James and Stein). An index is found by the period's ordinal, modulo the season.
/// </summary>
internal static class SeasonalShape
{
    /// <summary>The weight of a cycle, over that of the next.</summary>
    private const double Decay = 0.85;

    /// <summary>The variance, among relatives, of the strength of one seasonal shape.</summary>
    private const double StrengthVariance = 0.25;

    /// <summary>The noise is itself a rough estimate, and a false season costs more than a faint one missed.</summary>
    private const double Caution = 1.5;

    private const double MaxStrength = 1.5;
    private const double MinFactor = 0.05;

    public static bool CanSee(FitInput input) =>
        input.Season > 1 && input.Count >= input.Season + (input.Season / 2) + 2;

    /// <summary>
    /// Factors that average 1 where <see cref="FitInput.IsAmount"/>, and otherwise amounts that average 0.
    /// </summary>
    public static double[] Indices(FitInput input)
    {
        var season = input.Season;
        var multiplies = input.IsAmount;
        var parents = input.Parents;
        var neutral = multiplies ? 1.0 : 0;
        var prior =
            parents.Count == 0
                ? new double[season]
                : Statistics.Tabulate(season, slot =>
                    parents.Average(parent => parent.Factors.Length == season ? parent.Factors[slot] : 1) - 1
                );
        if (CanSee(input) && Own(input, multiplies) is var (own, noise))
        {
            var size = SmallCholesky.Dot(prior, prior);
            if (size > 0)
            {
                var ownStrength = SmallCholesky.Dot(prior, own) / size;
                var strength = 1 + ((ownStrength - 1) * StrengthVariance / (StrengthVariance + (noise / size)));
                prior = Statistics.Times(prior, Math.Clamp(strength, 0, MaxStrength));
            }

            var apart = Statistics.Add(own, prior, -1);
            var spread = SmallCholesky.Dot(apart, apart) / (season - 1);
            if (spread > Caution * noise)
                prior = Statistics.Add(prior, apart, 1 - (Caution * noise / spread));
        }

        return Array.ConvertAll(prior, index => multiplies ? Math.Max(neutral + index, MinFactor) : index);
    }

    public static SeasonalPattern Pattern(FitInput input) => Pattern(input, Indices(input));

    public static SeasonalPattern Pattern(FitInput input, double[] indices) =>
        !indices.AsSpan().ContainsAnyExcept(indices[0])
            ? SeasonalPattern.None
            : new(
                Statistics.Tabulate(input.Count + input.Horizon, t =>
                    indices[(input.First.Ordinal + t) % indices.Length]
                ),
                input.IsAmount
            );

    /// <summary>
    /// Each season's weighted mean departure from the trend, centred on 0, and the variance of such a mean.
    /// </summary>
    private static (double[] Indices, double Noise)? Own(FitInput input, bool multiplies)
    {
        var n = input.Count;
        var season = input.Season;
        var values = input.Values;
        var trend = Seasonality.Trend(values, season, multiplies);
        var sums = new double[season];
        var squares = new double[season];
        var weights = new double[season];
        var squaredWeights = new double[season];
        var recency = 1.0;
        for (
            int t = n - 1, slot = (input.First.Ordinal + t) % season;
            t >= 0;
            t--, slot = (slot == 0 ? season : slot) - 1
        )
        {
            if (t < n - 1 && (n - 1 - t) % season == 0)
                recency *= Decay;
            if ((multiplies && trend[t] <= 0) || input.Filled?[t] == true)
                continue;
            double weight = t < season / 2 || t >= n - (season / 2) ? recency / 2 : recency;
            double departure = multiplies ? (values[t] / trend[t]) - 1 : values[t] - trend[t];
            sums[slot] += weight * departure;
            squares[slot] += weight * departure * departure;
            weights[slot] += weight;
            squaredWeights[slot] += weight * weight;
        }

        var scatter = 0.0;
        var freedom = 0.0;
        var share = 0.0;
        for (var slot = 0; slot < season; slot++)
        {
            sums[slot] /= weights[slot];
            scatter += squares[slot] - (weights[slot] * sums[slot] * sums[slot]);
            freedom += weights[slot] - (squaredWeights[slot] / weights[slot]);
            share += squaredWeights[slot] / (weights[slot] * weights[slot] * season);
        }

        var mean = Statistics.Mean(sums);
        if (!(freedom > 0.1) || (multiplies && mean <= -1))
            return null;
        return (
            Array.ConvertAll(sums, index => multiplies ? ((1 + index) / (1 + mean)) - 1 : index - mean),
            Math.Max(0, scatter) / freedom * share
        );
    }
}
