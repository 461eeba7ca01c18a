using ForecastDashboard.Analysis.Insights;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ForecastDashboard.Analysis.Review;

/// <summary>A t-test of whether forecasts lean one way. The chance is null with too few independent vintages.</summary>
internal sealed record BiasTest(int Vintages, double Lean, double? Chance)
{
    public const int FewestVintages = 4;

    private const double SignificanceLevel = 0.05;

    public bool IsPersistent => Chance < SignificanceLevel;
}

/// <summary>
/// How a group of published values turned out. Errors are forecast less actual, and percentages are shares of 1.
/// </summary>
internal sealed class TrackScore
{
    private readonly IReadOnlyList<Outcome> _outcomes;

    /// <param name="outcomes">The values.</param>
    /// <param name="signOf">What each series' errors are multiplied by; null to take them as stored.</param>
    public TrackScore(IReadOnlyList<Outcome> outcomes, Func<Series, int>? signOf = null)
    {
        signOf ??= _ => 1;
        _outcomes = outcomes;
        Count = outcomes.Count;
        MeanError = outcomes.Average(outcome => signOf(outcome.Series) * outcome.Error);
        Mpe = outcomes.Average(outcome => signOf(outcome.Series) * outcome.Relative);
        Mape = outcomes.Average(outcome => outcome.Relative is { } share ? Math.Abs(share) : (double?)null);
        LeftOut = outcomes.Count(outcome => outcome.Relative is null);
        Coverage = outcomes.Average(outcome => outcome.IsOutside ? 0.0 : 1);
        MaeAt = Enum.GetValues<Stage>().ToDictionary(stage => stage, stage => MaeOf(outcomes, stage));
        Bias = Test(IndependentErrors(outcomes, signOf));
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

    /// <summary>
    /// The share of the error that going from one stage to a later one removed; null where it changed nothing.
    /// </summary>
    public double? Gain(Stage from, Stage to)
    {
        var before = MaeAt[from];
        var after = MaeAt[to];
        if (Math.Abs(before - after) <= Rounding.Tolerance * before)
            return null;
        return before == 0 ? double.NegativeInfinity : 1 - (after / before);
    }

    /// <summary>The same, in which a cost that was overspent ran low, whichever sign it is stored with.</summary>
    public TrackScore AsRead(Func<Series, int> signOf) => new(_outcomes, signOf);

    private static double MaeOf(IReadOnlyList<Outcome> outcomes, Stage stage) =>
        outcomes.Average(outcome => Math.Abs(outcome.Vintage.In(outcome.Line, outcome.Span, stage) - outcome.Actual));

    /// <summary>
    /// Errors from one origin, or from origins whose forecasts overlap, share their causes. So each origin gives one
    /// observation, its mean error at the shortest horizon in units of the range's width, and overlapping origins are
    /// passed over.
    /// </summary>
    private static List<double> IndependentErrors(IReadOnlyList<Outcome> outcomes, Func<Series, int> signOf)
    {
        double InWidths(Outcome outcome) =>
            signOf(outcome.Series) * outcome.Error / (outcome.Range.High - outcome.Range.Low);

        var withRange = outcomes.Where(outcome => outcome.Range.High > outcome.Range.Low);
        List<double> errors = [];
        Period? lastUsed = null;
        foreach (var origin in withRange.GroupBy(outcome => outcome.Vintage.First).OrderBy(group => group.Key))
        {
            if (origin.Key <= lastUsed)
                continue;
            var nearest = origin.GroupBy(outcome => outcome.Span.Last).MinBy(group => group.Key)!;
            errors.Add(nearest.Average(InWidths));
            lastUsed = nearest.Key;
        }

        return errors;
    }

    private static BiasTest Test(List<double> errors)
    {
        if (errors.Count < BiasTest.FewestVintages)
            return new BiasTest(errors.Count, 0, null);

        var (mean, deviation) = errors.MeanStandardDeviation();
        if (Math.Abs(mean) < Rounding.Tolerance)
            return new BiasTest(errors.Count, mean, Chance: 1);
        if (deviation == 0)
            return new BiasTest(errors.Count, mean, Chance: 0);

        var t = Math.Abs(mean) * Math.Sqrt(errors.Count) / deviation;
        return new BiasTest(errors.Count, mean, 2 * StudentT.CDF(0, 1, errors.Count - 1, -t));
    }
}
