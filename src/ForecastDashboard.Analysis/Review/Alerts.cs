using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Engine.Temporal;
using MathNet.Numerics.Distributions;

namespace ForecastDashboard.Analysis.Review;

/// <summary>
/// An actual outside its published 95% range. It stands out if chance is an unlikely cause even among so many checks.
/// </summary>
internal sealed record Alert(Outcome Outcome, bool StandsOut)
{
    /// <summary>The money at stake.</summary>
    public double Stake => Math.Abs(Outcome.Error);
}

/// <summary>A leaf's signed part in a total's surprise.</summary>
internal sealed record AlertCause(SeriesKey Series, string Name, double Surprise);

/// <summary>The actuals that have arrived since a vintage, checked against its ranges.</summary>
internal sealed class Alerts
{
    private const double Level = 0.95;
    private const double FalseDiscoveryRate = 0.05;
    private const double ShareTraced = 0.8;

    private readonly Hierarchy _hierarchy;

    public Alerts(Vintage vintage, Hierarchy hierarchy, Frequency frequency)
    {
        _hierarchy = hierarchy;
        List<(Outcome Outcome, double Chance)> outside = [];
        foreach (var outcome in Outcome.Of(vintage, hierarchy, frequency))
        {
            Checked++;
            if (outcome.IsOutside)
                outside.Add((outcome, ChanceOf(outcome)));
        }

        var cutOff = CutOff(outside.Select(entry => entry.Chance), Checked);
        var alerts = outside.Select(entry => new Alert(entry.Outcome, StandsOut: entry.Chance <= cutOff));
        All = [.. alerts.OrderByDescending(alert => alert.StandsOut).ThenByDescending(alert => alert.Stake)];
    }

    /// <summary>How many values were compared.</summary>
    public int Checked { get; }

    /// <summary>How many would fall outside if the ranges were right.</summary>
    public double ExpectedByChance => (1 - Level) * Checked;

    /// <summary>Those that stand out and then the rest, each by the money at stake.</summary>
    public IReadOnlyList<Alert> All { get; }

    public int StandingOut => All.Count(alert => alert.StandsOut);

    /// <summary>The alerts of a series and of all that it is made of, in the order of <see cref="All"/>.</summary>
    public IReadOnlyList<Alert> Under(Series top)
    {
        var below = Descendants.WithSelf(top).ToHashSet();
        return [.. All.Where(alert => below.Contains(alert.Outcome.Series))];
    }

    /// <summary>
    /// The few leaves that pushed a total furthest in the direction of its miss, until they make up most of it. A leaf
    /// has none.
    /// </summary>
    public IReadOnlyList<AlertCause> Trace(Alert alert, int most = 3)
    {
        var outcome = alert.Outcome;
        if (outcome.Series.IsLeaf)
            return [];

        var aligned = LeafSurprises(outcome).Where(cause => cause.Surprise * outcome.Surprise > 0);
        List<AlertCause> causes = [];
        var traced = 0.0;
        foreach (var cause in aligned.OrderByDescending(cause => Math.Abs(cause.Surprise)).Take(most))
        {
            if (Math.Abs(traced) >= ShareTraced * alert.Stake)
                break;
            causes.Add(cause);
            traced += cause.Surprise;
        }

        return causes;
    }

    /// <summary>
    /// Each leaf's actual less its forecast. A leaf that only the vintage or only today's data has counts as 0 in the
    /// other.
    /// </summary>
    private List<AlertCause> LeafSurprises(Outcome outcome)
    {
        var surprises = new Dictionary<SeriesKey, AlertCause>();
        void Add(SeriesKey key, string name, double amount) =>
            surprises[key] = new(key, name, (surprises.GetValueOrDefault(key)?.Surprise ?? 0) + amount);

        var vintage = outcome.Vintage;
        foreach (var (leaf, weight) in vintage.LeavesOf(outcome.Line))
            Add(vintage.Lines[leaf].Key, vintage.Lines[leaf].Name, -weight * vintage.In(leaf, outcome.Span));

        var bucket = _hierarchy.BucketOf(outcome.Period);
        var leaves = _hierarchy.Shape.Summing.Indices(outcome.Series.Index);
        var weights = _hierarchy.Shape.Summing.Values(outcome.Series.Index);
        for (var p = 0; p < leaves.Length; p++)
        {
            var leaf = _hierarchy.Series[leaves[p]];
            var actual = _hierarchy.ActualIn(leaf.Index, bucket);
            if (!double.IsNaN(actual))
                Add(leaf.Key, leaf.Name, weights[p] * actual);
        }

        return [.. surprises.Values];
    }

    /// <summary>
    /// The largest chance that passes the Benjamini-Hochberg test; null if none does. Values inside their ranges need
    /// only be counted, since their chances are above 5% and could never pass.
    /// </summary>
    private static double? CutOff(IEnumerable<double> chances, int tests)
    {
        double? cutOff = null;
        foreach (var (index, chance) in chances.Order().Index())
        {
            if (chance <= FalseDiscoveryRate * (index + 1) / tests)
                cutOff = chance;
        }

        return cutOff;
    }

    /// <summary>
    /// The two-sided chance of so large a miss, under a normal curve that fits the range on the side of the miss.
    /// </summary>
    private static double ChanceOf(Outcome outcome)
    {
        var bound = outcome.Surprise > 0 ? outcome.Range.High : outcome.Range.Low;
        var halfWidth = Math.Abs(bound - outcome.Forecast);
        if (halfWidth == 0)
            return 0;

        var zAtBound = Normal.InvCDF(0, 1, (1 + Level) / 2);
        var z = zAtBound * Math.Abs(outcome.Surprise) / halfWidth;
        return 2 * Normal.CDF(0, 1, -z);
    }
}
