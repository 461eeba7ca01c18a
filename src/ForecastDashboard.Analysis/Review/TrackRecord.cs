using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ForecastDashboard.Analysis.Review;

/// <summary>A t-test of whether forecasts lean one way. The chance is null with too few independent vintages.</summary>
internal sealed record BiasTest(int Vintages, double Lean, double? Chance)
{
    public const int FewestVintages = 4;

    public bool IsPersistent => Chance < 0.05;
}

/// <summary>How a group of published values turned out. Errors are forecast less actual, and percentages are shares of 1.</summary>
internal sealed class TrackScore
{
    public TrackScore(IReadOnlyList<Outcome> outcomes)
    {
        Count = outcomes.Count;
        MeanError = outcomes.Average(outcome => outcome.Error);
        (Mpe, Mape) = (
            outcomes.Average(outcome => outcome.Relative),
            outcomes.Average(outcome => outcome.Relative is { } share ? Math.Abs(share) : (double?)null)
        );
        LeftOut = outcomes.Count(outcome => outcome.Relative is null);
        Coverage = outcomes.Average(outcome => outcome.IsOutside ? 0.0 : 1);
        MaeAt = Enum.GetValues<Stage>()
            .ToDictionary(
                stage => stage,
                stage =>
                    outcomes.Average(outcome =>
                        Math.Abs(outcome.Vintage.In(outcome.Line, outcome.Span, stage) - outcome.Actual)
                    )
            );
        Bias = Test(outcomes);
    }

    public int Count { get; }

    public double MeanError { get; }

    public double Mae => MaeAt[Stage.Published];

    public double? Mpe { get; }

    public double? Mape { get; }

    /// <summary>How many values have an actual of 0, and so no percentage.</summary>
    public int LeftOut { get; }

    /// <summary>The share of actuals inside the 95% range.</summary>
    public double Coverage { get; }

    /// <summary>The mean absolute error, had the forecast been published at each stage.</summary>
    public IReadOnlyDictionary<Stage, double> MaeAt { get; }

    public BiasTest Bias { get; }

    /// <summary>The share of the error that going from one stage to a later one removed; null where it changed nothing.</summary>
    public double? Gain(Stage from, Stage to) =>
        Math.Abs(MaeAt[from] - MaeAt[to]) <= 1e-9 * MaeAt[from] ? null
        : MaeAt[from] == 0 ? double.NegativeInfinity
        : 1 - (MaeAt[to] / MaeAt[from]);

    /// <summary>
    /// Errors from one origin, or from origins whose forecasts overlap, share their causes. So each origin gives one
    /// observation, its mean error at the shortest horizon in units of the range's width, and overlapping origins are passed over.
    /// </summary>
    private static BiasTest Test(IReadOnlyList<Outcome> outcomes)
    {
        List<double> leans = [];
        Period? used = null;
        foreach (
            var origin in outcomes
                .Where(outcome => outcome.Range.High > outcome.Range.Low)
                .GroupBy(outcome => outcome.Vintage.First)
                .OrderBy(group => group.Key)
        )
        {
            if (origin.Key <= used)
                continue;
            var nearest = origin.GroupBy(outcome => outcome.Span.Last).MinBy(group => group.Key)!;
            leans.Add(nearest.Average(outcome => outcome.Error / (outcome.Range.High - outcome.Range.Low)));
            used = nearest.Key;
        }

        if (leans.Count < BiasTest.FewestVintages)
            return new BiasTest(leans.Count, 0, null);
        var (mean, spread) = leans.MeanStandardDeviation();
        var chance =
            Math.Abs(mean) < 1e-9 ? 1
            : spread == 0 ? 0
            : 2 * StudentT.CDF(0, 1, leans.Count - 1, -Math.Abs(mean) * Math.Sqrt(leans.Count) / spread);
        return new BiasTest(leans.Count, mean, chance);
    }
}

/// <summary>Published vintages against today's actuals.</summary>
internal sealed class TrackRecord(IEnumerable<Vintage> vintages, Hierarchy hierarchy, Frequency frequency)
{
    public IReadOnlyList<Outcome> Outcomes { get; } =
    [.. vintages.SelectMany(vintage => Outcome.Of(vintage, hierarchy, frequency))];

    /// <summary>From the top level down.</summary>
    public IReadOnlyList<(string Level, TrackScore Score)> ByLevel =>
        field ??= [
            .. Outcomes
                .GroupBy(outcome => outcome.Series.Level)
                .OrderBy(group => group.Min(outcome => outcome.Series.Index))
                .Select(group => (group.Key, new TrackScore([.. group]))),
        ];

    public static IReadOnlyList<(int Ahead, TrackScore Score)> ByHorizon(IEnumerable<Outcome> outcomes) =>
        [
            .. outcomes
                .GroupBy(outcome => outcome.Ahead)
                .OrderBy(group => group.Key)
                .Select(group => (group.Key, new TrackScore([.. group]))),
        ];

    public IReadOnlyList<(int Ahead, TrackScore Score)> ByHorizon(string level) =>
        ByHorizon(Outcomes.Where(outcome => outcome.Series.Level == level));
}
