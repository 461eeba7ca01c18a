using ForecastDashboard.Engine.Temporal;
using MathNet.Numerics.Distributions;

namespace ForecastDashboard.Analysis.Review;

/// <summary>An actual outside its published 95% range. It stands out if chance is an unlikely cause even among so many checks.</summary>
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

        // Benjamini-Hochberg. A value inside its range has a chance above 5%, so it could never pass.
        var cut = outside
            .Select(entry => entry.Chance)
            .Order()
            .Where((chance, rank) => chance <= FalseDiscoveryRate * (rank + 1) / Checked)
            .LastOrDefault(-1);
        All =
        [
            .. outside
                .Select(entry => new Alert(entry.Outcome, entry.Chance <= cut))
                .OrderByDescending(alert => alert.StandsOut)
                .ThenByDescending(alert => alert.Stake),
        ];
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
        var (open, below) = (new Stack<Series>([top]), new HashSet<Series> { top });
        while (open.TryPop(out var next))
        {
            foreach (var part in next.Splits.SelectMany(split => split.Parts).Where(part => below.Add(part.Series)))
                open.Push(part.Series);
        }

        return [.. All.Where(alert => below.Contains(alert.Outcome.Series))];
    }

    /// <summary>The few leaves that pushed a total furthest in the direction of its miss, until they make up most of it. A leaf has none.</summary>
    public IReadOnlyList<AlertCause> Trace(Alert alert, int most = 3)
    {
        var (outcome, vintage) = (alert.Outcome, alert.Outcome.Vintage);
        if (outcome.Series.IsLeaf)
            return [];

        var surprises = new Dictionary<SeriesKey, AlertCause>();
        void Add(SeriesKey key, string name, double amount) =>
            surprises[key] = new(key, name, (surprises.GetValueOrDefault(key)?.Surprise ?? 0) + amount);
        foreach (var (leaf, weight) in vintage.LeavesOf(outcome.Line))
            Add(vintage.Lines[leaf].Key, vintage.Lines[leaf].Name, -weight * vintage.In(leaf, outcome.Span));

        var (summing, bucket) = (_hierarchy.Shape.Summing, _hierarchy.BucketOf(outcome.Period));
        foreach (
            var (leaf, weight) in summing
                .Indices(outcome.Series.Index)
                .ToArray()
                .Zip(summing.Values(outcome.Series.Index).ToArray())
        )
        {
            if (_hierarchy.ActualIn(leaf, bucket) is var actual && !double.IsNaN(actual))
                Add(_hierarchy.Series[leaf].Key, _hierarchy.Series[leaf].Name, weight * actual);
        }

        List<AlertCause> causes = [];
        foreach (
            var cause in surprises
                .Values.Where(cause => cause.Surprise * outcome.Surprise > 0)
                .OrderByDescending(cause => Math.Abs(cause.Surprise))
                .Take(most)
        )
        {
            if (Math.Abs(causes.Sum(earlier => earlier.Surprise)) < ShareTraced * alert.Stake)
                causes.Add(cause);
        }

        return causes;
    }

    /// <summary>The two-sided chance of so large a miss, under a normal curve that fits the range on the side of the miss.</summary>
    private static double ChanceOf(Outcome outcome)
    {
        var reach = Math.Abs((outcome.Surprise > 0 ? outcome.Range.High : outcome.Range.Low) - outcome.Forecast);
        return reach == 0
            ? 0
            : 2 * Normal.CDF(0, 1, -Normal.InvCDF(0, 1, (1 + Level) / 2) * Math.Abs(outcome.Surprise) / reach);
    }
}
