using ForecastDashboard.Engine.Evaluation;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine;

/// <summary>How one method's forecasts from past origins compare with what happened.</summary>
public sealed class Accuracy
{
    /// <summary>The name of the level that stands for the mean over every series.</summary>
    public const string AllLevels = "All";

    private const int Chunk = 4096;

    private readonly Hierarchy _hierarchy;
    private readonly Func<int, Forecast> _forecastAt;
    private readonly Dictionary<string, int> _levels;
    private readonly Scores[] _byLevel;
    private readonly List<Scores>[] _byHorizon;
    private readonly Scores[] _bySeries;

    internal Accuracy(
        Hierarchy hierarchy,
        Reconciler method,
        Frequency frequency,
        int origins,
        Func<int, Forecast> forecastAt
    )
    {
        _hierarchy = hierarchy;
        Method = method;
        Frequency = frequency;
        Origins = origins;
        _forecastAt = forecastAt;
        _levels = hierarchy.Shape.Levels.Index().ToDictionary(level => level.Item, level => level.Index);
        Levels = [.. hierarchy.Shape.Levels, AllLevels];
        _byLevel = [.. Levels.Select(_ => new Scores())];
        _byHorizon = [.. Levels.Select(_ => new List<Scores>())];
        _bySeries = [.. hierarchy.Series.Select(_ => new Scores())];
        for (var k = 0; k < origins; k++)
            Add(forecastAt(k));
    }

    /// <summary>The method scored.</summary>
    public Reconciler Method { get; }

    /// <summary>The frequency at which forecasts and actuals are compared.</summary>
    public Frequency Frequency { get; }

    /// <summary>How many origins there are.</summary>
    public int Origins { get; }

    /// <summary>The levels from the top, and then <see cref="AllLevels"/>.</summary>
    public IReadOnlyList<string> Levels { get; }

    /// <summary>The scores of each of the <see cref="Levels"/>.</summary>
    public IReadOnlyList<(string Level, Scores Scores)> ByLevel => [.. Levels.Zip(_byLevel)];

    /// <summary>The scores of each level at each number of periods ahead, from 1.</summary>
    public IReadOnlyList<(string Level, int Horizon, Scores Scores)> ByHorizon =>
        [.. Levels.SelectMany((level, l) => _byHorizon[l].Select((scores, h) => (level, h + 1, scores)))];

    /// <summary>The scores of each series.</summary>
    public IReadOnlyList<(Series Series, Scores Scores)> BySeries => [.. _hierarchy.Series.Zip(_bySeries)];

    /// <summary>The forecast made from an origin, counted from the oldest.</summary>
    public Forecast ForecastAt(int origin) => _forecastAt(origin);

    private void Add(Forecast forecast)
    {
        var scorer = new OriginScorer(_hierarchy, forecast.Hierarchy, forecast.Horizon, Frequency);
        foreach (var scores in _byHorizon)
            scores.AddRange(Enumerable.Range(0, Math.Max(0, scorer.Periods - scores.Count)).Select(_ => new Scores()));

        // Measured in parallel, and added in the series' order so that the sums never vary.
        foreach (var chunk in _hierarchy.Series.Chunk(Chunk))
        {
            var measured = new Matrix[chunk.Length];
            Cores.For(chunk.Length, k => measured[k] = scorer.Measure(chunk[k].Index, forecast));
            foreach (var (series, measures) in chunk.Zip(measured))
            {
                _bySeries[series.Index].Add(measures.Row(scorer.Periods));
                foreach (var level in (ReadOnlySpan<int>)[_levels[series.Level], Levels.Count - 1])
                {
                    _byLevel[level].Add(measures.Row(scorer.Periods));
                    for (var h = 0; h < scorer.Periods; h++)
                        _byHorizon[level][h].Add(measures.Row(h));
                }
            }
        }
    }
}
